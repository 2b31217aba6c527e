package org.dsembench.harness.study.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
    private static final Cell SMALL = cell(10);
    private static final Cell LARGE = cell(90);

    private static Cell cell(int participants) {
        return new Cell(
                "ar1",
                Condition.of(Map.of("N", participants)),
                "gibbs",
                "gibbs",
                Map.of(),
                false,
                4,
                3,
                Role.COMPARED,
                Stopping.FIXED,
                "gibbs");
    }

    private static TimeLeft study(int replicates) {
        List<PlannedRun> runs = IntStream.rangeClosed(1, replicates)
                .boxed()
                .flatMap(replicate -> Stream.of(new PlannedRun(SMALL, replicate), new PlannedRun(LARGE, replicate)))
                .toList();
        return new TimeLeft(runs, cell -> cell.condition().factors().get("N"));
    }

    @Test
    void aRunNineTimesAsLargeIsExpectedToTakeNineTimesAsLong() {
        TimeLeft left = study(1);
        assertEquals(18, left.after(SMALL.run(1), 2), 1e-9);
        assertEquals(0, left.after(LARGE.run(1), 20), 1e-9);
    }

    @Test
    void theFirstRoundsCompilingIsLeftOutOnceASecondRoundHasEnded() {
        TimeLeft left = study(3);
        left.after(SMALL.run(1), 51);
        assertEquals(120, left.after(LARGE.run(1), 60), 1e-9);
        left.after(SMALL.run(2), 61);
        assertEquals(10, left.after(LARGE.run(2), 70), 1e-9);
    }
}
