package org.dsembench.harness.cli.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a fit to a power study, by the commands. */
class InitFromTest {
    private static final String MODEL = """
            parameters:
              mu: {participants: true}   # my own words
              phi, sigma: {}
            between: y1 = mu
            within: y1 ~ normal(phi * lag(y1), sigma)
            """;

    @TempDir
    Path folder;

    private Path fixture(String name) throws URISyntaxException, IOException {
        Path copy = folder.resolve(name.replace('/', '-'));
        FileUtils.copyDirectory(
                Path.of(Objects.requireNonNull(getClass().getResource("/" + name))
                                .toURI())
                        .toFile(),
                copy.toFile());
        return copy;
    }

    /** The rows of a simulated file, as id, time, day, beep and y1. */
    private static double[][] rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.replace("NA", "NaN").split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The share answered, the mean, the SD, and the correlations within a day and across a night. */
    private static double[] moments(double[][] rows, double subtract, double divide) {
        double[] y = Arrays.stream(rows)
                .mapToDouble(row -> (row[4] - subtract) / divide)
                .toArray();
        double[] seen = Arrays.stream(y).filter(Double::isFinite).toArray();
        double[] correlations = IntStream.of(1, 0)
                .mapToDouble(sameDay -> {
                    int[] pairs = IntStream.range(1, y.length)
                            .filter(k -> rows[k][1] > 1
                                    && (rows[k][3] > 1) == (sameDay == 1)
                                    && Double.isFinite(y[k] + y[k - 1]))
                            .toArray();
                    return new PearsonsCorrelation()
                            .correlation(
                                    Arrays.stream(pairs).mapToDouble(k -> y[k]).toArray(),
                                    Arrays.stream(pairs)
                                            .mapToDouble(k -> y[k - 1])
                                            .toArray());
                })
                .toArray();
        return new double[] {
            seen.length / (double) y.length,
            StatUtils.mean(seen),
            Math.sqrt(StatUtils.variance(seen)),
            correlations[0],
            correlations[1]
        };
    }

    @Test
    @Tag("slow")
    void aStudyFromAFitSimulatesDataLikeThePilotsAndKeepsItsEffect() throws IOException {
        Path pilot = folder.resolve("pilot.csv");
        Path truth = Files.writeString(
                folder.resolve("truth.yaml"),
                "design: {N: 100, T: 30, beeps: 5, missing: 0.2}\n"
                        + MODEL.replace("{participants: true}", "{truth: 70, participants: {truth: 5}}")
                                .replace("{}", "{truth: [0.6, 8]}"));
        Result.of("simulate", truth, "--out", pilot).expect(0);
        Path fit = folder.resolve("fit");
        Path model = Files.writeString(folder.resolve("model.yaml"), MODEL);
        Result.of(
                        "fit",
                        model,
                        pilot,
                        "--subtract",
                        50,
                        "--divide",
                        10,
                        "--threads",
                        1,
                        "--out",
                        fit,
                        "--sampler",
                        "pathfinder,nuts-adaptive",
                        "--draws",
                        400)
                .expect(0);
        double[] expected = moments(rows(pilot), 50, 10);
        Files.delete(pilot);
        Files.delete(model);

        Path study = folder.resolve("model-power.yaml");
        Result.of("init", "--from", fit, "--out", folder, "--parameter", "phy").expect(2, "Did you mean 'phi'?");
        Result.of("init", "--from", fit, "--out", folder, "--parameter", "phi").expect(0, "y1 = ('y1' - 50) / 10");
        String text = Files.readString(study);
        assertTrue(text.contains("# my own words") && text.contains("nuts-adaptive."), text);
        assertEquals(
                Map.of("N", 100.0, "T", 30.0, "beeps", 5.0, "missing", 0.2),
                Descriptors.scenario(text).condition().factors());
        Result.of("simulate", study, "--set", "N=2000", "--out", pilot).expect(0);
        double[] actual = moments(rows(pilot), 0, 1);
        // The pilot's own figures have standard errors of up to 0.05.
        IntStream.range(0, expected.length).forEach(k -> assertEquals(expected[k], actual[k], k == 0 ? 0.001 : 0.1));

        Path out = folder.resolve("study");
        Object[] run = {
            "run", study, "--set", "N=10,T=10", "--replicates", 2, "--draws", 100, "--threads", 1, "--out", out
        };
        Result.of(run).expect(0, "For phi = ");
        Result.of("report", out, "--parameter", "tau").expect(2, "expected one of mu, phi");
        Result.of("report", out, "--parameter", "mu").expect(0, "For mu = ");
        Result.of(run).expect(0, "For mu = ");
        Files.writeString(study, text.replace("power_for: phi", "power_for: tau_mu"));
        Result.of(run).expect(0, "tau_mu cannot lie on both sides of 0");
        Result.of("run", out, "--sampler", "gibbs", "--warmup", 50, "--draws", 100, "--parameter", "phi")
                .expect(0, "For phi = ", "(gibbs), the only design");
        assertEquals(
                3,
                Files.readAllLines(out.resolve("tables/model-power-power.csv")).size());
        Result.of("init", "--from", out, "--out", folder).expect(2, "holds a study");
        Result.of("report", fit, "--parameter", "phi").expect(2, "init --from");
    }

