package org.dsembench.samplers.diagnostics;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Erf;

/**
 * Summarises variables of one shape, sharing buffers and normal scores among them. It holds about 64 bytes per draw of
 * one variable, and one thread uses it at a time.
 */
public final class Summariser {
    private final int chains;
    private final int length;
    private final SortedDraws sorted;
    private final double[][] halves;
    private final int halfLength;

    /** The normal score of each draw, at the index chain × length + draw. */
    private final double[] ranked;

    /** The normal score of each whole rank, from 1. */
    private final double[] scores;

    /** A summariser for {@code chains} chains of {@code length} draws each. */
    public Summariser(int chains, int length) {
        if (chains < 1 || length < 1) {
            throw new IllegalArgumentException("there are no draws to summarise");
        }
        this.chains = chains;
        this.length = length;
        sorted = new SortedDraws(Math.multiplyExact(chains, length));
        ranked = new double[chains * length];
        halfLength = length / 2;
        halves = new double[2 * chains][halfLength];
        scores = new double[2 * chains * halfLength];
        for (int r = 0; r < scores.length / 2; r++) {
            scores[r] = normalScore(r + 1);
            scores[scores.length - 1 - r] = -scores[r];
        }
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
        if (draws.length != chains || Arrays.stream(draws).anyMatch(chain -> chain.length != length)) {
            throw new IllegalArgumentException("expected " + chains + " chains of " + length + " draws each");
        }
        sorted.sort(draws);
        double[] values = sorted.values;
        int size = values.length;
        double q5 = quantile(0.05);
        double q95 = quantile(0.95);
        double median = quantile(0.5);
        double lower95 = quantile(0.025);
        double upper95 = quantile(0.975);
        double mean = SplitChains.mean(
                Arrays.stream(draws).mapToDouble(SplitChains::mean).toArray());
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

        double mcseMean = sd / Math.sqrt(new SplitChains(split(draws)).effectiveSize());
        double essSquares = essOfSquares(draws, mean);
        double mcseSd = Math.sqrt((fourth - second * second) / essSquares / second / 4);
        double essTail =
                SplitChains.isConstant(values) ? Double.NaN : Math.min(essBelow(draws, q5), essBelow(draws, q95));
        SplitChains bulk = rankNormalised();
        double essBulk = bulk.effectiveSize();
        double rhatBulk = bulk.rhat();
        sorted.fold(median);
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
        return Arrays.stream(chain).allMatch(value -> value == chain[0]);
    }

    private double essBelow(double[][] draws, double quantile) {
        for (double[] half : split(draws)) {
            for (int t = 0; t < half.length; t++) {
                half[t] = half[t] <= quantile ? 1 : 0;
            }
        }
        return new SplitChains(halves).effectiveSize();
    }

    private double essOfSquares(double[][] draws, double mean) {
        for (double[] half : split(draws)) {
            for (int t = 0; t < half.length; t++) {
                half[t] = (half[t] - mean) * (half[t] - mean);
            }
        }
        return new SplitChains(halves).effectiveSize();
    }

    private double[][] split(double[][] draws) {
        for (int chain = 0; chain < chains; chain++) {
            split(chain, draws[chain], 0);
        }
        return halves;
    }

    /** Copies a chain into its two halves, dropping the middle draw of an odd one. */
    private void split(int chain, double[] source, int start) {
        System.arraycopy(source, start, halves[2 * chain], 0, halfLength);
        System.arraycopy(source, start + length - halfLength, halves[2 * chain + 1], 0, halfLength);
    }

    /** The halves with each of the sorted values replaced by the normal score of its rank. Ties share their mean rank. */
    private SplitChains rankNormalised() {
        double[] values = sorted.values;
        int[] origins = sorted.origins;
        int below = 0;
        int end;
        for (int start = 0; start < values.length; start = end) {
            int tied = 0;
            for (end = start; end < values.length && values[end] == values[start]; end++) {
                tied += isDropped(origins[end]) ? 0 : 1;
            }
            double score = tied % 2 == 1 ? scores[below + tied / 2] : normalScore(below + (tied + 1) / 2.0);
            for (int i = start; i < end; i++) {
                ranked[origins[i]] = score;
            }
            below += tied;
        }
        for (int chain = 0; chain < chains; chain++) {
            split(chain, ranked, chain * length);
        }
        return new SplitChains(halves);
    }

    private boolean isDropped(int origin) {
        return length % 2 == 1 && origin % length == halfLength;
    }

    /** Φ⁻¹((r − 3/8) / (S + 1/4)). */
    private double normalScore(double rank) {
        return Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (scores.length + 0.25) - 1);
    }
}
