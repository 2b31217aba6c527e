package org.dsembench.harness.cli.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits of series that were running before they were first seen. The data come from code that shares none with ours. */
@Tag("slow")
class RunningStartFitTest {
    @TempDir
    Path folder;

    /** Five estimates are each held to three posterior SDs, which right ones miss for about one seed in seventy. */
    @ParameterizedTest
    @ValueSource(strings = {"", "initial: stationary"})
    void aKnownCovariateGivesRightEffectsAcrossNights(String start) throws IOException {
        String data = new Diary()
                .size(100, 10, 4)
                .autoregression(0.5, 0)
                .covariate(Diary.Covariate.RATING, 0, 0.4)
                .effects(0.5, 0)
                .csv(1);
        fit("""
                covariates:
                  x: {level: within, known: true}
                parameters:
                  mu: {participants: true}
                  phi, b, c, sigma: {}
                between: [y1 = mu]
                within:
                  - y1 ~ normal(phi * lag(y1) + b * x + c * lag(x), sigma)
                """ + start, data);
        List<Map<String, String>> rows = Outputs.csv(folder.resolve("fit/summary.csv"));
        Map.of("phi", 0.5, "b", 0.5, "c", 0.0, "sigma", 1.0, "tau_mu", Diary.TRAIT_SD)
                .forEach((name, truth) -> {
                    Map<String, String> row = rows.stream()
                            .filter(each -> name.equals(each.get("variable")))
                            .findFirst()
                            .orElseThrow();
                    assertEquals(
                            truth, Double.parseDouble(row.get("mean")), 3 * Double.parseDouble(row.get("sd")), name);
                });
    }

    /** The autoregressions are spread evenly from 0.6 to 1.02. */
    @Test
    void peopleAroundAUnitRootCauseNoDivergence() throws IOException {
        Random random = new Random(1);
        StringBuilder data = new StringBuilder("id,time,y1\n");
        for (int person = 0; person <= 42; person++) {
            double mean = random.nextGaussian();
            double state = 0;
            for (int t = -30; t < 40; t++) {
                state = (0.6 + 0.01 * person) * state + random.nextGaussian();
                data.append(t < 0 ? "" : String.format(Locale.ROOT, "%d,%d,%.3f\n", person, t, mean + state));
            }
        }
        fit("""
                parameters:
                  mu, phi: {participants: true}
                  sigma: {}
                between: [y1 = mu]
                within:
                  - y1 ~ normal(phi * lag(y1), sigma)
                """, data.toString());
        assertEquals("0", Outputs.csv(folder.resolve("fit/runs.csv")).get(0).get("divergences"));
    }

    private void fit(String descriptor, String data) throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), descriptor);
        Path file = Files.writeString(folder.resolve("data.csv"), data);
        Result.of("fit", model, file, "--out", folder.resolve("fit"), "--threads", 1, "--chains", 2, "--draws", 500)
                .expect(0);
    }
}
