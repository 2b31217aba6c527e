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
     * @return how many of the runs asked for, earlier attempts included, failed or timed out
     */
    public int run(MissingRuns missing, RunListener listener) {
        Study study = workload.study();
        missing.damaged().forEach(study::setAside);
        PlannedRun.cells(missing.pending()).forEach(study::removeLeftovers);
        AtomicInteger unsuccessful = new AtomicInteger(missing.unsuccessful());
        Iterator<ReadyRun> readyRuns = missing.pending().stream()
                .takeWhile(run -> listener.wantsMore())
                .filter(run -> isStillWanted(run, listener))
                .map(workload::ready)
                .iterator();
        scheduler.run(readyRuns, listener::started, finished -> {
            study.write(
                    finished.run(),
                    listener.toStore(finished, finished.kept(workload.limits().keptDraws())));
            if (finished.run().status() != Status.OK) {
                unsuccessful.incrementAndGet();
            }
            listener.stored(finished);
        });
        return unsuccessful.get();
    }

    /** Another process may have made the run since the missing runs were listed. */
    private boolean isStillWanted(PlannedRun run, RunListener listener) {
        if (workload.study().find(run.key()) instanceof StoredRun.Stored stored && stored.isOk()) {
            listener.stored(FinishedRun.withoutDraws(stored.run()));
            return false;
        }
        return true;
    }
}
