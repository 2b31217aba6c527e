package org.dsembench.samplers.kernel;

import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** A compiled {@link Program}. It holds no data, so threads share it. */
public final class Kernel {
    /** The interface of generated classes. */
    interface Code {
        void run(double[][] arrays, int[] bases, int[] strides, int passes);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Kernel.class);
    private static final int ATTEMPTS = 4;
    private static final int CACHE_SIZE = 4096;

    /**
     * Kernels by their bytecode, least recently used first. HotSpot takes seconds to compile a model's kernels, and
     * this lets all replicates, conditions and samplers with the same code pay that once.
     */
    private static final Map<ByteBuffer, Kernel> CACHE = new LinkedHashMap<>(16, 0.75f, true);

    private final Schedule cautious;
    private final int usualPieces;
    private final int lanes;
    private final int reach;
    private final int operations;
    private volatile Code code;
    private volatile boolean warm;

    private Kernel(Code code, Schedule schedule, Schedule cautious, int lanes) {
        this.code = code;
        this.cautious = cautious;
        usualPieces = schedule.pieces().size();
        this.lanes = lanes;
        int furthest = cautious.scratchSize();
        int computed = 0;
        for (List<Schedule.Instruction> piece : schedule.pieces()) {
            for (Schedule.Instruction instruction : piece) {
                if (instruction instanceof Schedule.Load load) {
                    furthest = Math.max(furthest, Math.abs(load.offset()));
                } else if (instruction instanceof Schedule.Store store) {
                    furthest = Math.max(furthest, Math.abs(store.offset()));
                } else if (!((Schedule.Compute) instruction).node().isConstant()) {
                    computed++;
                }
            }
        }
        reach = furthest + Lanes.WIDTH;
        operations = computed;
    }

    static Kernel of(Schedule schedule, Schedule cautious, int lanes) {
        byte[] bytecode = Emitter.emit(schedule, lanes, 0);
        synchronized (CACHE) {
            Kernel kernel = CACHE.computeIfAbsent(
                    ByteBuffer.wrap(bytecode), key -> new Kernel(define(bytecode), schedule, cautious, lanes));
            if (CACHE.size() > CACHE_SIZE) {
                CACHE.remove(CACHE.keySet().iterator().next());
            }
            return kernel;
        }
    }

    /** Makes so many passes, each with every region one stride further on. The frame does not change. */
    public void run(Frame frame, int passes) {
        code.run(frame.arrays, frame.bases, frame.strides, passes);
    }

    /** The arithmetic instructions in one pass, a fused multiply-add counting as one. */
    public int operations() {
        return operations;
    }

    /** Gets the kernel through the optimising compiler, unless that has been done. One thread at a time calls it. */
    void warm() {
        // Whether JDK 17 vectorises a call can depend on where its inlining budget runs out. Shorter methods and then
        // padding move that spot. Scalar code is the last resort.
        boolean vector = lanes > 1;
        int pieces = usualPieces;
        for (int attempt = 1; !warm && !Warmup.compiles(this::exercise, vector, pieces, attempt); attempt++) {
            vector = attempt < ATTEMPTS;
            LOG.atLevel(vector ? Level.DEBUG : Level.WARN)
                    .log(
                            "This JVM did not vectorise a kernel of {} operations; trying {}",
                            operations,
                            vector ? "again" : "scalar code, which is slower");
            code = define(Emitter.emit(cautious, vector ? lanes : 1, 3 * (attempt - 1)));
            pieces = cautious.pieces().size();
        }
        warm = true;
    }

    boolean isWarm() {
        return warm;
    }

    /** Runs the kernel on memory of no meaning. */
    private void exercise(int calls) {
        double[] memory = new double[2 * reach];
        Arrays.fill(memory, 1);
        double[][] arrays = new double[Long.SIZE][];
        int[] bases = new int[Long.SIZE];
        int[] strides = new int[Long.SIZE];
        Arrays.fill(arrays, memory);
        Arrays.fill(bases, reach);
        for (int call = 0; call < calls; call++) {
            // Uneven counts, or HotSpot would compile for loops that never repeat or are never empty.
            code.run(arrays, bases, strides, call % 8 == 0 ? call / 8 % 4 : 1);
        }
    }

    private static Code define(byte[] bytecode) {
        try {
            Class<?> generated =
                    MethodHandles.lookup().defineHiddenClass(bytecode, true).lookupClass();
            return (Code) generated.getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code could not be loaded", e);
        }
    }
}
