package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResponsesTest {
    private static final String LIKERT =
            "{type: ordinal, categories: 3, thresholds: {prior: \"normal(0, 3)\", truth: [-1, 0.5]}}";

    /** An AR(1) behind y1. The mean and the SD are each a number, or else a parameter. */
    private static Scenario scenario(String mean, String sd, String response) {
        String free = "{prior: \"half_normal(0, 1)\", truth: 1}";
        Experiment experiment = Experiment.parse("item", "item.yaml", """
                design: {N: 400, T: 25}
                parameters:
                  nu: %s
                  sigma: %s
                  phi: {prior: "normal(0, 1)", truth: 0}
                  psi: {prior: "half_normal(0, 1)", truth: 1}
                between: [y1 = nu]
                within: ["y1 ~ normal(eta, sigma)", "eta ~ normal(phi * lag(eta), psi)"]
                initial: ["eta ~ normal(0, 1)"]
                responses:
                  y1: %s
                """.formatted(
                        mean.equals("free") ? free : "{fixed: " + mean + "}",
                        sd.equals("free") ? free : "{fixed: " + sd + "}",
                        response.replace("LIKERT", LIKERT)));
        return experiment.scenario(experiment.conditions(Map.of()).get(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        free ~ 1 ~ LIKERT ~ line 11: nothing identifies the location of the latent response behind y1
        0 ~ free ~ LIKERT ~ nothing identifies the scale of the latent response behind y1
        free ~ free ~ {type: binary} ~ nothing identifies the scale
        0 ~ 1 ~ {type: ordnal} ~ 'ordinal'
        0 ~ 1 ~ {type: ordinal} ~ needs 'categories'
        0 ~ 1 ~ {type: ordinal, categories: 1} ~ categories
        0 ~ 1 ~ {type: ordinal, categories: [1, 1]} ~ different numbers
        0 ~ 1 ~ {type: ordinal, categories: 3, thresholds: {fixed: [1, 0]}} ~ 2 thresholds in increasing order
        0 ~ 1 ~ {type: ordinal, categories: 4, thresholds: {fixed: [0, 1]}} ~ 3 thresholds in increasing order
        0 ~ 1 ~ {type: binary, categories: 3} ~ two categories
        0 ~ 1 ~ {type: binary, lower: 0} ~ unknown key 'lower'
        0 ~ 1 ~ {type: censored} ~ needs a 'lower' limit
        0 ~ 1 ~ {type: censored, lower: 1, upper: 1} ~ less than 'upper'
        """)
    void aFaultyEntryIsExplained(String mean, String sd, String response, String expected) {
        String message = assertThrows(InputException.class, () -> scenario(mean, sd, response))
                .getMessage();
        assertTrue(message.contains(expected), message);
    }

    /** The latent response is N(mean, 2) on every occasion, so the share at a value is known. */
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        0 ~ 1 ~ LIKERT ~ 2 ~ 0.3984
        free ~ 1 ~ {type: binary} ~ 1 ~ 0.7602
        free ~ 1 ~ {type: binary, categories: [2, 1]} ~ 2 ~ 0.2398
        free ~ free ~ {type: ordinal, categories: [0, 5, 10], thresholds: {fixed: k - 1}} ~ 10 ~ 0.5
        free ~ free ~ {type: censored, lower: 0} ~ 0 ~ 0.2398
        free ~ free ~ {type: censored, upper: 2} ~ 2 ~ 0.2398
        """)
    void generatedValuesHaveTheirProbitShares(String mean, String sd, String response, double value, double share) {
        Dataset data = Generator.simulate(scenario(mean, sd, response), RandomSource.XO_SHI_RO_256_PP.create(1L));
        long count = IntStream.range(0, 10_000)
                .filter(cell -> data.response(cell / 25, cell % 25, 0) == value)
                .count();
        assertEquals(share, count / 1e4, 4 * 0.005);
    }

    @Test
    void thresholdsAreReportedAndBelongToTheFingerprint() {
        Scenario scenario = scenario("0", "1", "LIKERT");
        assertEquals(0.5, scenario.truths().get("threshold_y1[2]"));
        assertNotEquals(
                scenario.canonical(),
                scenario("0", "1", LIKERT.replace("(0, 3)", "(0, 4)")).canonical());
        assertNotEquals(
                scenario("0", "1", "{type: binary}").canonical(),
                scenario("0", "1", "{type: normal}").canonical());
    }

    @Test
    void aSamplerThatNeedsNormalResponsesNamesThoseThatDoNot() {
        Scenario scenario = scenario("0", "1", "LIKERT");
        String message = assertThrows(
                        InputException.class,
                        () -> Overrides.NONE.cell(scenario, "gibbs-blocked", Samplers.installed(), 1))
                .getMessage();
        assertTrue(message.contains("no ordinal, binary or censored") && message.contains("nuts-adaptive"), message);
    }

    @Test
    void aFilesValuesAreHeldAgainstTheCategories(@TempDir Path folder) throws IOException {
        String message = assertThrows(InputException.class, () -> read(folder, "1,1,1\n1,2,2.5\n1,3,0\n", "LIKERT"))
                .getMessage();
        assertTrue(
                message.contains("2 values outside its categories 1, 2") && message.contains("2.5 on line 3"), message);
        assertThrows(InputException.class, () -> read(folder, "1,1,1\n1,2,-0.5\n", "{type: censored, lower: 0}"));
        String warnings = read(folder, "1,1,1\n1,2,3\n", "LIKERT").warnings().toString();
        assertTrue(warnings.contains("Nobody uses the category 2 of column 'y1'"), warnings);
        assertEquals(List.of(), read(folder, "1,1,1\n1,2,3\n1,3,2\n", "LIKERT").warnings());
    }

    private static LabelledData read(Path folder, String rows, String response) throws IOException {
        Scenario scenario = scenario("0", "1", response);
        Mapping mapping = Mapping.of("item.yaml", List.of(), Map.of());
        return DataReader.read(
                mapping.read(Files.writeString(folder.resolve("data.csv"), "id,time,y1\n" + rows)),
                mapping,
                scenario.model());
    }
}
