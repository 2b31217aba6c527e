package org.dsembench.harness.schedule;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.input.InputException;
import org.dsembench.harness.store.Entry;
import org.dsembench.harness.store.Factors;
import org.dsembench.harness.store.Plan;
import org.dsembench.harness.store.Study;

/**
 * Joins studies that were run on machines without a common disk. The sources are only read.
 *
 * @param copied how many runs were new to the target, or better than its own
 * @param damaged the sources' files that were left out
 */
public record Merger(int copied, List<Entry.Damaged> damaged) {
    /** Throws an {@link InputException}, before anything is written, if the studies' settings differ. */
    public static Merger merge(List<Path> folders, Path target) {
        List<Study> sources = folders.stream().map(Study::open).toList();
        List<Plan> plans =
                sources.stream().flatMap(source -> source.plans().stream()).toList();
        List<Plan> joined = Study.preview(target, plans).plans();
        Stream.concat(Study.preview(target, List.of()).plans().stream(), plans.stream())
                .forEach(plan -> requireSameModel(plan, joined));
        Study study = Study.extend(target, plans);
        int copied = 0;
        List<Entry.Damaged> damaged = new ArrayList<>();
        for (Study source : sources) {
            for (PlannedRun run : PlannedRun.of(source.plans())) {
                Entry entry = source.verified(run.key());
                if (entry instanceof Entry.Damaged broken) {
                    damaged.add(broken);
                } else if (entry instanceof Entry.Stored stored && study.adopt(stored.run(), source)) {
                    copied++;
                }
            }
        }
        return new Merger(copied, damaged);
    }

    /** Two studies without a common condition can still state different models. */
    private static void requireSameModel(Plan plan, List<Plan> joined) {
        Set<Factors> conditions = plan.definitions().keySet();
        for (Plan other : joined) {
            if (other.experiment().equals(plan.experiment())
                    && !other.descriptor().equals(plan.descriptor())
                    && !Definitions.under(Definitions.experiment(other), conditions)
                            .equals(Definitions.under(Definitions.experiment(plan), conditions))) {
                throw new InputException("the folders hold " + plan.experiment()
                        + " with different models or true values, and results of two"
                        + " designs must not be mixed. Their descriptors are in study/plan-*.yaml.");
            }
        }
    }
}