    @Test
    void aFitOfTheReleasedVersionGivesAStudyAndSaysWhatItLacks() throws IOException, URISyntaxException {
        Path fit = fixture("released/fit");
        Path file = folder.resolve("study.yaml");
        Result.of("init", "--from", fit, "--out", file).expect(0, "lacks any missing data, days and breaks");
        Scenario study = Descriptors.scenario(Files.readString(file));
        List<String> summary = Files.readAllLines(fit.resolve("summary.csv"));
        double mean = Double.parseDouble(summary.get(1).split(",", -1)[1]);
        assertEquals(mean, study.truths().getOrDefault("mu", Double.NaN), 0.005 * Math.abs(mean));

        Files.writeString(file, "mine");
        Result.of("init", "--from", fit, "--out", file).expect(2, "exists already");
        assertEquals("mine", Files.readString(file));
        Result.of("init", "--from", fixture("format-2/fit"), "--out", folder).expect(0, "lacks any days and breaks");
    }

    @Test
    void aFolderWithoutAFinishedFitIsRefused() throws IOException, URISyntaxException {
        Path file = folder.resolve("study.yaml");
        Result.of("init", "--from", folder.resolve("absent"), "--out", file).expect(2, "does not exist");
        Result.of("init", "--from", folder, "--out", file).expect(2, "holds no finished fit");
        Path fit = fixture("released/fit");
        Result.of("init", "ar1", "--from", fit, "--out", file).expect(2, "leave out 'ar1'");
        Path left = Files.move(fit, folder.resolve("unfinished-1"));
        Result.of("init", "--from", folder, "--out", file).expect(2, "give " + left);
        FileUtils.deleteDirectory(left.resolve("runs").toFile());
        Result.of("init", "--from", left, "--out", file).expect(2, "has no estimates");
        assertFalse(Files.exists(file));
    }

    @Test
    void anEffectIsCheckedBeforeAnythingRuns() throws IOException {
        Path out = folder.resolve("study");
        Result.of("run", "diary-var", "--parameter", "phi", "--out", out).expect(2, "name one of phi[1,1], phi[1,2]");
        Result.of("run", "diary-ar", "--parameter", "tanh(phi)", "--out", out).expect(2, "under 'derived'");
        Path file = Files.writeString(folder.resolve("mine.yaml"), MODEL + "power_for: sigm\n");
        Result.of("run", file, "--out", out).expect(2, "line 6", "Did you mean 'sigma'?");
        assertFalse(Files.exists(out));
    }
}
