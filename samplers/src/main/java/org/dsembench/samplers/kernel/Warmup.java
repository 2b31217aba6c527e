package org.dsembench.samplers.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;

/** Gets kernels through HotSpot's optimising compiler before a clock starts. Until then they are very slow. */
public final class Warmup {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** A little over HotSpot's default threshold for its last tier. */
    private static final int CALLS_TO_QUEUE = 6000;

    private static final int BATCH = 32;
    private static final int WAITS_PER_PIECE = 1000;
    private static final int WAITS_FOR_LEFTOVERS = 100;

    private Warmup() {}

    /**
     * Returns when every kernel runs at full speed.
     *
     * @return whether any kernel was cold
     * @throws CancellationException if the thread is interrupted
     */
    public static boolean warm(Collection<Kernel> kernels) {
        // One kernel at a time: HotSpot raises its thresholds while its queue is long.
        boolean cold = false;
        for (Kernel kernel : kernels) {
            cold |= kernel.warm();
        }
        return cold;
    }

    /**
     * Exercises code until it is compiled, or clearly will not be. Until then every vector is an object on the heap, so
     * allocation shows how many of the pieces are done. Waits are counted, not timed, so that a suspended or starved
     * process does not give up early.
     */
    static boolean compiles(IntConsumer exercise, boolean vector, int pieces) {
        if (!vector) {
            exercise.accept(2 * CALLS_TO_QUEUE);
            return true;
        }
        long uncompiled = Long.MAX_VALUE;
        int nearlyDone = 0;
        for (int batch = 0; batch < CALLS_TO_QUEUE / BATCH + WAITS_PER_PIECE * (pieces + 4); batch++) {
            long allocated = allocation(exercise, BATCH) - allocation(exercise, 0);
            uncompiled = batch < 3 ? Math.min(uncompiled, allocated) : uncompiled;
            if (allocated < BATCH) {
                return true;
            } else if (allocated < uncompiled / (3L * pieces) && ++nearlyDone > WAITS_FOR_LEFTOVERS) {
                return false;
            }
            pause(batch < CALLS_TO_QUEUE / BATCH ? 0 : 3);
        }
        return false;
    }

    private static long allocation(IntConsumer exercise, int calls) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        exercise.accept(calls);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    private static void pause(int milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while compiling");
        }
    }
}
