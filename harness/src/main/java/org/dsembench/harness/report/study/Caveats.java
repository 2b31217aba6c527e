package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** What a reader must know before trusting a study's comparison. */
final class Caveats {
    private final List<ExperimentRuns> experiments;
    private final List<JudgedRun> ended;
    private final List<String> sentences = new ArrayList<>();

    private Caveats(List<ExperimentRuns> experiments) {
        this.experiments = experiments;
        ended = experiments.stream()
                .flatMap(experiment -> experiment.cells().stream())
                .flatMap(cell -> cell.ended().stream())
                .toList();
    }

    /**
     * The caveats as sentences.
     *
     * @param timed whether the report opens with the samplers' costs, so that whatever distorts those needs a caveat
     *     too
     */
    static List<String> of(List<ExperimentRuns> experiments, boolean timed) {
        Caveats caveats = new Caveats(experiments);
        caveats.losses();
        caveats.diagnostics();
        caveats.referencesAndBaselines();
        caveats.code();
        if (timed) {
            caveats.fairness();
        }
        if (experiments.stream().anyMatch(experiment -> experiment.plan().quick())) {
            caveats.sentences.add(
                    "This is a quick study, with few draws and replicates. Leave out --quick for figures to quote.");
        }
        return caveats.sentences;
    }

    private void losses() {
        RunCounts counts = RunCounts.of(experiments.stream()
                .flatMap(experiment -> experiment.cells().stream())
                .toList());
        if (counts.failed() + counts.timeout() > 0) {
            sentences.add(
                    "Some runs did not finish (" + PageConventions.losses(counts)
                            + "). The ranking charges for them, but the other summaries leave them out, which may flatter the samplers concerned.");
        }
    }

    private void diagnostics() {
        count(run -> run.health().stuckChains() > 0, "a chain never moved, which counts as an ESS of 0.");
        countBySampler(
                run -> run.health().ebfmi() < Health.LEAST_EBFMI,
                "the E-BFMI is under " + Health.LEAST_EBFMI + ", so the chains may have missed the tails.");
        countBySampler(
                run -> run.health().paretoK() > Health.MOST_PARETO_K,
                "the Pareto k is above " + Health.MOST_PARETO_K + ", so the approximation is far from the posterior.");
    }

    private void referencesAndBaselines() {
        for (ExperimentRuns experiment : experiments) {
            String in = experiments.size() > 1 ? " of " + experiment.name() : "";
            long planned = experiment.plan().cells().stream()
                    .filter(cell -> cell.role() == Role.REFERENCE)
                    .mapToLong(Cell::replicates)
                    .sum();
            Map<String, Long> faults = experiment.references().stream()
                    .flatMap(runs -> runs.fault().stream())
                    .collect(Collectors.groupingBy(fault -> fault, TreeMap::new, Collectors.counting()));
            if (planned > experiment.references().size()) {
                faults.put(
                        "it is still to be run",
                        planned - experiment.references().size());
            }
            if (!faults.isEmpty()) {
                sentences.add(
                        "There is no valid reference posterior for %s of the %s%s, so their runs are not scored (%s)."
                                .formatted(
                                        faults.values().stream()
                                                .mapToLong(count -> count)
                                                .sum(),
                                        PageConventions.counted(planned, "dataset"),
                                        in,
                                        faults.entrySet().stream()
                                                .map(fault -> "in " + fault.getValue() + " " + fault.getKey())
                                                .collect(Collectors.joining("; "))));
            }
        }
        Set<RunKey> disputed = ended.stream()
                .filter(run -> run.verdict() == Verdict.DISAGREES && run.isTrusted())
                .flatMap(run -> run.judgedAgainst().stream())
                .filter(other -> !other.isReference())
                .map(baseline -> baseline.stored().key())
                .collect(Collectors.toSet());
        if (!disputed.isEmpty()) {
            sentences.add(
                    "On " + PageConventions.counted(disputed.size(), "dataset")
                            + " a built-in exact sampler disagrees with the baseline. Either may be the wrong one; 'run --reference' can settle it.");
        }
    }

