package org.dsembench.harness.tools.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.samplers.predictive.IntegratedLikelihood;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are closed forms and quadratures that use none of the program's code. */
class PersonLikelihoodTest {
    private static final int PEOPLE = 8;
    private static final int DRAWS = 200;

    private final Random random = new Random(1);

    /** A mean and a correlated autoregression near one, where each person's mean has a funnel. The start is N(0, 3²). */
    static final String NEAR_UNIT_ROOT = """
        parameters:
          mu, phi: {participants: true}
        between: [y1 = mu]
        within: ["y1 ~ normal(phi * lag(y1), 1)"]
        initial: ["y1 ~ normal(0, 3)"]
        correlations: [{participants: [mu, phi]}]
        """;

    /** The log-likelihood of {@link #NEAR_UNIT_ROOT}. The mean is integrated exactly, and the autoregression on a grid. */
    static double quadrature(double[] y, double mu, double tauMu, double phi, double tauPhi, double correlation) {
        double step = 0.05;
        double sum = 0;
        for (double z = -6; z <= 6; z += step) {
            double own = phi + tauPhi * z;
            double mean = mu + tauMu * correlation * z;
            double variance = tauMu * tauMu * (1 - correlation * correlation);
            double squares = y[0] * y[0] / 9 + mean * mean / variance;
            double products = y[0] / 9 + mean / variance;
            double precision = 1.0 / 9 + 1 / variance + (y.length - 1) * (1 - own) * (1 - own);
            for (int t = 1; t < y.length; t++) {
                squares += (y[t] - own * y[t - 1]) * (y[t] - own * y[t - 1]);
                products += (1 - own) * (y[t] - own * y[t - 1]);
            }
            sum += step
                    * Math.exp(-(z * z + squares - products * products / precision) / 2)
                    / Math.sqrt(9 * variance * precision);
        }
        return Math.log(sum) - (y.length + 1) / 2.0 * Math.log(2 * Math.PI);
    }

    static double[] series(Random random, int length, double phi) {
        double mean = 3 * random.nextGaussian();
        double own = phi + 0.06 * random.nextGaussian();
        double[] y = new double[length];
        Arrays.setAll(
                y, t -> mean + (t == 0 ? 3 * random.nextGaussian() : own * (y[t - 1] - mean) + random.nextGaussian()));
        return y;
    }

