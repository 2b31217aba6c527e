package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationaryStartTest {
    private static final String MODEL = """
    design: {N: %d, T: %d, missing_items: %s}
    parameters:
      nu: {prior: flat, truth: 1, participants: {sd: 0.5}}
      a: {prior: flat, truth: 0.4, participants: {sd: 0.03}}
      b: {prior: flat, truth: 0.2}
      s: {prior: on_variance(flat), truth: 0.7}
    between: [y1 = nu]
    initial: stationary
    correlations: [%s]
    within:
      - %s
    """;
    private static final String AR1 = "y1 ~ normal(a * lag(y1) + b, s)";

    private static Scenario scenario(int people, int occasions, double missing, String equations, String correlated) {
        String block = correlated.isEmpty() ? "" : "{within: [" + correlated + "], prior: lkj(1), truth: 0.4}";
        return Descriptors.scenario(
                MODEL.formatted(people, occasions, missing, block, equations.replace("; ", "\n  - ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    y1 ~ normal(a * lag(y1) + b, s)                                                                         | ''
    y1 ~ normal(eta, s); eta ~ normal(1 + a * lag(eta) - b * lag(eta, 3), 1)                                | ''
    y1 ~ normal(lag(y1) - (a + b) * lag(y1, 2), s)                                                          | ''
    y1 ~ normal(a * lag(y1) - b * lag(y2), s); y2 ~ normal(b + b * lag(y1) + a * lag(y2), 1)                | y1, y2
    y1 ~ normal(f + b * lag(f), s); y2 ~ normal(b * y1 + a * lag(y2, 2), 1); f ~ normal(a * lag(f) + b * lag(y2), 1) | y1, f
    y1 = a * lag(y1) + e + b * lag(e); e ~ normal(0, s)                                                     | ''
    y1 ~ normal(u + w, s); u = lag(f); w = b * lag(f); f ~ normal(a * u, 1)                                 | ''
    y1 ~ normal(a * lag(y2), s); y2 ~ normal(b, 1)                                                          | y1, y2
    """)
    void likelihoodEqualsThatOfASeriesThatBeganLongAgo(String equations, String correlated) {
        Scenario scenario = scenario(3, 9, 0.3, equations, correlated);
        Model model = scenario.model();
        Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.SPLIT_MIX_64.create(1L));
        Dataset data = withBreak(simulated.data(), 5);
        double[] generated =
                Posterior.marginal(Problem.of(model, data)).likelihood().at(simulated.truth());
        for (int person = 0; person < data.participants(); person++) {
            double exact = DenseNormal.stationary(model, data, simulated.truth(), person);
            assertEquals(exact, new StateSpace(model, data, simulated.truth()).logLikelihood(person), 1e-9);
            assertEquals(exact, generated[person], 1e-9);
        }
    }

    @Test
    void anUnstableParticipantHasNoDensityEvenIfTheFirstResponseIsMissing() {
        Model model = scenario(1, 3, 0, AR1, "").model();
        Point point = Point.filled(model, 1, 3, 1.2);
        for (double first : new double[] {0.5, Double.NaN}) {
            Dataset data = new Dataset(1, 3, new double[][] {{first, 1, 2}}, new double[0][], new BitSet());
            assertEquals(Double.NEGATIVE_INFINITY, new StateSpace(model, data, point).logLikelihood(0));
            assertFalse(Double.isFinite(
                    Posterior.marginal(Problem.of(model, data)).likelihood().at(point)[0]));
        }
    }

    /** The mean is 0.2 / 0.6 and the variance 0.49 / 0.84, but for the small spread of a. Errors are 4 standard errors. */
    @Test
    void simulatedSeriesBeginWithTheStationaryMoments() {
        int people = 4000;
        double[] states = Generator.simulateWithTruth(
                        scenario(people, 1, 0, AR1, ""), RandomSource.SPLIT_MIX_64.create(2L))
                .truth()
                .states()[0];
        double variance = 0.49 / 0.84;
        assertEquals(0.2 / 0.6, StatUtils.mean(states), 4 * Math.sqrt(variance / people));
        assertEquals(variance, StatUtils.variance(states), 4 * variance * Math.sqrt(2.0 / people));
    }

    @Test
    void stansRandomStartIsNarrowedUntilEveryoneIsStable() {
        Scenario scenario =
                Descriptors.scenario(MODEL.replace("sd: 0.03", "sd: 1").formatted(100, 3, 0, "", AR1));
        Dataset data = Generator.simulate(scenario, RandomSource.SPLIT_MIX_64.create(3L));
        ModelDensity density =
                Posterior.marginal(Problem.of(scenario.model(), data)).density();
        double[] start = density.start(RandomSource.SPLIT_MIX_64.create(4L));
        assertTrue(Double.isFinite(density.evaluate(start, new double[start.length])));
    }

    @Test
    void aRandomWalkIsRefused() {
        String message = assertThrows(
                        InputException.class, () -> scenario(2, 2, 0, "y1 ~ normal(lag(y1) + a + b, s)", ""))
                .getMessage();
        assertTrue(message.startsWith("test.yaml, line 8: the process has a unit root"), message);
    }

    private static Dataset withBreak(Dataset data, int occasion) {
        double[][] responses = new double[data.indicators()][data.units(Level.WITHIN)];
        for (int u = 0; u < responses.length; u++) {
            int indicator = u;
            Arrays.setAll(
                    responses[u], cell -> data.response(cell / data.occasions(), cell % data.occasions(), indicator));
        }
        BitSet breaks = new BitSet();
        breaks.set(occasion);
        return new Dataset(data.participants(), data.occasions(), responses, new double[0][], breaks);
    }
}
