package org.dsembench.samplers.compile.jvm;

import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A kernel with a generated class of its own. */
final class BytecodeKernel extends Kernel {
    /** What generated classes extend. A virtual call is cheaper than one through an interface. */
    abstract static class Code {
        /** The largest index, since a {@link Frame} accepts no longer array. */
        static final int INDEX_MASK = (1 << 30) - 1;

        abstract void run(double[][] arrays, int[] bases, int[] strides, int passes);

        /** Runs one of several pieces alone, with every region at the same index. Nothing checks the bounds. */
        void probe(int piece, double[] memory, int index) {}

        /**
         * Fails unless every pass, from offset {@code from} up to {@code to}, lies within the array. This makes it safe
         * to turn off the Vector API's check of each access, which takes a fifth of a large kernel's time.
         */
        static void checkBounds(double[] array, int base, int stride, int passes, int from, int to) {
            if (passes > 0 && (base < -from || base + (passes - 1L) * stride + to > array.length)) {
                throw new IndexOutOfBoundsException("a kernel's region does not lie within its array");
            }
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(BytecodeKernel.class);

    private static final int CACHE_SIZE = 4096;

    /**
     * The kernels by their bytecode, least recently used first. HotSpot takes seconds to compile a model's kernels, and
     * this lets all replicates, conditions and samplers with the same code pay that once.
     */
    private static final Map<ByteBuffer, BytecodeKernel> CACHE = new LinkedHashMap<>(16, 0.75f, true);

    private enum Status {
        COLD,
        OPTIMISED,
        FELL_BACK
    }

    private final MethodSplit usual;
    private final MethodSplit shorter;
    private final int lanes;
    private volatile Code code;
    private volatile Status status = Status.COLD;

    private BytecodeKernel(Code code, MethodSplit usual, MethodSplit shorter, int lanes) {
        this.code = code;
        this.usual = usual;
        this.shorter = shorter;
        this.lanes = lanes;
    }

    /** Returns the kernel for stores that consist of machine operations, from the cache if it is there. */
    static BytecodeKernel of(Map<Node, Node> stores, Graph graph) {
        int lanes = graph.lanesPerInstruction();
        MethodSplit usual = MethodSplit.of(stores, graph.scratch(), MethodSplit.USUAL_WEIGHT);
        MethodSplit shorter = lanes == 1 ? usual : MethodSplit.of(stores, graph.scratch(), MethodSplit.SHORT_WEIGHT);
        graph.reserveScratch(Math.max(usual.scratchSize(), shorter.scratchSize()));
        byte[] bytecode = Emitter.emit(usual, lanes, new int[usual.pieces().size()]);
        synchronized (CACHE) {
            BytecodeKernel kernel = CACHE.computeIfAbsent(
                    ByteBuffer.wrap(bytecode), key -> new BytecodeKernel(define(bytecode), usual, shorter, lanes));
            if (CACHE.size() > CACHE_SIZE) {
                CACHE.remove(CACHE.keySet().iterator().next());
            }
            Jit.noteUse(kernel);
            return kernel;
        }
    }

    @Override
    public void run(Frame frame, int passes) {
        code.run(frame.arrays, frame.bases, frame.strides, passes);
    }

    /**
     * Runs a kernel of {@link Graph#operand}s, with one pass for each set of indices into the frame's scratch memory.
     */
    void run(Frame frame, int[] indices, int passes) {
        code.run(frame.arrays, indices, frame.strides, passes);
    }

    @Override
    public int operations() {
        return usual.operations();
    }

    @Override
    List<BytecodeKernel> bytecode() {
        return List.of(this);
    }

    /** Whether this is scalar code because the JIT compiler would not turn it into vector instructions. */
    boolean fellBack() {
        return status == Status.FELL_BACK;
    }

    boolean isOptimised() {
        return status == Status.OPTIMISED;
    }

    /**
     * Gets the kernel through the JIT compiler, and says whether its code is new. A kernel that fell back on scalar
     * code is tried again, while running chains go on with that code. One thread at a time calls this.
     */
    boolean optimise(KernelVariants variants, KernelVariants.Trial trial) {
        if (isOptimised()) {
            return false;
        }
        if (lanes == 1) {
            trial.compileScalar(code);
            status = Status.OPTIMISED;
            return true;
        }
        Optional<Code> vectorised = variants.firstVectorised(this, trial);
        if (vectorised.isPresent()) {
            code = vectorised.get();
            status = Status.OPTIMISED;
            return true;
        }
        if (fellBack()) {
            return false;
        }
        if (!variants.lacksAnOperation()) {
            LOG.warn(
                    "This JVM did not vectorise a kernel of {} operations; using scalar code, which is slower",
                    operations());
        }
        code = define(Emitter.emit(shorter, 1, new int[shorter.pieces().size()]));
        status = Status.FELL_BACK;
        trial.compileScalar(code);
        return true;
    }

    MethodSplit usualSplit() {
        return usual;
    }

    MethodSplit shortSplit() {
        return shorter;
    }

    int lanes() {
        return lanes;
    }

    /** How far from a region's base, on either side, any variant reads or writes. */
    int furthestOffset() {
        return Math.max(usual.furthestOffset(), shorter.furthestOffset());
    }

    static Code define(byte[] bytecode) {
        try {
            Class<?> generated =
                    MethodHandles.lookup().defineHiddenClass(bytecode, true).lookupClass();
            return (Code) generated.getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code could not be loaded", e);
        }
    }
}