    @Test
    void nearAUnitRootTheReciprocalIsUnbiased() {
        double[][] y = IntStream.range(0, PEOPLE)
                .mapToObj(person -> series(random, 30, 0.9))
                .toArray(double[][]::new);
        int draws = 10 * DRAWS;
        double[] phi = random.doubles(draws, 0.88, 0.92).toArray();
        Map<String, IntToDoubleFunction> values = constants(Map.of("tau_mu", 3.0, "tau_phi", 0.06, "cor_mu_phi", 0.4));
        values.put("phi", draw -> phi[draw]);
        double[] actual =
                likelihood(NEAR_UNIT_ROOT, Map.of("y1", y), 1, values, draws).logValues()[0];
        double[] ratios = new double[actual.length];
        Arrays.setAll(ratios, i -> Math.exp(quadrature(y[i % PEOPLE], 0, 3, phi[i / PEOPLE], 0.06, 0.4) - actual[i]));
        // Ordinary importance sampling would be too high by the variance, which is about six standard errors.
        assertEquals(1, StatUtils.mean(ratios), 4 * Math.sqrt(StatUtils.variance(ratios) / ratios.length));
        assertTrue(StatUtils.variance(ratios) < 0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lkj(2)", "inverse_wishart(1, 10)", "inverse_wishart(0, -9)"})
    void eightCorrelatedMeansGiveAMultivariateNormalInTheFilesUnits(String prior) {
        String model = """
            parameters:
              mu[1:8]: {participants: true}
            between: ["y[u] = mu[u] for u in 1:8"]
            within: ["y[u] ~ normal(0, 0.5) for u in 1:8"]
            correlations: [{participants: ["mu[8]", "mu[1:7]"], prior: "%s"}]
            """.formatted(prior);
        Map<String, double[][]> responses = new LinkedHashMap<>();
        Map<String, Double> values = new HashMap<>();
        double[][] covariance = new double[8][8];
        for (int u = 0; u < 8; u++) {
            responses.put("y" + (u + 1), noise(1));
            values.put("tau_mu[" + (u + 1) + "]", 1 + u / 4.0);
            for (int v = 0; v < 8; v++) {
                double correlation = Math.pow(-0.7, Math.abs(u - v));
                values.put("cor_mu" + (u + 1) + "_mu" + (v + 1), correlation);
                covariance[u][v] = correlation * (1 + u / 4.0) * (1 + v / 4.0) + (u == v ? 0.25 : 0);
            }
        }
        MultivariateNormalDistribution normal = new MultivariateNormalDistribution(new double[8], covariance);
        IntegratedLikelihood likelihood = likelihood(model, responses, -10, constants(values), DRAWS);

        // Given the data these effects are normal, so all the noise of the integrals cancels.
        assertEquals(0, likelihood.variance(), 1e-9);
        assertMatches(
                likelihood,
                person -> Math.log(normal.density(responses.values().stream()
                                .mapToDouble(column -> column[person][0])
                                .toArray()))
                        - 8 * Math.log(10));
    }

    @Test
    void aModelledCovariateIsConditionedOn() {
        String model = """
            covariates: {x: {level: within}}
            parameters:
              mu: {participants: true}
              b: {}
            between: [y1 = mu]
            within: ["y1 ~ normal(b * x, 1)"]
            """;
        Map<String, double[][]> responses = new LinkedHashMap<>();
        responses.put("y1", noise(1));
        responses.put("x", noise(1));
        Map<String, Double> values =
                Map.of("b", 0.8, "tau_mu", 2.0, "tau_latent_mean_x", 1.5, "cor_mu_latent_mean_x", 0.5, "sd_x", 1.0);
        double varianceOfX = 1.5 * 1.5 + 1;
        double covariance = 0.5 * 2 * 1.5 + 0.8;
        double variance = 2 * 2 + 0.8 * 0.8 + 1 - covariance * covariance / varianceOfX;
        assertMatches(likelihood(model, responses, 1, constants(values), DRAWS), person -> {
            double residual = responses.get("y1")[person][0]
                    - covariance / varianceOfX * responses.get("x")[person][0];
            return -(residual * residual / variance + Math.log(2 * Math.PI * variance)) / 2;
        });
    }

    @Test
    void anOutcomeThatPredictsAMeanIsIntegratedOutOfTheCovariatesDensity() {
        String model = """
            covariates: {x: {level: within}}
            parameters:
              latent_mean_x: {fixed: 0, participants: {sd: 1, predictors: a * age}}
              a, b: {}
            between: ["age ~ normal(0, 1)"]
            within: ["y1 ~ normal(b * x, 1)"]
            """;
        Map<String, double[][]> responses = new LinkedHashMap<>();
        List.of("y1", "x", "age").forEach(name -> responses.put(name, noise(1)));
        // The covariate is 2 age plus noise with the variance 2, so age given x is N(x / 3, 1 / 3).
        assertMatches(likelihood(model, responses, 1, constants(Map.of("a", 2.0, "sd_x", 1.0)), DRAWS), person -> {
            double residual = responses.get("age")[person][0] - responses.get("x")[person][0] / 3;
            return -(Math.pow(responses.get("y1")[person][0], 2) + 3 * residual * residual - Math.log(3)) / 2
                    - Math.log(2 * Math.PI);
        });
    }

    @Test
    void aModelWithoutEffectsNeedsNoIntegral() {
        double[][] y = noise(3);
        String model = "{parameters: {mu: {}}, between: [y1 = mu], within: ['y1 ~ normal(0, 1)']}";
        IntegratedLikelihood likelihood = likelihood(model, Map.of("y1", y), 1, Map.of(), 1);
        for (int person = 0; person < PEOPLE; person++) {
            assertEquals(
                    -(StatUtils.sumSq(y[person]) + 3 * Math.log(2 * Math.PI)) / 2,
                    likelihood.logValues()[0][person],
                    1e-10);
        }
    }

    /** Each person's mean over the draws lies within four Monte Carlo errors of the expected log-likelihood. */
    private static void assertMatches(IntegratedLikelihood likelihood, IntToDoubleFunction expected) {
        assertTrue(likelihood.variance() < 0.01, "the variance is " + likelihood.variance());
        for (int person = 0; person < PEOPLE; person++) {
            double sum = 0;
            for (int draw = 0; draw < DRAWS; draw++) {
                sum += Math.exp(expected.applyAsDouble(person) - likelihood.logValues()[0][draw * PEOPLE + person]);
            }
            assertEquals(1, sum / DRAWS, 4 * Math.sqrt(likelihood.variance() / DRAWS));
        }
    }

    private double[][] noise(int occasions) {
        return IntStream.range(0, PEOPLE)
                .mapToObj(person -> random.doubles(occasions, -2, 2).toArray())
                .toArray(double[][]::new);
    }

    private static Map<String, IntToDoubleFunction> constants(Map<String, Double> values) {
        Map<String, IntToDoubleFunction> byDraw = new HashMap<>();
        values.forEach((name, value) -> byDraw.put(name, draw -> value));
        return byDraw;
    }

    /** The likelihood along one chain, in which the parameters without a value are zero. */
    private static IntegratedLikelihood likelihood(
            String model,
            Map<String, double[][]> responses,
            double divisor,
            Map<String, IntToDoubleFunction> values,
            int draws) {
        Scenario scenario =
                Experiment.parse("model", "model", model).candidates(Map.of()).get(0);
        Map<String, double[][]> posterior = new HashMap<>();
        scenario.model()
                .reported()
                .forEach(quantity -> posterior.put(quantity.name(), new double[][] {
                    IntStream.range(0, draws)
                            .mapToDouble(values.getOrDefault(quantity.name(), draw -> 0))
                            .toArray()
                }));
        List<FitData.Source> sources = responses.keySet().stream()
                .map(name -> new FitData.Source(name, 0, divisor))
                .toList();
        List<String> ids =
                IntStream.range(0, PEOPLE).mapToObj(Integer::toString).toList();
        return new PersonLikelihood(
                        scenario, new FitData(ids, responses, sources, Map.of(), new BitSet(), Optional.empty()))
                .at(new KeptDraws(1, posterior, Map.of()));
    }
}
