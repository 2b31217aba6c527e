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
import org.dsembench.samplers.model.Parameter;

/** The performance of every parameter in every cell of an experiment. */
public final class StudyEstimates {
    private final ExperimentRuns experiment;
    private final List<Performance> all;

    /** The parameters whose prior keeps them on one side of zero, such as SDs. Every interval of theirs excludes it. */
    private final Map<Condition, Set<String>> oneSided = new HashMap<>();

    /** Uses all finished runs, whether they converged or not. */
    public StudyEstimates(ExperimentRuns experiment) {
        this.experiment = experiment;
        all = over(run -> true);
        for (Condition condition : experiment.conditions().keySet()) {
            oneSided.put(
                    condition,
                    experiment.scenario(condition).stream()
                            .flatMap(scenario -> scenario.model().parameters().stream())
                            .filter(parameter -> parameter.prior().lower() >= 0
                                    || parameter.prior().upper() <= 0)
                            .map(Parameter::name)
                            .collect(Collectors.toSet()));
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

    /** The parameters whose true value the design varies, which are what a study is usually about. */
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
