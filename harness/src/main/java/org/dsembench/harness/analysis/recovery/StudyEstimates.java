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

    /** Over all finished runs, converged or not. */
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

    /** Over the finished runs that pass a test. */
    public List<Performance> over(Predicate<JudgedRun> counts) {
        return experiment.cells().stream()
                .flatMap(cell -> Performance.of(cell, counts).stream())
                .toList();
    }

    /** Whether there are replicates with 95% intervals, which the first release did not store. */
    public boolean exist() {
        return all.stream()
                .anyMatch(one ->
                        one.runs().size() > 1 && !Double.isNaN(one.width().value()));
    }

    /** Whether the experiment is about its estimates: it has one sampler, and no reference to score that by. */
    public boolean lead() {
        return exist()
                && experiment.samplers().size() == 1
                && !experiment.plansReferences()
                && !experiment.plan().pilot()
                && experiment.cells().stream().noneMatch(CellRuns::disagrees);
    }

    /** As {@link Performance#power}, but undefined where no interval could hold zero. */
    public Performance.Value power(Performance one) {
        return oneSided.getOrDefault(one.cell().condition(), Set.of()).contains(one.name())
                ? Performance.Value.NONE
                : one.power();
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

    /** The same parameter, data and sampler under the first fitted model, unless this is of the first. */
    public Optional<Performance> underFirstModel(Performance one) {
        CellRuns cell = one.cell();
        return experiment.cells().stream()
                .filter(other -> other.sampler().equals(cell.sampler())
                        && other.condition().factors().equals(cell.condition().factors()))
                .findFirst()
                .filter(first -> !first.equals(cell))
                .flatMap(first -> Performance.of(first, run -> true).stream()
                        .filter(other -> other.name().equals(one.name()))
                        .findFirst());
    }
}
