package org.dsembench.samplers.compile.jvm;

import org.dsembench.samplers.compile.graph.Lanes;

/**
 * Reads the JIT compiler's progress from the bytes that successive batches of calls allocate. Until a method is
 * compiled every vector in it is an object on the heap, and afterwards none is. Waits are counted, not timed, so that a
 * suspended process does not give up early.
 */
final class AllocationWatch {
    /** The number of calls in a batch. */
    static final int BATCH = 32;

    /**
     * A little over HotSpot's threshold for its last tier, unless the property says that a flag has lowered it. Further calls
     * are slow, and only take the processor from the compiler.
     */
    static final int CALLS_TO_QUEUE = Integer.getInteger("dsembench.callsToCompile", 6000);

    /** How often to wait without progress for a method that is still wholly uncompiled, in the first attempt. */
    static final int WAITS_FOR_A_METHOD = 1500;

    /**
     * How often to wait without progress once every method has been compiled but some vectors are still on the heap.
     */
    static final int WAITS_FOR_LEFTOVERS = 100;

    /** What to do after a batch. */
    enum Verdict {
        VECTORISED,
        /** HotSpot has not seen enough calls yet. */
        CALL_AGAIN,
        /** The compiler needs the processor more than it needs calls. */
        WAIT,
        FAILED
    }

    private final long leastUncompiled;
    private final int waitMultiplier;
    private long leastAllocated = Long.MAX_VALUE;
    private int batches;
    private int waits;

    /**
     * A watch on one variant of a kernel.
     *
     * @param vectorsPerMethod how many values the kernel's smallest method makes
     * @param attempt the number of the variant, from 1. Later attempts wait longer, in case the compiler was only busy.
     */
    AllocationWatch(int vectorsPerMethod, int attempt) {
        leastUncompiled = (long) BATCH * vectorsPerMethod * Lanes.WIDTH * Double.BYTES;
        waitMultiplier = attempt;
    }

    Verdict after(long allocated) {
        if (allocated < BATCH) {
            return Verdict.VECTORISED;
        }
        boolean queued = ++batches * BATCH > CALLS_TO_QUEUE;
        waits = queued && allocated >= leastAllocated ? waits + 1 : 0;
        leastAllocated = Math.min(leastAllocated, allocated);
        if (waits > waitMultiplier * (allocated < leastUncompiled ? WAITS_FOR_LEFTOVERS : WAITS_FOR_A_METHOD)) {
            return Verdict.FAILED;
        }
        return queued ? Verdict.WAIT : Verdict.CALL_AGAIN;
    }
}
