package org.dsembench.harness.model.generate;

import static org.dsembench.harness.model.descriptor.Descriptors.scenario;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each comparison allows 4.5 standard errors, so all of them together would fail by chance once in 4,000 seeds. */
class GeneratorTest {
    private static final String AR1 = """
            design: {N: 3000, T: 4}
            parameters:
              nu: {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_normal(0, 1)", truth: 0.7}}
              phi: {prior: "normal(0, 1)", truth: 0.6}
            between: y1 = nu
            within:
              - y1 ~ normal(eta, 0.5)
              - eta ~ normal(phi * lag(eta), 1.5)
            initial: eta ~ normal(1, 2)
            """;

    @Test
    void anSdThatACovariateMakesZeroIsRefusedOnlyIfItFixesAResponse() {
        String model = """
                design: {N: 2, T: 4}
                parameters:
                  sigma: {prior: "half_normal(0, 1)", truth: 1}
                within:
                  - y1 ~ normal(eta, %s)
                  - eta ~ normal(0, (t > 2) * sigma)
                """;
        assertEquals(
                4, Generator.simulate(scenario(model.formatted("1")), random()).occasions());
        String message = assertThrows(
                        InputException.class,
                        () -> Generator.simulate(scenario(model.formatted("(t > 1) * sigma")), random()))
                .getMessage();
        assertTrue(message.matches(".*makes the SD of .*y1.* zero for participant 1.*"), message);
    }

    private static UniformRandomProvider random() {
        return RandomSource.XO_SHI_RO_256_PP.create(1L);
    }

    private static void assertMean(double expected, int units, IntToDoubleFunction value) {
        SummaryStatistics sample = new SummaryStatistics();
        IntStream.range(0, units).mapToDouble(value).forEach(sample::addValue);
        assertEquals(expected, sample.getMean(), 4.5 * sample.getStandardDeviation() / Math.sqrt(units));
    }

    @Test
    void latentAr1HasItsClosedFormMoments() {
        Dataset data = Generator.simulate(scenario(AR1), random());
        double mean = 1;
        double variance = 4;
        for (int occasion = 0; occasion < 3; occasion++) {
            int t = occasion;
            double now = 2 + mean;
            double next = 2 + 0.6 * mean;
            assertMean(now, 3000, i -> data.response(i, t, 0));
            assertMean(0.49 + variance + 0.25, 3000, i -> Math.pow(data.response(i, t, 0) - now, 2));
            assertMean(
                    0.49 + 0.6 * variance,
                    3000,
                    i -> (data.response(i, t, 0) - now) * (data.response(i, t + 1, 0) - next));
            mean *= 0.6;
            variance = 0.36 * variance + 2.25;
        }
    }

    @Test
    void correlatedDeviationsAndTheirPredictorsHaveTheStatedCovariances() {
        // The block lists its members in another order than that in which they are built.
        Dataset data = Generator.simulate(scenario("""
                design: {N: 6000, T: 1}
                covariates: {x: {level: participants, simulate: "bernoulli(0.5)"}}
                parameters:
                  a: {fixed: 0, participants: {sd: 2}}
                  b: {fixed: 0, participants: {sd: 1, predictors: 3 * x}}
                  c: {fixed: 0, participants: {sd: 0.5}}
                  d: {fixed: 0, participants: {sd: 1, predictors: 0.5 * a}}
                between: [y1 = a, y2 = b, y3 = c, y4 = d]
                within: y[1:4] ~ normal(0, 0.001)
                correlations: {participants: [c, a, b], prior: lkj(1), truth: [0.6, -0.4, 0.3]}
                """), random());
        assertMean(0.6 * 0.5 * 2, 6000, i -> data.response(i, 0, 2) * data.response(i, 0, 0));
        assertMean(-0.4 * 0.5, 6000, i -> data.response(i, 0, 2) * (data.response(i, 0, 1) - 1.5));
        assertMean(0.3 * 2, 6000, i -> data.response(i, 0, 0) * (data.response(i, 0, 1) - 1.5));
        assertMean(0.25, 6000, i -> Math.pow(data.response(i, 0, 2), 2));
        assertMean(1, 6000, i -> Math.pow(data.response(i, 0, 1) - 3 * data.covariate(i, 0, 0), 2));
        assertMean(0.5 * 4, 6000, i -> data.response(i, 0, 0) * data.response(i, 0, 3));
    }

