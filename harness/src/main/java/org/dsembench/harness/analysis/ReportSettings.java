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
 * The samplers that a report shows, the one that it judges them by, and how it measures cost.
 *
 * @param baseline the label of the sampler that the user chose as the baseline
 * @param samplers the labels to show, or an empty list for all. A sampler that is not shown can still be the baseline.
 * @param target the ESS at which the samplers are ranked
 */
public record ReportSettings(Optional<String> baseline, List<String> samplers, CostClock clock, int target) {
    /** The ESS that the paper cites for reliable intervals. */
    public static final int DEFAULT_TARGET = 1000;

    public static final ReportSettings DEFAULT =
            new ReportSettings(Optional.empty(), List.of(), CostClock.WALL, DEFAULT_TARGET);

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

    /** Whether the report shows a cell. Naming a sweep's label shows all its members. */
    boolean shows(Cell cell) {
        return samplers.isEmpty() || place(cell) >= 0;
    }

    /** Orders cells with the baseline first, and then as their samplers were named. */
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
