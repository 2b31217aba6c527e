package org.dsembench.harness.tools.check;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;

/**
 * The test of Säilynoja, Bürkner and Vehtari (2022) that ranks are uniform. Its statistic is the smallest two-sided
 * binomial tail probability of the ECDF at any rank, and its p-values and simultaneous band are exact.
 */
public final class Uniformity {
    private static final int BISECTIONS = 40;

    private final int count;
    private final int ranks;

    /**
     * The two-sided binomial tail probability, by rank (except the last) and by the number of values up to that rank.
     */
    private final double[][] tails;

    /** The Poisson probabilities of the number of values at one rank. */
    private final double[] atOneRank;

    /** A test for {@code count} values, each of which is a rank from 0 to {@code ranks - 1}. */
    Uniformity(int count, int ranks) {
        this.count = count;
        this.ranks = ranks;
        tails = new double[ranks - 1][count + 1];
        for (int rank = 0; rank < tails.length; rank++) {
            BinomialDistribution binomial = new BinomialDistribution(null, count, (rank + 1.0) / ranks);
            double[] masses = IntStream.rangeClosed(0, count)
                    .mapToDouble(binomial::probability)
                    .toArray();
            double sum = 0;
            for (int n = 0; n <= count; n++) {
                sum += masses[n];
                tails[rank][n] = sum;
            }
            sum = 0;
            for (int n = count; n >= 0; n--) {
                sum += masses[n];
                tails[rank][n] = Math.min(1, 2 * Math.min(tails[rank][n], sum));
            }
        }
        PoissonDistribution poisson = new PoissonDistribution((double) count / ranks);
        atOneRank = IntStream.rangeClosed(0, count)
                .mapToDouble(poisson::probability)
                .toArray();
    }

    /** The chance that uniform ranks look at least as uneven as these. */
    double pValue(int[] values) {
        int[] cumulative = cumulative(values);
        double smallest = IntStream.range(0, tails.length)
                .mapToDouble(rank -> tails[rank][cumulative[rank]])
                .min()
                .orElse(1);
        // Rounding swamps a tiny chance of leaving the band, which lies between one rank's and the sum of all.
        return smallest < 1e-10 ? smallest * tails.length : chanceOfLeaving(smallest * (1 + 1e-9));
    }

    /** The ECDF minus the uniform one, at 0 and after each rank. */
    public double[] difference(int[] values) {
        int[] cumulative = cumulative(values);
        return curve(rank -> cumulative[rank]);
    }

    /** The lower and upper edge of the narrowest band that {@link #difference} leaves with at most this chance. */
    public double[][] band(double chance) {
        double low = 0;
        double high = chance;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            if (chanceOfLeaving(middle) <= chance) {
                low = middle;
            } else {
                high = middle;
            }
        }
        double level = low;
        return new double[][] {
            curve(rank -> inside(rank, level).min().orElse(0)),
            curve(rank -> inside(rank, level).max().orElse(0))
        };
    }

    /**
     * The chance that uniform ranks have a tail probability of at most {@code level} at some rank. Independent Poisson
     * counts are multinomial given their sum, so each rank takes one convolution.
     */
    private double chanceOfLeaving(double level) {
        double[] paths = {1};
        for (int rank = 0; rank < tails.length; rank++) {
            double[] before = paths;
            double[] after = new double[count + 1];
            inside(rank, level).forEach(n -> after[n] = arriving(before, n));
            paths = after;
        }
        return Math.max(0, 1 - arriving(paths, count) / new PoissonDistribution(count).probability(count));
    }

    private double arriving(double[] paths, int n) {
        double sum = 0;
        for (int earlier = 0; earlier <= Math.min(n, paths.length - 1); earlier++) {
            sum += paths[earlier] * atOneRank[n - earlier];
        }
        return sum;
    }

    private IntStream inside(int rank, double level) {
        return IntStream.rangeClosed(0, count).filter(n -> tails[rank][n] > level);
    }

    private double[] curve(IntUnaryOperator upToRank) {
        double[] curve = new double[ranks + 1];
        for (int rank = 0; rank < tails.length; rank++) {
            curve[rank + 1] = (double) upToRank.applyAsInt(rank) / count - (rank + 1.0) / ranks;
        }
        return curve;
    }

    private int[] cumulative(int[] values) {
        int[] cumulative = new int[ranks];
        Arrays.stream(values).forEach(rank -> cumulative[rank]++);
        Arrays.parallelPrefix(cumulative, Integer::sum);
        return cumulative;
    }
}
