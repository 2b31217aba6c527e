package org.dsembench.samplers.compile.jvm;

/**
 * Reads the JIT compiler's progress from the bytes that successive batches of calls allocate. Until a method is
 * compiled every vector in it is an object on the heap, and afterwards none is. Code has failed only if it still
 * allocates when the compiler has nothing left to do, so a busy or suspended machine only makes the watch longer.
 */
final class AllocationWatch {
    /** The number of calls in a batch. */
    static final int BATCH = 32;

    /**
     * A little over HotSpot's threshold for its last tier, unless the property says that a flag has lowered it. Further calls
     * are slow, and only take the processor from the compiler.
     */
    static final int CALLS_TO_QUEUE = Integer.getInteger("dsembench.callsToCompile", 6000);

    /** The batches without progress after which the compiler is asked. They are enough calls to queue a method again. */
    static final int QUIET_BATCHES = Math.max(60, CALLS_TO_QUEUE / BATCH + 1);

    /** What to do after a batch. */
    enum Verdict {
        VECTORISED,
        /** HotSpot has not seen enough calls yet. */
        CALL_AGAIN,
        /** The compiler needs the processor more than it needs calls. */
        WAIT,
        FAILED
    }

    /** What the JIT compiler says of its own work. */
    interface Compiler {
        /** The total time of the compilations that have ended. */
        long milliseconds();

        /** Whether no method is being compiled, and none is waiting. */
        boolean isIdle();
    }

    private final Compiler compiler;
    private long leastAllocated = Long.MAX_VALUE;
    private long compiled;
    private int batches;
    private int quietBatches;

    AllocationWatch(Compiler compiler) {
        this.compiler = compiler;
    }

    Verdict after(long allocated) {
        if (allocated < BATCH) {
            return Verdict.VECTORISED;
        } else if (++batches * BATCH <= CALLS_TO_QUEUE) {
            return Verdict.CALL_AGAIN;
        }
        boolean progress = allocated < leastAllocated || compiler.milliseconds() != compiled;
        leastAllocated = Math.min(leastAllocated, allocated);
        compiled = compiler.milliseconds();
        quietBatches = progress ? 0 : quietBatches + 1;
        if (quietBatches < QUIET_BATCHES) {
            return Verdict.WAIT;
        }
        quietBatches = 0;
        // A compilation that ended during the question may have been the one that was awaited.
        return compiler.isIdle() && compiler.milliseconds() == compiled ? Verdict.FAILED : Verdict.WAIT;
    }
}
