package org.dsembench.harness.study.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;

/**
 * The runs that a command asks for, sorted into those still to be made and those that are stored.
 *
 * @param pending the runs to make: replicate 1 of every cell, then replicate 2, so that a study stopped early is balanced
 * @param ok the number that are stored and ended well
 * @param unsuccessful the number that failed or timed out earlier and are not retried
 */
public record MissingRuns(List<PlannedRun> pending, List<StoredRun.Damaged> damaged, int ok, int unsuccessful) {
    /**
     * Looks at the disk and changes nothing.
     *
     * @param retry whether runs that failed or timed out are pending again
     * @param verify whether to read each file whole
     */
    public static MissingRuns of(Study study, List<PlannedRun> runs, boolean retry, boolean verify) {
        IdentityHashMap<Cell, IntPredicate> listed = new IdentityHashMap<>();
        List<PlannedRun> pending = new ArrayList<>();
        List<StoredRun.Damaged> damaged = new ArrayList<>();
        int ok = 0;
        for (PlannedRun run : runs) {
            StoredRun found = new StoredRun.Missing(run.key());
            if (listed.computeIfAbsent(run.cell(), study::listed).test(run.replicate())) {
                found = verify ? study.verified(run.key()) : study.find(run.key());
            }
            if (found instanceof StoredRun.Damaged broken) {
                damaged.add(broken);
            }
            if (found.isOk()) {
                ok++;
            } else if (retry || !(found instanceof StoredRun.Stored)) {
                pending.add(run);
            }
        }
        pending.sort(Comparator.comparingInt(PlannedRun::replicate));
        return new MissingRuns(pending, damaged, ok, runs.size() - ok - pending.size());
    }
}
