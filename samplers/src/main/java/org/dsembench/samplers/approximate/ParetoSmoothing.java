package org.dsembench.samplers.approximate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Pareto-smoothed importance weights (Vehtari, Simpson, Gelman, Yao and Gabry 2024).
 *
 * @param weights the smoothed weights, which sum to one
 * @param k the shape of the ratios' upper tail. Above 0.7 the weights cannot repair the approximation. It is infinite
 *     where the tail is too short or too steep to fit.
 */
@SuppressWarnings("ArrayRecordComponent")
public record ParetoSmoothing(double[] weights, double k) {
    private static final int SHORTEST_TAIL = 5;

    /** Vehtari et al. shrink k towards one half, as if by ten more draws. */
    private static final double PRIOR_DRAWS = 10;

    private static final double PRIOR_SHAPE = 0.5;

    /** Zhang and Stephens's grid has this many points plus √n, for a tail of n ratios. */
    private static final int GRID_POINTS = 30;

    /** Log ratios that differ by less are equal but for rounding. */
    private static final double ROUNDING = 1e-10;

    /**
     * Replaces the largest ratios by the quantiles of a generalised Pareto distribution. At least one log ratio must be
     * finite.
     */
    public static ParetoSmoothing of(double[] logRatios) {
        double largest = Arrays.stream(logRatios).max().orElseThrow();
        double[] ratios =
                Arrays.stream(logRatios).map(log -> Math.exp(log - largest)).toArray();
        int size = ratios.length;
        int tail = (int) Math.ceil(Math.min(size / 5.0, 3 * Math.sqrt(size)));
        double k = tail < SHORTEST_TAIL ? Double.POSITIVE_INFINITY : smoothTail(ratios, tail);
        double total = Arrays.stream(ratios).sum();
        return new ParetoSmoothing(Arrays.stream(ratios).map(r -> r / total).toArray(), k);
    }

    /** Smooths ratios whose largest is one, in place, and returns k. */
    private static double smoothTail(double[] ratios, int tail) {
        int[] order = IntStream.range(0, ratios.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> ratios[i]))
                .skip(ratios.length - tail - 1L)
                .mapToInt(Integer::intValue)
                .toArray();
        double threshold = ratios[order[0]];
        if (threshold > 1 - ROUNDING) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] excesses = IntStream.rangeClosed(1, tail)
                .mapToDouble(j -> ratios[order[j]] - threshold)
                .toArray();
        double theta = posteriorMeanOfTheta(excesses);
        double shape = shape(theta, excesses);
        double scale = -shape / theta;
        double k = (tail * shape + PRIOR_DRAWS * PRIOR_SHAPE) / (tail + PRIOR_DRAWS);
        if (!Double.isFinite(k)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int j = 1; j <= tail; j++) {
            double quantile = scale * Math.expm1(-k * Math.log1p(-(j - 0.5) / tail)) / k;
            ratios[order[j]] = Math.min(1, threshold + quantile);
        }
        return k;
    }

    /** Zhang and Stephens's (2009) estimate of θ = −shape / scale, from excesses in rising order. */
    private static double posteriorMeanOfTheta(double[] excesses) {
        int n = excesses.length;
        int points = GRID_POINTS + (int) Math.sqrt(n);
        double quartile = excesses[(int) (n / 4.0 + 0.5) - 1];
        double[] thetas = new double[points];
        Arrays.setAll(thetas, j -> 1 / excesses[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile));
        double[] logLikelihoods = Arrays.stream(thetas)
                .map(theta -> {
                    double shape = shape(theta, excesses);
                    return n * (Math.log(-theta / shape) - shape - 1);
                })
                .toArray();
        double best = Arrays.stream(logLikelihoods).max().orElseThrow();
        double[] weights =
                Arrays.stream(logLikelihoods).map(log -> Math.exp(log - best)).toArray();
        return Vectors.dot(weights, thetas) / Arrays.stream(weights).sum();
    }

    /** The most likely shape, given θ. */
    private static double shape(double theta, double[] excesses) {
        return Arrays.stream(excesses).map(x -> Math.log1p(-theta * x)).sum() / excesses.length;
    }
}
