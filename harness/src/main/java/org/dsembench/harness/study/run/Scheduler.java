package org.dsembench.harness.study.run;

import java.util.Iterator;
import java.util.function.Consumer;

/**
 * Runs jobs on a fixed number of cores. Preparing a run, each of its chains, and summarising and storing it are steps
 * that take a core each, so there are never more busy threads than cores. The oldest run's steps go first.
 */
public final class Scheduler {
    private final int threads;
    private final double timeLimitSeconds;

    /**
     * A scheduler for so many cores.
     *
     * @param timeLimitSeconds on a run's time, which is that of its slowest chain; may be infinite
     */
    public Scheduler(int threads, double timeLimitSeconds) {
        if (threads < 1 || !(timeLimitSeconds > 0)) {
            throw new IllegalArgumentException("a scheduler needs a thread and a positive time limit");
        }
        this.threads = threads;
        this.timeLimitSeconds = timeLimitSeconds;
    }

    public int threads() {
        return threads;
    }

    /**
     * Starts the jobs in their order, each when a core and enough memory are free.
     *
     * @param started hears of each run before it is prepared
     * @param sink gets each outcome on a worker thread; what it throws ends all runs and is thrown here
     * @throws CancellationException if the process is told to stop; runs in flight then have no outcome
     */
    public void run(Iterator<ReadyRun> jobs, Consumer<ActiveRun> started, Consumer<FinishedRun> sink) {
        new Dispatch(threads, timeLimitSeconds, jobs, started, sink).run();
    }
}
