package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesStartTest {
    private static final String MODEL = """
    design: {N: %d, T: %d, missing_items: %s}
    parameters:
      nu: {prior: flat, truth: 1, participants: {sd: 0.5}}
      a: {prior: flat, truth: 0.4, participants: {sd: 0.03}}
      b: {prior: flat, truth: 0.2}
      s: {prior: on_variance(flat), truth: 0.7}
    between: [y1 = nu]
    correlations: [%s]
    within:
      - %s
    """;
    private static final String AR1 = "y1 ~ normal(a * lag(y1) + b, s)";

    private static final String NETWORK = """
    design: {N: 1, T: 2, K: %d}
    parameters:
      phi[u, k] for u in 1:K, k in 1:K: {prior: flat, truth: "%s"}
    within:
      - y[u] ~ normal(sum(phi[u, k] * lag(y[k]) for k in 1:K), 1) for u in 1:K
    """;
    private static final String STATIONARY = "initial: stationary";
    private static final String COVARIATE = "covariates: {x: {level: within, known: true, simulate: 'normal(4, 1)'}}";

    /** @param start the descriptor's further lines */
    private static Scenario scenario(
            int people, int occasions, double missing, String equations, String correlated, String start) {
        String block = correlated.isEmpty() ? "" : "{within: [" + correlated + "], prior: lkj(1), truth: 0.4}";
        return Descriptors.scenario(
                MODEL.formatted(people, occasions, missing, block, equations.replace("; ", "\n  - ")) + start);
    }

    private static Model model(String equations, String start) {
        return scenario(1, 1, 0, equations, "", start).model();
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
        for (String start : List.of("", STATIONARY)) {
            Scenario scenario = scenario(3, 9, 0.3, equations, correlated, start);
            Model model = scenario.model();
            Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.SPLIT_MIX_64.create(1L));
            Dataset data = withBreak(simulated.data(), 5);
            assertLikelihood(
                    model,
                    data,
                    simulated.truth(),
                    person -> DenseNormal.stationary(model, data, simulated.truth(), person));
        }
    }

    /** Both the readable filter and the generated one give each participant the expected log likelihood. */
    private static void assertLikelihood(Model model, Dataset data, Point point, IntToDoubleFunction expected) {
        double[] generated =
                Posterior.marginal(Problem.of(model, data)).likelihood().at(point);
        for (int person = 0; person < data.participants(); person++) {
            double exact = expected.applyAsDouble(person);
            assertEquals(exact, new StateSpace(model, data, point).logLikelihood(person), 1e-8);
            assertEquals(exact, generated[person], 1e-8);
        }
    }

    /** The point with nu = 0, a = 0.4, b = 0.2 and s = 0.7. */
    private static Point point(Model model, int people, int occasions) {
        Point point = Point.filled(model, people, occasions, 0);
        System.arraycopy(new double[] {0, 0.4, 0.2, 0.7}, 0, point.parameters(), 0, 4);
        return point;
    }

    /** Adds y(t) = 0.4 y(t − 1) + 0.2 + 0.7 e(t) to a dense normal, from a first value with this mean and SD. */
    private static double ar1(double mean, double sd, double[] responses) {
        DenseNormal normal = new DenseNormal(responses.length);
        double[] weights = new double[responses.length];
        for (int t = 0; t < responses.length; t++) {
            Arrays.setAll(weights, k -> 0.4 * weights[k]);
            weights[t] = t == 0 ? sd : 0.7;
            mean = t == 0 ? mean : 0.4 * mean + 0.2;
            normal.add(responses[t] - mean, weights);
        }
        return normal.logDensity();
    }

    /** The people miss different occasions, the first ones of each series too, so that every shortcut of the filter has some. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    ''                                               | running | running
    initial: ['y1 ~ normal(1, 2)']                   | stated  | running
    initial: ['y1 ~ normal(1, 2)']; restart: initial | stated  | stated
    initial: zero                                    | zero    | running
    initial: zero; restart: initial                  | zero    | zero
    """)
    void aSeriesHasBeenRunningThroughABreakUnlessItRestartsAsItStarted(String lines, String first, String second) {
        Map<String, double[]> moments = Map.of(
                "running", new double[] {0.2 / 0.6, 0.7 / Math.sqrt(0.84)},
                "stated", new double[] {1, 2},
                "zero", new double[] {0.2, 0.7});
        Random random = new Random(1);
        double[] y = random.doubles(40 * 8)
                .map(u -> u < 0.3 ? Double.NaN : random.nextGaussian())
                .toArray();
        Dataset data = withBreak(new Dataset(40, 8, new double[][] {y}, new double[0][], new BitSet()), 4);
        Model model = model(AR1, lines.replace("; ", "\n"));
        double[] start = Objects.requireNonNull(moments.get(first));
        double[] restart = Objects.requireNonNull(moments.get(second));
        assertLikelihood(
                model,
                data,
                point(model, 40, 8),
                person -> ar1(start[0], start[1], Arrays.copyOfRange(y, 8 * person, 8 * person + 4))
                        + ar1(restart[0], restart[1], Arrays.copyOfRange(y, 8 * person + 4, 8 * person + 8)));
    }

    @Test
    void aVariableThatInitialLeavesOutHasBeenRunningUnlessItSaysZero() {
        String equations = AR1 + "; y2 ~ normal(a * lag(y2) + b, s)";
        double[][] y = {{0.3, -1, 0.5}, {1, 2, 0.1}};
        Dataset data = new Dataset(1, 3, y, new double[0][], new BitSet());
        Model running = model(equations, "initial: ['y1 ~ normal(1, 2)']");
        assertLikelihood(
                running,
                data,
                point(running, 1, 3),
                person -> ar1(1, 2, y[0]) + ar1(0.2 / 0.6, 0.7 / Math.sqrt(0.84), y[1]));
        Model zero = model(equations, "initial: ['y1 ~ normal(1, 2)', zero]");
        assertLikelihood(zero, data, point(zero, 1, 3), person -> ar1(1, 2, y[0]) + ar1(0.2, 0.7, y[1]));
    }

    /**
     * The covariate's history is estimated from 1, 2, 4, 5, 3, which are the values before the last response. Their mean is 3
     * and their variance 2.5, and the squared differences average 2.5, which gives an autocorrelation of 0.5.
     */
    @ParameterizedTest
    @CsvSource({"0.4, 0, ''", "0.4, 0.2, ''", "0, 0, ''", "0.4, 0.2, 'initial: stationary'"})
    void aKnownCovariateHasAPastThatIsPredictedFromItsValues(double first, double second, String start) {
        double[] x = {1, 2, 4, 5, 3, 7};
        double[] y = {1, 2.5, Double.NaN, 3, 2, 4};
        Model model = model(
                "y1 ~ normal(%s * lag(y1) + %s * lag(y1, 2) + b * x + a * lag(x), s)".formatted(first, second),
                COVARIATE + "\n" + start);
        int past = 80;
        int steps = past + y.length;
        // Each value is its mean, followed by its weights on the innovations of y and then on those of x.
        double[][] xs = new double[steps][1 + 2 * steps];
        double[][] ys = new double[steps][1 + 2 * steps];
        for (int t = steps - 1; t >= 0; t--) {
            for (int k = 0; t < past && k <= 2 * steps; k++) {
                xs[t][k] = 0.5 * xs[t + 1][k];
            }
            xs[t][0] += t < past ? 0.5 * 3 : x[t - past];
            xs[t][1 + steps + t] = t < past ? Math.sqrt(2.5 * 0.75) : 0;
        }
        DenseNormal normal = new DenseNormal(2 * steps);
        for (int t = 2; t < steps; t++) {
            for (int k = 0; k <= 2 * steps; k++) {
                ys[t][k] = first * ys[t - 1][k] + second * ys[t - 2][k] + 0.2 * xs[t][k] + 0.4 * xs[t - 1][k];
            }
            ys[t][1 + t] = 0.7;
            if (t >= past) {
                normal.add(y[t - past] - ys[t][0], Arrays.copyOfRange(ys[t], 1, 1 + 2 * steps));
            }
        }
        Dataset data = ComputedCovariates.addTo(
                new Dataset(1, 6, new double[][] {y}, new double[][] {x}, new BitSet()), model);
        assertLikelihood(model, data, point(model, 1, 6), person -> normal.logDensity());
    }

    @Test
    void aTrendAndACycleContinueBeforeTheStartAndThroughABreak() {
        Model model = model("y1 ~ normal(a * lag(y1) + b * t + 3 * sin(2 * pi * t / 7), s)", "");
        double[] y = new Random(1).doubles(9).toArray();
        double[] deviations = new double[y.length];
        double path = 0;
        for (int t = -100; t <= y.length; t++) {
            path = 0.4 * path + 0.2 * t + 3 * Math.sin(2 * Math.PI * t / 7);
            if (t >= 1) {
                deviations[t - 1] = y[t - 1] - path + 0.2 / 0.6;
            }
        }
        Dataset data = ComputedCovariates.addTo(
                withBreak(new Dataset(1, 9, new double[][] {y}, new double[0][], new BitSet()), 5), model);
        double sd = 0.7 / Math.sqrt(0.84);
        assertLikelihood(
                model,
                data,
                point(model, 1, 9),
                person -> ar1(0.2 / 0.6, sd, Arrays.copyOf(deviations, 5))
                        + ar1(0.2 / 0.6, sd, Arrays.copyOfRange(deviations, 5, 9)));
    }

    /** Before the start, b has its mean of 0.2 and its SD of 0.5, whatever it is on the first occasion. */
    @Test
    void timepointEffectsBeforeTheStartAreNewDraws() {
        Model model = Descriptors.scenario(MODEL.replace("truth: 0.2}", "truth: 0.2, timepoints: {sd: 0.5}}")
                        .formatted(1, 1, 0, "", AR1))
                .model();
        Point point = point(model, 1, 1);
        point.deviates(Level.TIME)[0][0] = 2;
        double[] y = {0.9};
        assertLikelihood(
                model,
                new Dataset(1, 1, new double[][] {y}, new double[0][], new BitSet()),
                point,
                person -> ar1(1.2 + 0.4 * 0.2 / 0.6, Math.sqrt(0.49 + 0.16 * (0.49 + 0.25) / 0.84), y));
    }

    @Test
    void theDensityIsFiniteAndSmoothThroughAUnitRoot() {
        Model model = model(
                "y1 ~ normal(f, s); y2 ~ normal(b * lag(f) + a * lag(y2), 1); f ~ normal(a * lag(f) + b * lag(y2), 1)",
                "");
        Dataset data =
                new Dataset(1, 3, new double[][] {{0.5, 1, 2}, {1, Double.NaN, 0}}, new double[0][], new BitSet());
        Point point = point(model, 1, 3);
        var likelihood = Posterior.marginal(Problem.of(model, data)).likelihood();
        DoubleUnaryOperator at = a -> {
            point.parameters()[1] = a;
            return likelihood.at(point)[0];
        };
        // The largest eigenvalue is a + 0.2. The stationary density would fall to zero at a = 0.8.
        for (double a = 0.7; a < 0.9; a += 0.001) {
            assertEquals(at.applyAsDouble(a), at.applyAsDouble(a + 0.001), 0.15, "a = " + a);
        }
        for (double a : new double[] {-10, -1.5, 1.5, 3, 10}) {
            assertEquals(at.applyAsDouble(a), new StateSpace(model, data, point).logLikelihood(0), 1e-3, "a = " + a);
        }
    }

    /** A step of the walk has the mean 0.6 and the SD 0.7, and the responses have a mean square of 7.5. */
    @Test
    void aRandomWalkStartsAtThePersonsMeanAndRestartsAnywhere() {
        Model model = model("y1 ~ normal(lag(y1) + a + b, s)", "");
        Dataset data = ComputedCovariates.addTo(
                withBreak(new Dataset(1, 4, new double[][] {{1, 2, 4, 3}}, new double[0][], new BitSet()), 2), model);
        NormalDistribution step = new NormalDistribution(0.6, 0.7);
        assertLikelihood(
                model,
                data,
                point(model, 1, 4),
                person -> 2 * step.logDensity(1)
                        + new NormalDistribution(0.6, Math.sqrt(0.49 + 7.5)).logDensity(4)
                        + step.logDensity(-1));
    }

    /** Each variable has the autoregression 0.5 and no other path, so its abridged run-in spans nine occasions. */
    @Test
    void aLargeNetworkHasAnAbridgedRunInOnlyBeforeALongFirstSeries() {
        Scenario scenario =
                Descriptors.scenario(NETWORK.formatted(6, "0.5 * (u == k)")).resized(1, 50);
        assertEquals((1 - Math.pow(0.25, 9)) / 0.75, firstVariance(scenario, scenario.model()), 1e-12);
        assertEquals(1 / 0.75, firstVariance(scenario, scenario.model().afterBreak()), 1e-9);
        assertEquals(1 / 0.75, firstVariance(scenario, scenario.resized(1, 49).model()), 1e-9);
    }

    /** The stationary variance is that of the innovations times the sum of the squared impulse responses. */
    @ParameterizedTest
    @ValueSource(ints = {7, 48})
    void aSeasonalLagHasItsLongRunVariance(int lag) {
        double[] impulse = new double[3000];
        Arrays.setAll(impulse, t -> t == 0 ? 1 : 0.3 * impulse[t - 1] + (t < lag ? 0 : 0.2 * impulse[t - lag]));
        Scenario scenario = Descriptors.scenario(MODEL.replace("truth: 0.4, participants: {sd: 0.03}", "truth: 0.3")
                .formatted(1, 1, 0, "", "y1 ~ normal(a * lag(y1) + b * lag(y1, " + lag + "), s)"));
        assertEquals(0.49 * StatUtils.sumSq(impulse), firstVariance(scenario, scenario.model()), 1e-9);
    }

    private static double firstVariance(Scenario scenario, Model model) {
        Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.SPLIT_MIX_64.create(1L));
        Expression sd = model.variables().get(0).at(0).sd();
        return new Evaluator(model, simulated.data(), simulated.truth())
                .remembering()
                .value(sd.times(sd), 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"12, ''", "40, 'initial: stationary'", "60, ''"})
    void aNetworkGetsItsStartOrIsRefusedWithTheFigure(int size, String start) {
        String network = NETWORK.formatted(size, 0.05) + start;
        if (size > 12) {
            String message = assertThrows(InputException.class, () -> Descriptors.scenario(network))
                    .getMessage();
            assertTrue(message.contains("products in the formulas of its start; the limit is"), message);
            return;
        }
        // The mean of the variables has the autoregression 0.6, and the other directions have none.
        Scenario scenario = Descriptors.scenario(network);
        assertEquals((size - 1 + 1 / 0.64) / size, firstVariance(scenario, scenario.model()), 1e-8);
    }

    @Test
    void anUnstableParticipantHasNoStationaryDensityEvenIfTheFirstResponseIsMissing() {
        Model model = model(AR1, STATIONARY);
        Point point = Point.filled(model, 1, 3, 1.2);
        for (double first : new double[] {0.5, Double.NaN}) {
            Dataset data = new Dataset(1, 3, new double[][] {{first, 1, 2}}, new double[0][], new BitSet());
            assertEquals(Double.NEGATIVE_INFINITY, new StateSpace(model, data, point).logLikelihood(0));
            assertFalse(Double.isFinite(
                    Posterior.marginal(Problem.of(model, data)).likelihood().at(point)[0]));
        }
    }

    /** The mean is 0.2 / 0.6 and the variance 0.49 / 0.84, but for the small spread of a. Errors are 4 standard errors. */
    @ParameterizedTest
    @ValueSource(strings = {"", STATIONARY})
    void simulatedSeriesBeginWithTheStationaryMoments(String start) {
        int people = 4000;
        double[] states = Generator.simulateWithTruth(
                        scenario(people, 1, 0, AR1, "", start), RandomSource.SPLIT_MIX_64.create(2L))
                .truth()
                .states()[0];
        double variance = 0.49 / 0.84;
        assertEquals(0.2 / 0.6, StatUtils.mean(states), 4 * Math.sqrt(variance / people));
        assertEquals(variance, StatUtils.variance(states), 4 * variance * Math.sqrt(2.0 / people));
    }

    @Test
    void stansRandomStartIsNarrowedUntilEveryoneIsStable() {
        Scenario scenario =
                Descriptors.scenario(MODEL.replace("sd: 0.03", "sd: 1").formatted(100, 3, 0, "", AR1) + STATIONARY);
        Dataset data = Generator.simulate(scenario, RandomSource.SPLIT_MIX_64.create(3L));
        ModelDensity density =
                Posterior.marginal(Problem.of(scenario.model(), data)).density();
        double[] start = density.start(RandomSource.SPLIT_MIX_64.create(4L));
        assertTrue(Double.isFinite(density.evaluate(start, new double[start.length])));
    }

    @Test
    void aRandomWalkHasNoStationaryStart() {
        String message = assertThrows(InputException.class, () -> model("y1 ~ normal(lag(y1) + a + b, s)", STATIONARY))
                .getMessage();
        assertTrue(message.startsWith("test.yaml, line 11: the process has a unit root"), message);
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
