package org.dsembench.samplers.diagnostics;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Erf;

/**
 * Summarises variables of one shape, sharing buffers and normal scores among them. It holds about 72 bytes per draw of
 * one variable, and one thread uses it at a time.
 */
public final class Summariser {
    private final int chains;
    private final int length;
    private final SortedDraws sorted;
    private final int halfLength;

    /** The halves of the chains end to end, followed by the middle draws of chains whose length is odd. */
    private final double[] pooled;

    /** A function of the draws, laid out like the halves in {@link #pooled}. */
    private final double[] halves;

    /** The normal score of the mean of two ranks, which count from 0, by their sum. It is NaN until it is needed. */
    private final double[] scores;

    /** A summariser for {@code chains} chains of {@code length} draws each. */
    public Summariser(int chains, int length) {
        if (chains < 1 || length < 1) {
            throw new IllegalArgumentException("there are no draws to summarise");
        }
        this.chains = chains;
        this.length = length;
        sorted = new SortedDraws(Math.multiplyExact(chains, length));
        halfLength = length / 2;
        pooled = new double[chains * length];
        halves = new double[2 * chains * halfLength];
        scores = new double[2 * halves.length];
        Arrays.fill(scores, Double.NaN);
    }

    /** One summary for each variable of {@code draws[variable][chain][draw]}. */
    public static List<Summary> summariseAll(double[][][] draws) {
        if (draws.length == 0) {
            return List.of();
        }
        Summariser summariser = new Summariser(draws[0].length, draws[0][0].length);
        return Arrays.stream(draws).map(summariser::summarise).toList();
    }

    /** Summarises {@code draws[chain][draw]}, which it leaves unchanged. */
    public Summary summarise(double[][] draws) {
        pool(draws);
        sorted.sort(pooled);
        double[] values = sorted.values;
        int size = values.length;
        double q5 = quantile(0.05);
        double q95 = quantile(0.95);
        double median = quantile(0.5);
        double lower95 = quantile(0.025);
        double upper95 = quantile(0.975);
        double mean = SplitChains.mean(pooled, 0, size);
        double second = 0;
        double fourth = 0;
        for (double value : values) {
            double square = (value - mean) * (value - mean);
            second += square;
            fourth += square * square;
        }
        second /= size;
        fourth /= size;
        double sd = Math.sqrt(second * size / (size - 1));
        double kurtosis = fourth / (sd * sd * sd * sd);
        boolean stuck = length > 1 && Arrays.stream(draws).anyMatch(Summariser::neverMoves);
        if (!Double.isFinite(mean) || halfLength < 2) {
            double na = Double.NaN;
            return new Summary(mean, sd, kurtosis, lower95, q5, median, q95, upper95, na, na, na, na, na, stuck);
        }

        System.arraycopy(pooled, 0, halves, 0, halves.length);
        double mcseMean = sd / Math.sqrt(new SplitChains(halves, halfLength).effectiveSize());
        double mcseSd = Math.sqrt((fourth - second * second) / essOfSquares(mean) / second / 4);
        boolean constant = SplitChains.isConstant(pooled);
        sorted.keep(halves.length);
        double essTail = constant ? Double.NaN : Math.min(essBelow(q5), essBelow(q95));
        SplitChains bulk = rankNormalised();
        double essBulk = bulk.effectiveSize();
        double rhatBulk = bulk.rhat();
        sorted.fold(median, halves.length);
        double rhat = Math.max(rhatBulk, rankNormalised().rhat());
        return new Summary(
                mean, sd, kurtosis, lower95, q5, median, q95, upper95, mcseMean, mcseSd, rhat, essBulk, essTail, stuck);
    }

    /** A quantile of the sorted draws. It is NaN if any draw is NaN, which sorts last. */
    private double quantile(double probability) {
        double[] values = sorted.values;
        return Double.isNaN(values[values.length - 1]) ? Double.NaN : Quantiles.ofSorted(values, probability);
    }

    private static boolean neverMoves(double[] chain) {
        for (double value : chain) {
            if (value != chain[0]) {
                return false;
            }
        }
        return true;
    }

    private void pool(double[][] draws) {
        if (draws.length != chains || Arrays.stream(draws).anyMatch(chain -> chain.length != length)) {
            throw new IllegalArgumentException("expected " + chains + " chains of " + length + " draws each");
        }
        for (int chain = 0; chain < chains; chain++) {
            System.arraycopy(draws[chain], 0, pooled, 2 * chain * halfLength, halfLength);
            System.arraycopy(draws[chain], length - halfLength, pooled, (2 * chain + 1) * halfLength, halfLength);
            if (length % 2 == 1) {
                pooled[halves.length + chain] = draws[chain][halfLength];
            }
        }
    }

    /** The ESS of the indicator that a draw is at most the quantile. Its complement has the same ESS, so this marks the smaller side. */
    private double essBelow(double quantile) {
        Arrays.fill(halves, 0);
        boolean marksLow = sorted.values[halves.length / 2] > quantile;
        int step = marksLow ? 1 : -1;
        for (int i = marksLow ? 0 : halves.length - 1; (sorted.values[i] <= quantile) == marksLow; i += step) {
            halves[sorted.origins[i]] = 1;
        }
        return new SplitChains(halves, halfLength).effectiveSize();
    }

    private double essOfSquares(double mean) {
        for (int t = 0; t < halves.length; t++) {
            halves[t] = (pooled[t] - mean) * (pooled[t] - mean);
        }
        return new SplitChains(halves, halfLength).effectiveSize();
    }

    /** The halves with each of the sorted values replaced by the normal score of its rank. Ties share their mean rank. */
    private SplitChains rankNormalised() {
        double[] values = sorted.values;
        int[] origins = sorted.origins;
        int first = 0;
        for (int last = 0; last < halves.length; last++) {
            if (last + 1 == halves.length || values[last + 1] != values[last]) {
                double score = normalScore(first + last);
                halves[origins[last]] = score;
                if (first < last) {
                    scoreTies(first, last, score);
                }
                first = last + 1;
            }
        }
        return new SplitChains(halves, halfLength);
    }

    private void scoreTies(int from, int to, double score) {
        for (int i = from; i < to; i++) {
            halves[sorted.origins[i]] = score;
        }
    }

    /** Φ⁻¹((r − 3/8) / (S + 1/4)), where r counts from 1 and is the mean of two ranks that count from 0. */
    private double normalScore(int sumOfRanks) {
        if (Double.isNaN(scores[sumOfRanks])) {
            double rank = 1 + sumOfRanks / 2.0;
            scores[sumOfRanks] = Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (halves.length + 0.25) - 1);
            scores[scores.length - 2 - sumOfRanks] = -scores[sumOfRanks];
        }
        return scores[sumOfRanks];
    }
}