    @Test
    void timepointsSameOccasionEffectsAndResidualCorrelationsHaveTheStatedCovariances() {
        Dataset data = Generator.simulate(scenario("""
                design: {N: 2, T: 5000}
                covariates: {w: {level: timepoints, simulate: "normal(0, 1)"}}
                parameters:
                  day: {fixed: 0, timepoints: {prior: "half_normal(0, 1)", truth: 1.2, predictors: 0.5 * w}}
                between: y4 = day
                within:
                  - y1 ~ normal(0.7 * y3, 1)
                  - y2 ~ normal(0.4 * lag(y3, 2), 3)
                  - y3 ~ normal(0, 2)
                  - y4 ~ normal(0, 1)
                correlations: {within: [y3, y2, y1], prior: lkj(1), truth: [0.5, 0, -0.3]}
                """), random());
        assertMean(1.44 + 0.25, 5000, t -> data.response(0, t, 3) * data.response(1, t, 3));
        assertMean(0.5, 5000, t -> data.response(0, t, 3) * data.covariate(1, t, 0));
        assertMean(0.7 * 4, 5000, t -> data.response(0, t, 0) * data.response(0, t, 2));
        assertMean(0.5 * 2 * 3, 5000, t -> data.response(0, t, 1) * data.response(0, t, 2));
        assertMean(0.7 * 3 - 0.3 * 3, 5000, t -> data.response(0, t, 0) * data.response(0, t, 1));
        assertMean(0.4 * 4, 4998, t -> data.response(0, t + 2, 1) * data.response(0, t, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spectral_radius < 0.6", "abs(phi) < 0.6"})
    void redrawingTruncatesTheDeviationsExceptForCalibration(String rule) {
        Scenario scenario = scenario(
                        AR1.replace("truth: 0.6", "truth: 0.6, participants: {sd: 0.1}") + "redraw_until: " + rule)
                .resized(500, 1);
        double[] kept = Generator.simulateWithTruth(scenario, random()).truth().deviates(Level.PERSON)[1];
        assertTrue(Arrays.stream(kept).allMatch(z -> z < 0));
        assertMean(-Math.sqrt(2 / Math.PI), 500, i -> kept[i]);
        double[] all = Generator.simulateAt(scenario, new double[] {0, 0.6, 1}, random())
                .truth()
                .deviates(Level.PERSON)[1];
        assertMean(0, 500, i -> all[i]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.6 | redraw_until: phi < 0.5 | line 10: with N=2,T=400, none of 10000 draws of a participant met 'phi < 0.5'
            3 | title: explosive | If the series explodes
            0.6 | correlations: [{within: [y1, eta], value: 0.9}, {within: [y1, e], value: 0.9}] | do not form a positive definite matrix
            """)
    void impossibleSimulationEndsWithAMessage(String phi, String line, String reason) {
        String source = AR1.replace("truth: 0.6", "truth: " + phi) + line;
        Scenario scenario = scenario(
                        line.contains("[y1, e]")
                                ? source.replace("within:\n", "within:\n  - e ~ normal(0, 1)\n")
                                : source)
                .resized(2, 400);
        String message = assertThrows(InputException.class, () -> Generator.simulate(scenario, random()))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void datasetBeyondTheHeapIsRefusedBeforeItIsAllocated() {
        Scenario scenario = scenario(AR1.replace("y1 ~", "y[1:99] ~")).resized(10_000, 1000);
        String message = assertThrows(InputException.class, () -> Generator.simulate(scenario, random()))
                .getMessage();
        assertTrue(message.contains("takes 7553 MB"), message);
    }

    @Test
    void missingSharesAreExactAndSpreadEvenly() {
        Dataset data = bundled("factor-ar1", Map.of("N", 40.0, "T", 50.0, "missing", 0.25, "missing_items", 0.1));
        int[] blanks = IntStream.range(0, 2000)
                .map(row -> (int) IntStream.range(0, 3)
                        .filter(u -> Double.isNaN(data.response(row / 50, row % 50, u)))
                        .count())
                .toArray();
        assertEquals(500 * 3 + 450, Arrays.stream(blanks).sum());
        assertMean(0.25, 1000, row -> blanks[row] == 3 ? 1 : 0);
        assertMean(0.25 + 0.75 * 0.1, 1000, row -> Double.isNaN(data.response(20 + row / 50, row % 50, 2)) ? 1 : 0);
    }

    /** The formulas here are those of Section 4.1, with the order in which the stream is used. Stored studies rely on it. */
    @Test
    void ar1IsExactlyTheseStrictOperationsOnTheStream() {
        Dataset data = bundled("ar1", Map.of("N", 2.0, "T", 3.0));
        UniformRandomProvider random = random();
        DoubleSupplier z = () -> StrictMath.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
                * StrictMath.cos(2 * Math.PI * random.nextDouble());
        for (int person = 0; person < 2; person++) {
            double nu = 2 + 0.5 * z.getAsDouble();
            double phi = StrictMath.tanh(0.6 + 0.1 * z.getAsDouble());
            double sigma = StrictMath.exp(0.8 + 0.1 * z.getAsDouble());
            double psi = StrictMath.exp(0.5 + 0.1 * z.getAsDouble());
            double eta = 0;
            for (int t = 0; t < 3; t++) {
                double error = sigma * z.getAsDouble();
                eta = phi * eta + (t == 0 ? 1 : psi) * z.getAsDouble();
                assertEquals(nu + (eta + error), data.response(person, t, 0));
            }
        }
    }

    private static Dataset bundled(String name, Map<String, Double> fixed) {
        Experiment experiment = Experiment.load(name);
        return Generator.simulate(
                experiment.scenario(experiment.conditions(fixed).get(0)), random());
    }
}
