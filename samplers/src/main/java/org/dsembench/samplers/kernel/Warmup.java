package org.dsembench.samplers.kernel;

import java.util.Collection;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CancellationException;

/** Gets kernels through HotSpot's optimising compiler before a clock starts. Until then they are very slow. */
public final class Warmup {
    private static final Logger LOG = LoggerFactory.getLogger(Warmup.class);
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** A little over HotSpot's default threshold for its last tier. */
    private static final int CALLS_TO_QUEUE = 6000;

    private static final int BATCH = 128;
    private static final int WAITS_PER_PIECE = Integer.getInteger("patience", 2000);

    private Warmup() {}

    /**
     * Returns when every kernel runs at full speed.
     *
     * @return whether any kernel was cold
     * @throws CancellationException if the thread is interrupted
     */
    public static boolean warm(Collection<Kernel> kernels) {
        List<Kernel> cold = kernels.stream().distinct().filter(k -> !k.isWarm()).toList();
        // One kernel at a time: HotSpot raises its thresholds while its queue is long.
        cold.forEach(Warmup::warm);
        return !cold.isEmpty();
    }

    private static void warm(Kernel kernel) {
        // Counted in waits, not by the clock, so that a suspended or starved process does not give up early.
        long patience = CALLS_TO_QUEUE / BATCH + WAITS_PER_PIECE * (kernel.pieces() + 4L);
        for (int batch = 0; !kernel.isWarm(); batch++) {
            boolean queued = batch > CALLS_TO_QUEUE / BATCH;
            kernel.exercise(queued && kernel.isVector() ? BATCH / 4 : BATCH);
            pause(queued ? 2 : 0);
            if (!kernel.isVector() && batch > 2 * CALLS_TO_QUEUE / BATCH) {
                kernel.markWarm();
            } else if (batch > patience) {
                LOG.warn("This JVM did not turn a kernel of {} operations into vector instructions, so that kernel"
                        + " runs as slower scalar code", kernel.operations());
                kernel.fallBack();
            }
        }
    }

    static long allocatedBytes() {
        return THREADS.getCurrentThreadAllocatedBytes();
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
