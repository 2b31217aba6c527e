package org.dsembench.harness.analysis;

import java.util.Comparator;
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
 * One experiment's plan and its runs.
 *
 * @param cells of the compared samplers, by condition and then by sampler, each in the order given
 * @param references those that have ended, valid or not
 */
public record ExperimentRuns(Plan plan, List<CellRuns> cells, List<ReferenceRuns> references, CostClock clock) {
    public ExperimentRuns {
        List<String> samplers = cells.stream().map(CellRuns::sampler).distinct().toList();
        cells = byCondition(cells).values().stream()
                .flatMap(own -> own.stream().sorted(Comparator.comparingInt(cell -> samplers.indexOf(cell.sampler()))))
                .toList();
    }

    /** Reads and judges every experiment of a study. */
    public static List<ExperimentRuns> read(Study study, ReportSettings viewpoint) {
        return study.plans().stream()
                .map(plan -> read(plan, study::records, viewpoint))
                .toList();
    }

    /** Reads each cell's records once, and judges every run. */
    public static ExperimentRuns read(Plan plan, Function<Cell, Stream<RunRecord>> records, ReportSettings viewpoint) {
        Map<Condition, ConditionRuns> conditions = new LinkedHashMap<>();
        plan.cells().stream()
                .collect(Collectors.groupingBy(Cell::condition, LinkedHashMap::new, Collectors.toList()))
                .forEach((condition, planned) ->
                        conditions.put(condition, new ConditionRuns(planned, records, viewpoint)));
        List<CellRuns> cells = ConditionRuns.inRole(plan.cells(), Role.COMPARED)
                .map(cell ->
                        Objects.requireNonNull(conditions.get(cell.condition())).judged(cell, conditions.size()))
                .toList();

        List<ReferenceRuns> references = conditions.values().stream()
                .flatMap(condition -> condition.references().stream())
                .toList();
        return new ExperimentRuns(plan, cells, references, viewpoint.clock());
    }

    /** With only the samplers that the viewpoint shows, in its order. */
    public ExperimentRuns shown(ReportSettings viewpoint) {
        return new ExperimentRuns(
                plan,
                cells.stream()
                        .filter(cell -> viewpoint.shows(cell.plan()))
                        .sorted(Comparator.comparing(CellRuns::plan, viewpoint.order()))
                        .toList(),
                references,
                clock);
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
