package org.dsembench.harness.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.ReferenceRuns;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.store.Study;

/**
 * One experiment's plan and its judged runs.
 *
 * @param cells the runs of the compared samplers, ordered by condition and then by sampler
 * @param references the reference runs that have ended, whether they are valid or not
 * @param target the ESS at which the samplers are ranked
 */
public record ExperimentRuns(
        Plan plan, List<CellRuns> cells, List<ReferenceRuns> references, CostClock clock, double target) {
    public ExperimentRuns {
        List<String> samplers = cells.stream().map(CellRuns::sampler).distinct().toList();
        cells = byCondition(cells).values().stream()
                .flatMap(group ->
                        group.stream().sorted(Comparator.comparingInt(cell -> samplers.indexOf(cell.sampler()))))
                .toList();
    }

    /** Reads and judges every experiment of a study. */
    public static List<ExperimentRuns> read(Study study, ReportSettings settings) {
        return study.plans().stream()
                .map(plan -> read(plan, study::records, settings))
                .toList();
    }

    /** Reads each cell's records once, and judges every run. */
    public static ExperimentRuns read(Plan plan, Function<Cell, Stream<RunRecord>> records, ReportSettings settings) {
        Map<Condition, List<Cell>> conditions = plan.cells().stream()
                .collect(Collectors.groupingBy(Cell::condition, LinkedHashMap::new, Collectors.toList()));
        Map<Cell, CellRuns> judged = new HashMap<>();
        List<ReferenceRuns> references = new ArrayList<>();
        for (List<Cell> planned : conditions.values()) {
            ConditionRuns runs = new ConditionRuns(planned, records, settings);
            ConditionRuns.inRole(planned, Role.COMPARED)
                    .forEach(cell -> judged.put(cell, runs.judged(cell, conditions.size())));
            references.addAll(runs.references());
        }
        List<CellRuns> cells =
                plan.cells().stream().map(judged::get).filter(Objects::nonNull).toList();
        return new ExperimentRuns(plan, cells, references, settings.clock(), settings.target());
    }

    /** A copy with only the samplers that the settings select, in the order in which they name them. */
    public ExperimentRuns shown(ReportSettings settings) {
        return new ExperimentRuns(
                plan,
                cells.stream()
                        .filter(cell -> settings.shows(cell.plan()))
                        .sorted(Comparator.comparing(CellRuns::plan, settings.order()))
                        .toList(),
                references,
                clock,
                target);
    }

    /** Whether reference posteriors were asked for. */
    public boolean plansReferences() {
        return plan.cells().stream().anyMatch(cell -> cell.role() == Role.REFERENCE);
    }

    /** Whether some run has a valid reference. */
    public boolean isScored() {
        return cells.stream().anyMatch(cell -> cell.scores(Accuracy::error).size() > 0);
    }

    public String name() {
        return plan.experiment();
    }

    public List<String> samplers() {
        return cells.stream().map(CellRuns::sampler).distinct().toList();
    }

    public Map<Condition, List<CellRuns>> conditions() {
        return byCondition(cells);
    }

    private static Map<Condition, List<CellRuns>> byCondition(List<CellRuns> cells) {
        return cells.stream()
                .collect(Collectors.groupingBy(CellRuns::condition, LinkedHashMap::new, Collectors.toList()));
    }

    /** The stored descriptor under one condition, unless this version of the program cannot read it. */
    public Optional<Scenario> scenario(Condition condition) {
        try {
            return Optional.of(
                    Experiment.parse(name(), name(), plan.descriptor()).scenario(condition));
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }

    public List<String> factors() {
        return cells.stream()
                .flatMap(cell -> cell.condition().factors().keySet().stream())
                .distinct()
                .toList();
    }
}
