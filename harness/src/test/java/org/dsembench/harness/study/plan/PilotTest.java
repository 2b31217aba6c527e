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
import org.dsembench.harness.study.Stopping;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PilotTest {
    @TempDir
    Path folder;

    private List<Cell> cells(Tuning... tunings) {
        return new Request(
                        List.of(Experiment.load("cross-classified")),
                        Map.of("N", 2.0, "T", 3.0),
                        List.of(),
                        null,
                        new Overrides(null, null, null, 1, Stopping.FIXED, List.of(tunings)),
                        false,
                        1,
                        "",
                        false,
                        true,
                        List.of(),
                        null)
                .plans(folder, Samplers.installed())
                .get(0)
                .cells();
    }

    @Test
    void theUsersValuesTakeThePlaceOfThePresetAndTheLabelsSaySo() {
        List<Cell> cells = cells(
                Tuning.of("nuts-kalman", "adapt_delta", List.of(0.7, 0.995)),
                Tuning.of("nuts-kalman", "max_treedepth", List.of(8.0)),
                Tuning.of("gibbs", "draws", List.of(50.0, 60.0)));
        assertEquals(
                List.of(
                        "nuts-kalman-0.70-8 0.7 2000",
                        "nuts-kalman-0.995-8 0.995 2000",
                        "gibbs-pilot@draws=50 0.0 50",
                        "gibbs-pilot@draws=60 0.0 60"),
                cells.stream()
                        .filter(cell -> !cell.family().equals("nuts-joint"))
                        .map(cell -> cell.sampler() + " " + cell.setting("adapt_delta") + " " + cell.draws())
                        .toList());
    }

    @Test
    void theCellsAreThoseOfThePapersPilot() {
        List<Cell> cells = cells();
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
