package org.dsembench.harness.study.run;

import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;

/** Makes and stores runs, for every command that samples. */
public record Runner(Workload workload, Scheduler scheduler) {

    /**
     * Goes on past runs that fail or time out, and stops when the disk fails.
     *
     * @return how many of the backlog's runs, earlier ones included, failed or timed out
     */
    public int run(MissingRuns backlog, RunListener listener) {
        Study study = workload.study();
        backlog.damaged().forEach(study::setAside);
        PlannedRun.cells(backlog.pending()).forEach(study::removeLeftovers);
        AtomicInteger unsuccessful = new AtomicInteger(backlog.unsuccessful());
        Iterator<ReadyRun> jobs = backlog.pending().stream()
                .takeWhile(run -> listener.wantsMore())
                .filter(run -> isStillWanted(run, listener))
                .map(workload::job)
                .iterator();
        scheduler.run(jobs, listener::started, outcome -> {
            study.write(
                    outcome.run(),
                    listener.toStore(outcome, outcome.kept(workload.limits().keptDraws())));
            if (outcome.run().status() != Status.OK) {
                unsuccessful.incrementAndGet();
            }
            listener.stored(outcome);
        });
        return unsuccessful.get();
    }

    /** Another process may have made the run since the backlog was read. */
    private boolean isStillWanted(PlannedRun run, RunListener listener) {
        if (workload.study().entry(run.key()) instanceof StoredRun.Stored stored && stored.isOk()) {
            listener.stored(FinishedRun.withoutDraws(stored.run()));
            return false;
        }
        return true;
    }
}