    private void code() {
        // Runs are compared only within an experiment.
        experiments.stream().flatMap(Caveats::mixedRevisions).distinct().forEach(sentences::add);
        countBySampler(
                run -> run.stored().scalarFallback(),
                "a kernel fell back on scalar code instead of vector instructions, so the times are too long. The draws are the same.");
    }

    private static Stream<String> mixedRevisions(ExperimentRuns experiment) {
        return experiment.cells().stream()
                .flatMap(cell -> cell.ended().stream())
                .collect(Collectors.groupingBy(
                        JudgedRun::sampler,
                        LinkedHashMap::new,
                        Collectors.mapping(run -> run.stored().revision(), Collectors.toSet())))
                .entrySet()
                .stream()
                .filter(revisions -> revisions.getValue().size() > 1)
                .map(revisions -> "The runs of " + revisions.getKey() + " come from "
                        + revisions.getValue().size()
                        + " revisions of its code, which runs.csv names. 'run --replace' makes them all again.");
    }

    private void fairness() {
        countBySampler(
                run -> run.status() == Status.OK
                        && !run.approximate()
                        && Double.isNaN(run.cost().warmupSeconds()),
                "the cost of warm-up was not recorded, so the ranking has only bounds on the time. Older runs can be made"
                        + " again with 'run --replace', and a program can report its warmup_seconds.");
        long machines = ended.stream()
                .map(JudgedRun::stored)
                .filter(run -> !run.scalarFallback())
                .map(RunRecord::machine)
                .distinct()
                .count();
        if (machines > 1) {
            sentences.add("The runs come from " + machines
                    + " different machines, JVMs or versions, whose times cannot be compared. This affects "
                    + PageConventions.counted(pairs(Pairing::acrossMachines), "pair")
                    + " of runs on the same dataset. The ranking leaves out the pairs whose processors differ.");
        }
        long unpaired = pairs(Pairing::withOtherData);
        if (unpaired > 0) {
            sentences.add(
                    "In " + PageConventions.counted(unpaired, "pair")
                            + " of runs, two samplers saw different data for the same replicate. Those runs are not compared with each other.");
        }
        if (experiments.stream().allMatch(experiment -> experiment.clock() == CostClock.WALL)) {
            experiments.stream()
                    .filter(experiment -> experiment.cells().stream()
                                    .map(cell -> cell.plan().chains())
                                    .distinct()
                                    .count()
                            > 1)
                    .forEach(experiment -> sentences.add("The runs of " + experiment.name()
                            + " differ in their number of chains. The ESS per minute is all chains' ESS over one chain's time, so it"
                            + " favours those with more."));
            count(
                    run -> run.status() == Status.OK && run.cost().disturbed(),
                    "the wall time is well above the CPU time: the machine was busy, so the ESS per minute is too low."
                            + " 'report --clock cpu' avoids that, and the ranking always uses CPU time.");
        }
    }

    private void countBySampler(Predicate<JudgedRun> test, String what) {
        count(
                test,
                "of "
                        + ended.stream()
                                .filter(test)
                                .map(JudgedRun::sampler)
                                .distinct()
                                .collect(Collectors.joining(", "))
                        + " " + what);
    }

    private void count(Predicate<JudgedRun> test, String what) {
        long runs = ended.stream().filter(test).count();
        if (runs > 0) {
            sentences.add("In " + PageConventions.counted(runs, "run") + " " + what);
        }
    }

    private long pairs(ToLongFunction<Pairing> count) {
        return experiments.stream()
                .flatMap(experiment -> experiment.conditions().values().stream())
                .flatMap(condition -> Pairing.among(condition).stream())
                .mapToLong(count)
                .sum();
    }
}
