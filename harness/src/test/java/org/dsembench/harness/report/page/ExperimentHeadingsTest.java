package org.dsembench.harness.report.page;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.junit.jupiter.api.Test;

class ExperimentHeadingsTest {
    @Test
    void drawsAreCalledScaledOnlyWhereNoTuningSetThem() {
        assertEquals("toy (draws scaled by 0.25)", label("--tune gibbs.warmup=50"));
        assertEquals("toy (some samplers' draws × 0.25)", label("--tune my-gibbs.draws=4000"));
        assertEquals("toy", label("--tune my-gibbs.draws=4000 --tune 'gibbs.draws=10,20'"));
    }

    private static String label(String options) {
        List<Cell> cells = Stream.of("gibbs", "my-gibbs")
                .map(sampler -> MadeUpRuns.cell("toy", MadeUpRuns.SMALL, sampler, 100, 1000, 1))
                .toList();
        List<String> commands = List.of("dsembench run toy --scale 0.25 " + options);
        Plan plan = new Plan("toy", "", "", Map.of(), 1, false, 0.25, commands, cells, false, List.of());
        return ExperimentHeadings.label(ExperimentRuns.read(plan, cell -> Stream.empty(), ReportSettings.DEFAULT));
    }
}
