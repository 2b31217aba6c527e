package org.dsembench.harness.study.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/**
 * Joins studies that were run on machines without a common disk. The sources are only read.
 */
public final class Merger {
    private final List<Study> sources;
    private final Path target;
    private final List<Plan> plans;

    /**
     * The result of a merge.
     *
     * @param copied how many runs were new to the target, or better than its own
     * @param damaged the sources' files that were left out
     */
    public record Merged(int copied, List<StoredRun.Damaged> damaged) {}

    private Merger(List<Study> sources, Path target) {
        this.sources = sources;
        this.target = target;
        plans = sources.stream().flatMap(source -> source.plans().stream()).toList();
    }

    /** Checks a merge and writes nothing. Throws an {@link InputException} if the studies' settings differ, or any summaries are damaged. */
    public static Merger of(List<Path> folders, Path target) {
        Merger merger = new Merger(folders.stream().map(Study::open).toList(), target);
        Study joined = Study.preview(target, merger.plans);
        Stream.concat(Study.preview(target, List.of()).plans().stream(), merger.plans.stream())
                .forEach(plan -> requireSameModel(plan, joined.plans()));
        merger.sources.forEach(Merger::requireSoundSummaries);
        requireSoundSummaries(joined);
        requireOneVersionOfEachRun(joined, merger.sources);
        return merger;
    }

    /** Copies the runs that the target lacks. */
    public Merged merge() {
        Study study = Study.extend(target, plans);
        Set<RunKey> copied = new HashSet<>();
        List<StoredRun.Damaged> damaged = new ArrayList<>();
        for (Study source : sources) {
            for (Cell cell : source.cells()) {
                copy(cell, source, study, copied, damaged);
            }
        }
        return new Merged(copied.size(), damaged);
    }

    /** If one folder has made a run again with other code, only the user can know which of the two should count. */
    private static void requireOneVersionOfEachRun(Study target, List<Study> sources) {
        record Version(Path folder, String revision) {}
        Map<RunKey, Version> first = new HashMap<>();
        for (Study study : Stream.concat(Stream.of(target), sources.stream()).toList()) {
            study.cells().stream()
                    .flatMap(study::records)
                    .filter(run -> run.status() == Status.OK)
                    .forEach(run -> {
                        Version other = first.putIfAbsent(run.key(), new Version(study.folder(), run.revision()));
                        if (other != null && !other.revision().equals(run.revision())) {
                            throw new InputException(
                                    "%s and %s both hold %s, from different versions of the sampler's code. Make the outdated runs again with --replace, or delete them, and then merge."
                                            .formatted(other.folder(), study.folder(), run.key()));
                        }
                    });
        }
    }

    private static void requireSoundSummaries(Study study) {
        for (Cell cell : study.cells()) {
            PackedRuns summaries = study.summaries(cell.run(1));
            summaries.replicates().forEach(summaries::run);
        }
    }

    private static void copy(
            Cell cell, Study source, Study target, Set<RunKey> copied, List<StoredRun.Damaged> damaged) {
        List<RunRecord> summaries = new ArrayList<>();
        for (int replicate = 1; replicate <= cell.replicates(); replicate++) {
            StoredRun found = source.verified(cell.run(replicate));
            if (found instanceof StoredRun.Damaged broken) {
                damaged.add(broken);
            } else if (found instanceof StoredRun.Stored inSource && isBetter(inSource, source, target)) {
                copied.add(inSource.key());
                if (source.hasFile(inSource.run())) {
                    target.copy(inSource.key(), source);
                } else {
                    summaries.add(inSource.run());
                }
            }
        }
        target.pack(cell, summaries);
    }

    /** A success is better than a failure, and a success with its draws better than its summary alone. */
    private static boolean isBetter(StoredRun.Stored inSource, Study source, Study target) {
        if (!(target.setAsideIfDamaged(target.verified(inSource.key())) instanceof StoredRun.Stored inTarget)) {
            return true;
        }
        return inSource.isOk()
                && (!inTarget.isOk() || (source.hasFile(inSource.run()) && !target.hasFile(inTarget.run())));
    }

    /** Two studies without a common condition can still state different models. */
    private static void requireSameModel(Plan plan, List<Plan> joined) {
        List<Condition> conditions = plan.conditions();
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
