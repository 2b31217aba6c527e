package org.dsembench.harness.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;

/**
 * What a report compares, and by what.
 *
 * @param baseline the label of the sampler that the user chose to judge by
 * @param samplers the labels to show, or none for all. Those left out still serve as baselines.
 */
public record ReportSettings(Optional<String> baseline, List<String> samplers, CostClock clock) {
    public static final ReportSettings DEFAULT = new ReportSettings(Optional.empty(), List.of(), CostClock.WALL);

    /** Throws an {@link InputException} if it names a sampler that none of the plans compares. */
    public void check(List<Plan> plans) {
        List<Cell> cells = plans.stream()
                .flatMap(plan -> plan.cells().stream())
                .filter(cell -> cell.role() == Role.COMPARED)
                .toList();
        baseline.ifPresent(label -> require("--baseline", label, cells.stream().map(Cell::sampler)));
        samplers.forEach(label ->
                require("--sampler", label, cells.stream().flatMap(cell -> Stream.of(cell.family(), cell.sampler()))));
    }

    /** The label of a sweep shows all its members. */
    boolean shows(Cell cell) {
        return samplers.isEmpty() || place(cell) >= 0;
    }

    /** The baseline, and then the samplers as they were named. */
    Comparator<Cell> order() {
        return Comparator.<Cell, Boolean>comparing(cell -> !baseline.equals(Optional.of(cell.sampler())))
                .thenComparingInt(this::place);
    }

    private int place(Cell cell) {
        return samplers.indexOf(samplers.contains(cell.sampler()) ? cell.sampler() : cell.family());
    }

    private static void require(String option, String label, Stream<String> labels) {
        List<String> known = labels.distinct().toList();
        if (!known.contains(label)) {
            throw new InputException(option + ": the study has no sampler '" + label + "'; expected one of "
                    + String.join(", ", known) + "." + Spelling.hint(label, known));
        }
    }
}
