package org.dsembench.harness.tools.fit.advice;

import java.util.Arrays;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.dsembench.samplers.model.Dataset;

/**
 * A quick maximum-likelihood fit to one indicator: a normal mean for each person, plus an AR(1) state that is alike for
 * all people, plus perhaps an error. The responses are standardised first.
 */
final class PooledAutoregression {
    /** Only as many people are used as have about this many occasions, which keeps a fit under a second. */
    private static final int MAX_OCCASIONS = 50_000;

    /** Fewer people than this say too little of the variance of their means. */
    private static final int MIN_PEOPLE = 5;

    private static final int MAX_ITERATIONS = 300;
    private static final double LOG_LIKELIHOOD_TOLERANCE = 1e-4;
    private static final double FIRST_STEP = 0.4;

    /**
     * The distribution of the state on the first occasions of a series. Its SD is {@code sd} plus {@code innovationSds}
     * times the innovations' SD.
     *
     * @param occasions how many occasions follow it; with none, the process has been running
     * @param afterBreaks whether it holds after each break too
     * @param commonMean the mean of everyone's first responses, or NaN if they vary around each person's own mean
     */
    record Start(int occasions, boolean afterBreaks, double commonMean, double sd, double innovationSds) {
        static final Start RUNNING = new Start(0, false, Double.NaN, 0, 0);
    }

    /** @param shareBetween the variance of the people's means, as a share of that of all responses; NaN for few people */
    record Estimate(double autoregression, double shareBetween, double logLikelihood) {}

    private final Dataset data;
    private final double[][] series;
    private final double mean;
    private final double sd;
    private final boolean hasError;

    PooledAutoregression(Dataset data, int indicator, boolean hasError) {
        this.data = data;
        this.hasError = hasError;
        SummaryStatistics all = new SummaryStatistics();
        new Responses(data, indicator)
                .byPerson()
                .flatMapToDouble(Arrays::stream)
                .forEach(all::addValue);
        mean = all.getMean();
        sd = all.getStandardDeviation();
        series = new double[Math.min(data.participants(), 1 + MAX_OCCASIONS / data.occasions())][];
        for (int k = 0; k < series.length; k++) {
            int person = (int) ((long) k * data.participants() / series.length);
            series[k] = new double[data.length(person)];
            Arrays.setAll(series[k], t -> (data.response(person, t, indicator) - mean) / sd);
        }
    }

    /** The unknowns are atanh(φ), and the SDs of the innovations, the people's means and the errors, of either sign. */
    Estimate fit(Start start) {
        double[] guess = Arrays.copyOf(new double[] {0.5, 0.5, 0.5, 0.4}, hasError ? 4 : 3);
        PointValuePair best = new SimplexOptimizer(new SimpleValueChecker(0, LOG_LIKELIHOOD_TOLERANCE, MAX_ITERATIONS))
                .optimize(
                        new ObjectiveFunction(unknowns -> logLikelihood(unknowns, start)),
                        GoalType.MAXIMIZE,
                        new InitialGuess(guess),
                        new NelderMeadSimplex(guess.length, FIRST_STEP),
                        MaxEval.unlimited());
        return new Estimate(
                Math.tanh(best.getPoint()[0]),
                series.length < MIN_PEOPLE ? Double.NaN : Math.min(1, Math.pow(best.getPoint()[2], 2)),
                best.getValue());
    }

    /**
     * Runs a Kalman filter on the responses and on a series of ones. With their prediction errors v and u and the error
     * variances f, integrating out a person's mean, which has the variance τ², gives −2 log L = Σ log f + Σ v²/f − τ² (Σ
     * uv/f)² / (1 + τ² Σ u²/f) + log(1 + τ² Σ u²/f).
     */
    private double logLikelihood(double[] unknowns, Start start) {
        double phi = Math.tanh(unknowns[0]);
        double innovationVariance = unknowns[1] * unknowns[1];
        double tauSquared = unknowns[2] * unknowns[2];
        double errorVariance = hasError ? unknowns[3] * unknowns[3] : 0;
        double firstVariance = Math.pow(start.sd() / sd + start.innovationSds() * Math.abs(unknowns[1]), 2);
        boolean hasCommonMean = !Double.isNaN(start.commonMean());
        double deviance = 0;
        for (double[] responses : series) {
            double stateOfResponses = 0;
            double stateOfOnes = 0;
            double variance = 0;
            double uu = 0;
            double uv = 0;
            for (int t = 0; t < responses.length; t++) {
                if (data.position(t) < start.occasions() && (start.afterBreaks() || !data.followsBreak(t))) {
                    stateOfResponses = hasCommonMean ? (start.commonMean() - mean) / sd : 0;
                    stateOfOnes = hasCommonMean ? 1 : 0;
                    variance = firstVariance;
                } else if (data.position(t) == 0) {
                    stateOfResponses = 0;
                    stateOfOnes = 0;
                    variance = innovationVariance / (1 - phi * phi);
                } else {
                    stateOfResponses *= phi;
                    stateOfOnes *= phi;
                    variance = phi * phi * variance + innovationVariance;
                }
                if (!Double.isNaN(responses[t])) {
                    double f = variance + errorVariance;
                    double v = responses[t] - stateOfResponses;
                    double u = 1 - stateOfOnes;
                    deviance += Math.log(f) + v * v / f;
                    uu += u * u / f;
                    uv += u * v / f;
                    stateOfResponses += variance / f * v;
                    stateOfOnes += variance / f * u;
                    variance *= errorVariance / f;
                }
            }
            deviance += Math.log1p(tauSquared * uu) - tauSquared * uv * uv / (1 + tauSquared * uu);
        }
        return Double.isNaN(deviance) ? Double.NEGATIVE_INFINITY : -deviance / 2;
    }
}
