package org.dsembench.harness.analysis.recovery;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.api.Test;

/** The expected values are R's, from the formulas of Morris, White and Crowther (2019), Table 6. */
class PerformanceTest {
    private static final double[] MEANS = {0.31, 0.52, 0.18, 0.44, 0.95, 0.27};
    private static final double[] SDS = {0.11, 0.14, 0.12, 0.25, 0.16, 0.1};

    private static Performance performance(double truth) {
        Cell cell = new Cell(
                "any",
                Condition.of(Map.of("N", 3)),
                "one",
                "one",
                Map.of(),
                false,
                1,
                MEANS.length,
                Role.COMPARED,
                Stopping.FIXED,
                "one");
        Stream<RunRecord> runs = IntStream.range(0, MEANS.length)
                .mapToObj(i -> RecordParts.run(
                        cell.run(i + 1),
                        Status.OK,
                        "",
                        1,
                        1,
                        RecordParts.cost(1, 1, 1, 1),
                        RecordParts.health(500, 500, 1, 0, 0, 0),
                        new Machine("", "", 0, ""),
                        "",
                        List.of(new Estimate(
                                "b",
                                truth,
                                new Summary(
                                        MEANS[i],
                                        SDS[i],
                                        3,
                                        MEANS[i] - 2 * SDS[i],
                                        0,
                                        MEANS[i],
                                        0,
                                        MEANS[i] + 2 * SDS[i],
                                        0,
                                        0,
                                        1,
                                        500,
                                        500,
                                        false)))));
        return Performance.of(
                        MadeUpRuns.read("", Map.of(cell, runs.toList())).cells().get(0), run -> true)
                .get(0);
    }

    @Test
    void eachMeasureAndItsErrorEqualThoseOfR() {
        Performance b = performance(0.4);
        assertArrayEquals(
                new double[] {
                    0.045000000,
                    0.112509259,
                    0.112500000,
                    0.281273147,
                    0.275590276,
                    0.087149297,
                    0.155026879,
                    0.025895430,
                    0.255571256,
                    0.093698052,
                    0.833333333,
                    0.152145155,
                    0.586666667,
                    0.089839363,
                    0.666666667,
                    0.192450090
                },
                Stream.of(
                                b.bias(),
                                b.relativeBias(),
                                b.empiricalError(),
                                b.modelError(),
                                b.rootMeanSquaredError(),
                                b.coverage(),
                                b.width(),
                                b.power())
                        .flatMapToDouble(measure -> DoubleStream.of(measure.value(), measure.mcse()))
                        .toArray(),
                1e-8);
    }

    @Test
    void withoutATruthThereIsPowerButNoCoverage() {
        Performance b = performance(Double.NaN);
        assertEquals(
                List.of(Double.NaN, Double.NaN, 4.0 / 6),
                List.of(b.bias().value(), b.coverage().value(), b.power().value()));
    }
}
