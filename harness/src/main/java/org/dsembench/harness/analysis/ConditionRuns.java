package org.dsembench.harness.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.verdict.ReferenceRuns;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;

/** The runs of one condition while they are read. Those on each dataset are judged together. */
final class ConditionRuns {
    private final List<ReferenceRuns> references = new ArrayList<>();
    private final Map<Integer, JudgedRun> valid = new HashMap<>();
    private final Map<ReplicateData, List<JudgedRun>> datasets = new LinkedHashMap<>();

    private record ReplicateData(int replicate, String checksum) {}

    /** Reads the references among the condition's cells. */
    ConditionRuns(List<Cell> planned, Function<Cell, Stream<RunRecord>> records) {
        Map<Integer, RunRecord> confirmations = inRole(planned, Role.CONFIRMATION)
                .flatMap(records)
                .collect(Collectors.toMap(run -> run.key().replicate(), run -> run));
        inRole(planned, Role.REFERENCE).forEach(cell -> {
            records.apply(cell)
                    .forEach(run -> references.add(new ReferenceRuns(
                            run, Optional.ofNullable(confirmations.get(run.key().replicate())))));
            Stream<RunRecord> usable =
                    references.stream().filter(runs -> runs.fault().isEmpty()).map(ReferenceRuns::reference);
            new CellRuns(cell, usable).finished().forEach(run -> valid.put(run.replicate(), run));
        });
    }

    List<ReferenceRuns> references() {
        return references;
    }

    /** Reads and scores a compared sampler's runs. */
    CellRuns add(Cell planned, Stream<RunRecord> records, CostClock clock) {
        CellRuns cell = new CellRuns(planned, records, valid, clock);
        cell.finished()
                .forEach(run -> datasets.computeIfAbsent(
                                new ReplicateData(run.replicate(), run.dataChecksum()), absent -> new ArrayList<>())
                        .add(run));
        return cell;
    }

    /** Gives each run that was added its verdict. */
    void judge(Optional<String> chosenBaseline) {
        datasets.forEach((dataset, runs) -> {
            JudgedRun reference = valid.get(dataset.replicate);
            if (reference != null && reference.dataChecksum().equals(dataset.checksum)) {
                List<Estimate> exact = reference.estimates();
                runs.forEach(run -> run.judge(reference, RunVerdict.of(run.estimates(), run.health(), exact)));
            } else {
                Baseline.judge(runs, chosenBaseline);
            }
        });
    }

    static Stream<Cell> inRole(List<Cell> cells, Role role) {
        return cells.stream().filter(cell -> cell.role() == role);
    }
}
