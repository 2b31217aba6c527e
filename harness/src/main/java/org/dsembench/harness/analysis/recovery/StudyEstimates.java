package org.dsembench.harness.analysis.recovery;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.model.descriptor.Condition;

/** The performance of every parameter in every cell of an experiment. */
public final class StudyEstimates {
    private final ExperimentRuns experiment;
    private final List<Performance> all;

    private final List<String> chosen;
    private final List<String> varyingFactors;

    /** The quantities that cannot lie on both sides of zero, such as SDs. */
    private final Map<Condition, Set<String>> oneSided = new HashMap<>();

    /**
     * Uses all finished runs, whether they converged or not.
     *
     * @param chosen the effects of interest that the user has named, among which may be another experiment's
     */
    public StudyEstimates(ExperimentRuns experiment, List<String> chosen) {
        this.experiment = experiment;
        all = over(run -> true);
        this.chosen = chosen.stream().filter(byName()::containsKey).toList();
        varyingFactors = experiment.factors().stream()
                .filter(factor -> levels(factor).size() > 1)
                .toList();
        for (Condition condition : experiment.conditions().keySet()) {
            experiment
                    .scenario(condition)
                    .ifPresent(scenario -> oneSided.put(condition, OneSidedQuantities.of(scenario)));
        }
    }

    public ExperimentRuns experiment() {
        return experiment;
    }

    public List<Performance> all() {
        return all;
    }

    /** The performance over only those finished runs that pass a test. */
    public List<Performance> over(Predicate<JudgedRun> included) {
        return experiment.cells().stream()
                .flatMap(cell -> Performance.of(cell, included).stream())
                .toList();
    }

    /** Whether some cell has several runs with 95% intervals. Runs stored in format 1 have no such intervals. */
    public boolean hasIntervals() {
        return all.stream()
                .anyMatch(performance -> performance.runs().size() > 1
                        && !Double.isNaN(performance.width().value()));
    }

    /** Whether the experiment is about its estimates: it has one sampler, and no reference to score that by. */
    public boolean comeFirst() {
        return hasIntervals()
                && experiment.samplers().size() == 1
                && !experiment.plansReferences()
                && !experiment.plan().pilot()
                && experiment.cells().stream().noneMatch(CellRuns::disagrees);
    }

    /** The {@link Performance#power power}, which is undefined for a parameter whose interval cannot hold zero. */
    public Performance.Value power(Performance performance) {
        return oneSided.getOrDefault(performance.cell().condition(), Set.of()).contains(performance.name())
                ? Performance.Value.NONE
                : performance.power();
    }

    /** Whether the user has named an effect of this experiment. */
    public boolean hasChosen() {
        return !chosen.isEmpty();
    }

    /**
     * The effects that the study is about: those that the user has named, or else the one parameter whose true value the
     * design varies. There are none if that would be a guess.
     */
    public List<String> focal() {
        if (hasChosen()) {
            return chosen;
        }
        List<String> varied = varied().stream()
                .filter(name -> experiment.cells().stream()
                        .anyMatch(cell -> cell.parameters().contains(name)))
                .toList();
        return varied.size() == 1 && testable().containsAll(varied) ? varied : List.of();
    }

    /** The quantities that have a power in some cell. */
    public List<String> testable() {
        return all.stream()
                .filter(performance -> !Double.isNaN(power(performance).value()))
                .map(Performance::name)
                .distinct()
                .toList();
    }

    /** The design factors that have several values. */
    public List<String> varyingFactors() {
        return varyingFactors;
    }

    /** A design factor's values, in increasing order. */
    public List<Double> levels(String factor) {
        return experiment.cells().stream()
                .map(cell -> cell.condition().value(factor))
                .distinct()
                .sorted()
                .toList();
    }

    /** The parameters and derived quantities whose true value the design varies. */
    public List<String> varied() {
        return byName().entrySet().stream()
                .filter(named -> named.getValue().stream()
                                .mapToDouble(Performance::truth)
                                .filter(Double::isFinite)
                                .distinct()
                                .count()
                        > 1)
                .map(Map.Entry::getKey)
                .toList();
    }

    public Map<String, List<Performance>> byName() {
        return all.stream().collect(Collectors.groupingBy(Performance::name, LinkedHashMap::new, Collectors.toList()));
    }

    /**
     * The performance of the same parameter and sampler on the same data under the first fitted model. Empty for that
     * model itself.
     */
    public Optional<Performance> underFirstModel(Performance performance) {
        CellRuns cell = performance.cell();
        return experiment.cells().stream()
                .filter(other -> other.sampler().equals(cell.sampler())
                        && other.condition().factors().equals(cell.condition().factors()))
                .findFirst()
                .filter(first -> !first.equals(cell))
                .flatMap(first -> Performance.of(first, run -> true).stream()
                        .filter(other -> other.name().equals(performance.name()))
                        .findFirst());
    }
}
