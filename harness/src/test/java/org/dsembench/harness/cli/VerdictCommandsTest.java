package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.run.NoiseSampler;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Noise with a perfect ESS beside an exact sampler, on the command line. */
class VerdictCommandsTest {
    private static final String SAMPLERS = NoiseSampler.NAME + ",gibbs-blocked";

    @TempDir
    Path home;

    @Test
    void aFitDoesNotCrownNoiseAndReportTakesItsOptions() throws IOException {
        Path model = Files.writeString(
                home.resolve("tiny.yaml"), Studies.TINY.replace("{N: 3, T: [4, 5]}", "{N: 12, T: 8}"));
        Path data = home.resolve("data.csv");
        Path fit = home.resolve("fit");
        Result.of("simulate", model, "--out", data).expect(0);

        Result.of("fit", model, data, "--sampler", SAMPLERS, "--draws", 2000, "--out", fit)
                .expect(
                        0,
                        "gibbs-blocked needs a projected",
                        "test-noise disagrees with gibbs-blocked and is not ranked");
        assertEquals(
                "disagrees",
                Outputs.row(fit.resolve("tables/agreement.csv"), NoiseSampler.NAME)
                        .get("verdict"));
        assertEquals(
                "disagrees",
                Outputs.row(fit.resolve("runs.csv"), NoiseSampler.NAME).get("verdict"));

        assertEquals(
                "",
                Outputs.row(fit.resolve("tables/ranking.csv"), NoiseSampler.NAME)
                        .get("rank"));
        Result.of("report", fit, "--target", 5000).expect(0, "to reach an ESS of 5,000");
        Result.of("report", fit, "--target", 0).expect(2, "--target");

        Result.of("report", fit, "--baseline", NoiseSampler.NAME).expect(0);
        assertEquals(
                "disagrees",
                Outputs.row(fit.resolve("runs.csv"), "gibbs-blocked").get("verdict"));
        Result.of("report", fit, "--sampler", "gibbs-blockd").expect(2, "Did you mean 'gibbs-blocked'");
        Result.of("report", fit, "--clock", "cpus").expect(2, "wall, cpu, evaluations");
    }
}
