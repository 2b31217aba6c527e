package org.dsembench.harness.tools.fit.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A fit stops where the data plainly contradict the scale of the priors or the stated start, and nowhere else. */
class ContradictionsTest {
    private static final String SCALE = "on another scale";
    private static final String START = "do not look as 'initial' states";

    @TempDir
    Path home;

    private Result fit(Object model, Diary diary, Object... options) {
        Path data = diary.write(home.resolve("data.csv"), 1);
        return Result.of(Stream.concat(Stream.of("fit", model, data, "--out", home.resolve("fit")), Stream.of(options))
                .toArray());
    }

    private Path descriptor(String text) throws IOException {
        return Files.writeString(home.resolve("model.yaml"), text);
    }

    @Test
    void thePapersModelStopsOnSlidersAndItsTemplateDoesNot() {
        Diary sliders = new Diary().measurementError(0.8).scale(60, 10);

        fit("ar1", sliders).expect(2, SCALE, "y1 has a mean of", "diary-ar-error", "--as-stated");
        assertFalse(Files.exists(home.resolve("fit")));
        assertEquals("", fit("diary-ar-error", sliders, "--dry-run").expect(0).err());
    }

    @Test
    void thePapersStartStopsOnAProcessThatHasBeenRunning() {
        Diary diary = new Diary()
                .size(80, 14, 5)
                .autoregression(0.6, 0)
                .measurementError(0.57)
                .scale(5, 1.4);

        assertFalse(fit("ar1", diary).expect(2, START, "--as-stated").err().contains(SCALE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            initial: ["y1 ~ normal(0, 10)"]         | true
            initial: ["y1 ~ normal(0, 50 * sigma)"] | true
            initial: ["y1 ~ normal(0, 0.3)"]        | true
            initial: zero                           | true
            initial: ["y1 ~ normal(0, 1.4)"]        | false
            initial: ["y1 ~ normal(0, 1.4 * sigma)"] | false
            initial: stationary                     | false
            """)
    void aStartIsContradictedOnlyIfItsSdIsNotThatOfTheSeries(String start, boolean contradicted) throws IOException {
        Path model = descriptor("""
                parameters: {mu: {participants: true}, phi: {}, sigma: {}}
                between: [y1 = mu]
                within: ["y1 ~ normal(phi * lag(y1), sigma)"]
                %s
                """.formatted(start));
        // An autoregression of 0.7 gives the series an SD of 1.4 innovation SDs.
        Diary diary = new Diary().size(500, 10, 1).autoregression(0.7, 0).missing(0.2, 0);

        assertEquals(
                contradicted, fit(model, diary, "--dry-run").expect(0).err().contains(START));
    }

    @Test
    void aStartAtZeroIsContradictedWhereAnInterceptCarriesTheMean() throws IOException {
        Path model = descriptor("""
                parameters: {c: {participants: true}, phi: {}, sigma: {}}
                within: ["y1 ~ normal(c + phi * lag(y1), sigma)"]
                initial: ["y1 ~ normal(0, 1.4)"]
                """);

        fit(model, new Diary().size(60, 10, 1).scale(5, 1)).expect(2, START);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            flat          | half_normal(0, 1)  | normal(0, 1)   | a typical SD within people of
            normal(0, 5)  | on_variance(flat)  | normal(0, 1)   | a mean of
            normal(0, 99) | half_normal(0, 20) | normal(0, 0.5) | the effect of x on y1 is about
            normal(0, 99) | half_normal(0, 20) | normal(0, 5)   | ''
            """)
    void meansSdsAndSlopesAreEachCompared(String mean, String sd, String slope, String expected) throws IOException {
        Path model = descriptor("""
                covariates: {x: {level: within, known: true}}
                parameters:
                  mu: {prior: "%s", participants: true}
                  sigma: {prior: "%s"}
                  b: {prior: "%s"}
                  phi: {prior: "normal(0, 0.3)"}
                between: [y1 = mu]
                within: ["y1 ~ normal(phi * lag(y1) + b * x, sigma)"]
                """.formatted(mean, sd, slope));
        Diary diary = new Diary()
                .covariate(Diary.Covariate.EVENT, 0, 0)
                .effects(0.8, 0)
                .scale(60, 10);

        String warnings = fit(model, diary, "--dry-run").expect(0).err();

        assertTrue(expected.isEmpty() ? !warnings.contains(SCALE) : warnings.contains(expected), warnings);
    }

    @Test
    void thePooledAutoregressionIsUnbiasedInShortSeries() {
        Path file = new Diary()
                .size(6000, 8, 1)
                .autoregression(0.7, 0)
                .measurementError(0.7)
                .missing(0.2, 0)
                .write(home.resolve("data.csv"), 1);
        Mapping mapping = Mapping.of("", List.of(), Map.of());
        Model model =
                Experiment.load("diary-ar-error").candidates(Map.of()).get(0).model();
        Dataset data = DataReader.read(mapping.read(file), mapping, model).data();

        PooledAutoregression.Estimate estimate =
                new PooledAutoregression(data, 0, true).fit(PooledAutoregression.Start.RUNNING);

        // The variances of the traits, the states and the errors are 0.49, 1.96 and 0.49.
        assertEquals(0.7, estimate.autoregression(), 0.05);
        assertEquals(0.49 / 2.94, estimate.shareBetween(), 0.05);
    }

    static List<String> bundled() {
        return Experiment.BUNDLED;
    }

    @ParameterizedTest
    @MethodSource("bundled")
    void aDescriptorsOwnDataContradictNothing(String name) {
        Scenario scenario = Experiment.load(name).candidates(Map.of()).get(0).resized(100, 12);
        Dataset data = Generator.simulate(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));
        Model model = scenario.modelOn(data);

        assertEquals(Optional.empty(), PriorScale.conflict(model, data, scenario.statedTruth(), variable -> variable));
        assertEquals(Optional.empty(), new StatedStart(model, data).conflict(variable -> variable));
    }

    @Test
    void dataFromATruthFarOutInItsPriorAreExpected() {
        Scenario scenario = Descriptors.scenario("""
                design: {N: 20, T: 20}
                parameters: {mu: {prior: "normal(0, 1)", truth: 60}, sigma: {prior: "half_normal(0, 1)", truth: 15}}
                between: [y1 = mu]
                within: ["y1 ~ normal(0, sigma)"]
                """);
        Dataset data = Generator.simulate(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));

        assertEquals(
                Optional.empty(),
                PriorScale.conflict(scenario.model(), data, scenario.statedTruth(), variable -> variable));
        assertTrue(PriorScale.conflict(scenario.model(), data, new double[] {0, 1}, variable -> variable)
                .isPresent());
    }
}
