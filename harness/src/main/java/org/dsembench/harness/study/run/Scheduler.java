package org.dsembench.harness.study.run;

import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Makes runs on a fixed number of cores. Preparing a run, each of its chains, and summarising and storing it are steps
 * that take a core each, so there are never more busy threads than cores. The oldest run's steps go first.
 */
public final class Scheduler {
    private final int threads;
    private final double timeLimitSeconds;
    private final BooleanSupplier interrupted;

    /**
     * A scheduler that uses one core for each thread.
     *
     * @param timeLimitSeconds the limit on the wall time of a run's slowest chain; may be infinite
     */
    public Scheduler(int threads, double timeLimitSeconds) {
        this(threads, timeLimitSeconds, () -> false);
    }

    private Scheduler(int threads, double timeLimitSeconds, BooleanSupplier interrupted) {
        if (threads < 1 || !(timeLimitSeconds > 0)) {
            throw new IllegalArgumentException("a scheduler needs a thread and a positive time limit");
        }
        this.threads = threads;
        this.timeLimitSeconds = timeLimitSeconds;
        this.interrupted = interrupted;
    }

    /** This scheduler, but one that stops its runs once a condition holds. The condition is asked often. */
    public Scheduler interruptedWhen(BooleanSupplier condition) {
        return new Scheduler(threads, timeLimitSeconds, condition);
    }

    public boolean isInterrupted() {
        return interrupted.getAsBoolean();
    }

    public int threads() {
        return threads;
    }

    /**
     * Starts the runs in their order, each when a core and enough memory are free.
     *
     * @param started is called with each run before it is prepared
     * @param sink gets each finished run on a worker thread; what it throws ends all runs and is thrown here
     * @throws CancellationException if the process is told to stop; the runs in progress are then dropped
     */
    public void run(Iterator<ReadyRun> readyRuns, Consumer<ActiveRun> started, Consumer<FinishedRun> sink) {
        new Dispatch(threads, timeLimitSeconds, interrupted, readyRuns, started, sink).run();
    }
}
