package org.dsembench.harness.study.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Cell;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PilotTest {
    @TempDir
    Path folder;

    @Test
    void theCellsAreThoseOfThePapersPilot() {
        Request request = new Request(
                List.of(Pilot.of(Experiment.load("cross-classified"))),
                Map.of("N", 2.0, "T", 3.0),
                List.of(),
                null,
                Overrides.NONE,
                false,
                1,
                "");
        List<Cell> cells = Pilot.replan(
                        request.plans(folder, Samplers.installed()).get(0), request)
                .cells();
        assertEquals(13, cells.stream().map(Cell::sampler).distinct().count());
        assertTrue(cells.stream().allMatch(cell -> cell.replicates() == 10 && cell.chains() == 4));
        assertEquals("nuts-joint-0.99-15", cells.get(11).sampler());
        assertEquals(
                Map.of("warmup", 1000.0, "draws", 2000.0, "adapt_delta", 0.99, "max_treedepth", 15.0),
                cells.get(11).settings());
        assertEquals(
                Map.of("warmup", 2000.0, "draws", 30_000.0, "burnin", 0.0),
                cells.get(12).settings());
    }

    @Test
    @Tag("slow")
    void theReportPlotsDivergencesAndTraces() {
        Object[] call = {
            "run", "ar1", "--pilot", "--quick", "--set", "N=8,T=10", "--replicates", 1, "--warmup", 150, "--out", folder
        };
        Result.of(call).expect(0, "13 runs to do");
        Result.of(call).expect(0, "13 stored already");
        assertTrue(Files.exists(folder.resolve("figures/ar1-pilot-tuning.png")));
        assertTrue(Files.exists(folder.resolve("figures/ar1-pilot-traces-gibbs-pilot-n-8-t-10.png")));
    }
}
