package org.dsembench.harness.tools.power;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Describes a variable as the sum of a mean for each person and an AR(1) around it.
 *
 * @param between the variance of the people's means
 * @param within the stationary variance of the AR(1)
 */
record SeriesMoments(double between, double within, double autocorrelation) {
    /** A share of the variance, or an autocorrelation, that is smaller than this is taken as zero. */
    private static final double NEGLIGIBLE = 0.02;

    private static final double MAX_AUTOCORRELATION = 0.99;
    private static final int ITERATIONS = 20;
    private static final int MAX_EVALUATIONS = 1_000_000;

    /** One observation. Successive times differ by one. */
    record Value(int person, int time, double value) {}

    /**
     * Estimates by the method of moments. Half the mean squared difference of successive values is w(1 − ρ), and the
     * pooled variance around people's own means is w times one minus the mean correlation of a person's pairs of values.
     *
     * @param values ordered by person and then by time
     */
    static SeriesMoments of(List<Value> values) {
        double total = StatUtils.populationVariance(
                values.stream().mapToDouble(Value::value).toArray());
        List<double[]> people = values.stream().collect(Collectors.groupingBy(Value::person)).values().stream()
                .map(own -> own.stream().mapToDouble(Value::value).toArray())
                .toList();
        double pooled = people.stream()
                        .mapToDouble(own -> own.length * StatUtils.populationVariance(own))
                        .sum()
                / Math.max(1, values.size() - people.size());
        if (pooled <= 1e-12 * total) {
            return new SeriesMoments(total, 0, 0);
        }
        double successive = IntStream.range(1, values.size())
                .filter(k -> values.get(k).person() == values.get(k - 1).person()
                        && values.get(k).time() == values.get(k - 1).time() + 1)
                .mapToDouble(k ->
                        Math.pow(values.get(k).value() - values.get(k - 1).value(), 2) / 2)
                .average()
                .orElse(pooled);
        int length = Math.max(2, values.size() / people.size());
        double within = Math.min(total, pooled);
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            within = Math.min(total, pooled / (1 - meanCorrelation(bounded(1 - successive / within), length)));
        }
        return withoutNegligible(people.size() == 1 ? 0 : total - within, total, 1 - successive / within);
    }

    boolean isIndependent() {
        return between == 0 && autocorrelation == 0;
    }

    /** The moments of a standard normal variable whose events of exceeding a threshold have these moments. */
    SeriesMoments ofLatentNormal(double threshold) {
        double shared = latentCorrelation(between, threshold);
        if (within == 0 || shared == 1) {
            return new SeriesMoments(1, 0, 0);
        }
        double successive = latentCorrelation(between + within * autocorrelation, threshold);
        return withoutNegligible(shared, 1, (successive - shared) / (1 - shared));
    }

    /**
     * The correlation r of two standard normals whose events of exceeding z have a given covariance. By Plackett's
     * identity, that is the integral of exp(−z² / (1 + sin θ)) / 2π over θ from 0 to arcsin r.
     */
    private static double latentCorrelation(double covariance, double threshold) {
        UnivariateFunction excess = angle -> angle
                        * new SimpsonIntegrator()
                                .integrate(
                                        MAX_EVALUATIONS,
                                        part -> Math.exp(-threshold * threshold / (1 + Math.sin(part * angle))),
                                        0,
                                        1)
                        / (2 * Math.PI)
                - covariance;
        double lowest = Math.asin(-MAX_AUTOCORRELATION);
        if (excess.value(Math.PI / 2) <= 0) {
            return 1;
        }
        return Math.sin(excess.value(lowest) >= 0 ? lowest : UnivariateSolverUtils.solve(excess, lowest, Math.PI / 2));
    }

    private static SeriesMoments withoutNegligible(double between, double total, double autocorrelation) {
        double kept = between < NEGLIGIBLE * total ? 0 : between;
        return new SeriesMoments(
                kept, total - kept, Math.abs(autocorrelation) < NEGLIGIBLE ? 0 : bounded(autocorrelation));
    }

    private static double bounded(double autocorrelation) {
        return Math.max(-MAX_AUTOCORRELATION, Math.min(MAX_AUTOCORRELATION, autocorrelation));
    }

    /** The mean correlation of the pairs among successive values of an AR(1). */
    private static double meanCorrelation(double autocorrelation, int length) {
        return IntStream.range(1, length)
                        .mapToDouble(lag -> (length - lag) * Math.pow(autocorrelation, lag))
                        .sum()
                / (length * (length - 1.0) / 2);
    }
}
