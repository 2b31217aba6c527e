package org.dsembench.harness.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.verdict.CellVerdict;
import org.dsembench.harness.analysis.verdict.ReferenceRuns;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** Reads the runs of one condition, and judges each against the reference or the baseline on its dataset. */
final class ConditionRuns {
    private final Function<Cell, Stream<RunRecord>> records;
    private final ReportSettings settings;
    private final List<ReferenceRuns> references = new ArrayList<>();
    private final Map<Integer, JudgedRun> validReferences = new HashMap<>();
    private final Map<Cell, List<JudgedRun>> unjudged = new HashMap<>();
    private final Map<DatasetKey, List<JudgedRun>> finishedByDataset = new HashMap<>();

    /** Two runs of one replicate can have different data, if the data were changed between them. */
    private record DatasetKey(int replicate, String checksum) {
        DatasetKey(JudgedRun run) {
            this(run.replicate(), run.dataChecksum());
        }
    }

    /** Reads the records of each of the condition's planned cells once. */
    ConditionRuns(List<Cell> planned, Function<Cell, Stream<RunRecord>> records, ReportSettings settings) {
        this.records = records;
        this.settings = settings;
        readReferences(planned);
        for (Cell cell : inRole(planned, Role.COMPARED).toList()) {
            List<JudgedRun> runs = compact(cell, records.apply(cell), validReferences);
            unjudged.put(cell, runs);
            runs.stream()
                    .filter(run -> run.status() == Status.OK)
                    .forEach(run -> finishedByDataset
                            .computeIfAbsent(new DatasetKey(run), key -> new ArrayList<>())
                            .add(run));
        }
    }

    static Stream<Cell> inRole(List<Cell> cells, Role role) {
        return cells.stream().filter(cell -> cell.role() == role);
    }

    List<ReferenceRuns> references() {
        return references;
    }

    /** The runs of a compared cell with their verdicts, in an experiment of {@code conditionCount} conditions. */
    CellRuns judged(Cell cell, int conditionCount) {
        CellVerdict pooled = new CellVerdict();
        List<JudgedRun> runs = new ArrayList<>();
        for (JudgedRun run : Objects.requireNonNull(unjudged.get(cell))) {
            Optional<JudgedRun> against = run.status() == Status.OK ? referenceOrBaseline(run) : Optional.empty();
            RunVerdict verdict =
                    against.map(other -> verdict(run, other)).orElseGet(() -> RunVerdict.alone(run.toJudge()));
            pooled.add(verdict);
            runs.add(new JudgedRun(run, against.orElse(null), verdict.verdict()));
        }
        return new CellRuns(cell, runs, pooled, conditionCount);
    }

    private void readReferences(List<Cell> planned) {
        Map<Integer, RunRecord> confirmations = inRole(planned, Role.CONFIRMATION)
                .flatMap(records)
                .collect(Collectors.toMap(run -> run.key().replicate(), run -> run));
        for (Cell cell : inRole(planned, Role.REFERENCE).toList()) {
            List<RunRecord> valid = new ArrayList<>();
            records.apply(cell).forEach(run -> {
                ReferenceRuns runs = ReferenceRuns.of(
                        run, Optional.ofNullable(confirmations.get(run.key().replicate())));
                references.add(runs);
                if (runs.fault().isEmpty()) {
                    valid.add(run.abridged(run.machine(), run.estimates(), run.joint()));
                }
            });
            compact(cell, valid.stream(), Map.of()).forEach(run -> validReferences.put(run.replicate(), run));
        }
    }

    /** The runs of a cell, which share their machines and their quantities' names to save memory. */
    private List<JudgedRun> compact(Cell cell, Stream<RunRecord> runs, Map<Integer, JudgedRun> referenceByReplicate) {
        Map<List<String>, JudgedRun.Quantities> quantities = new HashMap<>();
        Map<Machine, Machine> machines = new HashMap<>();
        return runs.map(run -> new JudgedRun(
                        cell,
                        settings.clock(),
                        run,
                        quantities.computeIfAbsent(
                                run.allEstimates().stream()
                                        .map(Estimate::variable)
                                        .toList(),
                                names -> JudgedRun.Quantities.of(run)),
                        machines.computeIfAbsent(run.machine(), machine -> machine),
                        referenceByReplicate.get(run.key().replicate())))
                .toList();
    }

    private Optional<JudgedRun> referenceOrBaseline(JudgedRun run) {
        return Optional.ofNullable(validReferences.get(run.replicate()))
                .filter(run::hasSameDataAs)
                .or(() -> Baseline.choose(onTheDataOf(run), settings.baseline()));
    }

    private RunVerdict verdict(JudgedRun run, JudgedRun against) {
        if (run.equals(against)) {
            return verdictOnBaseline(run);
        }
        RunVerdict verdict = RunVerdict.of(run.toJudge(), against.toJudge(), RunVerdict.NOMINAL_FALSE_ALARMS);
        return against.hasReliableErrors() ? verdict : verdict.withDoubledErrors();
    }

    /** A baseline agrees if its own chains are sound and another exact run agrees with it. */
    private RunVerdict verdictOnBaseline(JudgedRun baseline) {
        RunVerdict alone = RunVerdict.alone(baseline.toJudge());
        return onTheDataOf(baseline).stream()
                .filter(run -> alone.verdict() != Verdict.DISAGREES && !run.equals(baseline) && !run.approximate())
                .map(run -> verdict(run, baseline))
                .filter(other -> other.verdict() == Verdict.AGREES)
                .min(Comparator.comparingInt(other -> other.notCompared().size()))
                .map(alone::confirmedBy)
                .orElse(alone);
    }

    private List<JudgedRun> onTheDataOf(JudgedRun run) {
        return Objects.requireNonNull(finishedByDataset.get(new DatasetKey(run)));
    }
}
