package org.dsembench.harness.tools.fit.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole fits of inputs on which version 0.1.0 gave no answer or the wrong advice. */
class CasesTest {
    private static final Path CASES = Path.of("src/test/resources/advice");

    @TempDir
    Path out;

    private Result fit(Object model, String data, Object... options) {
        return Result.of(Stream.concat(
                        Stream.of(
                                "fit",
                                model,
                                CASES.resolve(data),
                                "--chains",
                                2,
                                "--warmup",
                                150,
                                "--draws",
                                100,
                                "--out",
                                out),
                        Stream.of(options))
                .toArray());
    }

    /** A warning must follow the estimates in the terminal, and be named just over them there and on the page. */
    private void assertBesideTheEstimates(Result result, String topic, String words) throws IOException {
        String verdict = "see the warnings \\([^)]*" + topic;
        assertTrue(result.out().matches("(?s).*" + verdict + "[^\n]*\nFixed effects\nvariable .*"), result.out());
        String page = Files.readString(out.resolve("report.html"));
        assertTrue(Pattern.compile("Estimates</h2>\\s*<ul class=\"warnings\">\\s*<li>[^<]*" + verdict)
                .matcher(page)
                .find());
        assertTrue(page.contains(Escape.html(words)), words);
        assertTrue(result.err().contains(words), result.err());
    }

    @Test
    void aConstantPersonStopsTheFitWithTheWayOut() {
        fit("ar1", "constant.csv")
                .expect(
                        2,
                        "1 person never varies on 'y1': '1'",
                        "Make log_sigma and log_psi the same",
                        "--where 'id!=1'");
        assertEquals(List.of(), OutputFolder.namesIn(out));

        assertEquals(
                "",
                fit("ar1", "constant.csv", "--where", "id!=1", "--dry-run")
                        .expect(0)
                        .err());
    }

    @Test
    void outliersAreNamedAndMoreDrawsAreNotAdvised() throws IOException {
        Result result = fit("ar1", "outliers.csv").expect(0, "-36.944 on line 1097 (id '19', 27 SDs out)");

        assertBesideTheEstimates(result, "outliers", "values far outside the rest");
        assertFalse(result.err().contains("--draws"), result.err());
    }

    @Test
    void parametersThatTheDataDoNotIdentifyAreNamed() throws IOException {
        Result result = fit(CASES.resolve("unident.yaml"), "constant.csv", "--where", "id>1")
                .expect(0, "do not identify lambda, log_psi:");

        assertBesideTheEstimates(result, "not identified", "The data do not identify a, b:");
        assertEquals(
                List.of("a", "b", "lambda", "exp(log_psi)", "log_psi"),
                result.out()
                        .lines()
                        .filter(line -> line.contains("  not identified"))
                        .map(line -> line.split(" ", -1)[0])
                        .toList());
        assertFalse(result.err().contains("--draws"), result.err());
    }

    @Test
    void priorsOnTheWrongScaleAreRepeatedBesideTheEstimates() throws IOException {
        Result result = fit("ar1", "raw100.csv", "--as-stated").expect(0);

        assertBesideTheEstimates(result, "scale", "y1 has a mean of 61.2 where the priors expect");
        assertEquals(
                2,
                result.err()
                        .lines()
                        .filter(line -> line.contains("y1 has a mean of 61.2"))
                        .count());
    }

    @Test
    void aStationaryStartRecoversTheAutoregression(@TempDir Path home) throws IOException {
        String wide = Files.readString(CASES.resolve("wide-start.yaml"));
        Path stationary = Files.writeString(
                home.resolve("stationary.yaml"), wide.replaceFirst("(?s)initial:.*", "initial: stationary\n"));

        fit(stationary, "days.csv").expect(0);

        // The second row is phi. The data were simulated with 0.4, and the posterior SD is about 0.03.
        assertEquals(
                0.4,
                Double.parseDouble(
                        Outputs.csv(out.resolve("summary.csv")).get(1).get("mean")),
                0.06);
    }
}
