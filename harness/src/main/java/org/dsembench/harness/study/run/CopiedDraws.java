package org.dsembench.harness.study.run;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Finds a long stretch of draws that copies another, in the same chain or a different one. R-hat and ESS take copies for
 * new information. Each chain is reduced to the directions, +1 or −1, of its moves along one axis, and these series are
 * correlated at every lag, forwards and backwards. So a copy is found even if it is delayed, reversed, mirrored or jittered.
 */
final class CopiedDraws {
    private static final int MAX_CHAINS = 8;
    private static final int MAX_MOVES = 1 << 15;

    /** Up to this lag, a series' likeness to itself is the autocorrelation of an honest chain. */
    private static final int MEMORY = 50;

    /** Chance exceeds this many standard errors at one of a million lags less than once in 10,000 runs. */
    private static final double MIN_SCORE = 6.5;

    /** Matches must outnumber mismatches by this share of a chain's moves. Chains that interact have fewer. */
    private static final double MIN_SHARE = 0.25;

    private final int size;

    /** A chain's number of moves, and the real and imaginary parts of their directions' Fourier transform. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Spectrum(int moves, double[] real, double[] imaginary) {}

    private CopiedDraws(int length) {
        size = 4 * Integer.highestOneBit(Math.max(MEMORY, Math.min(length, MAX_MOVES) - 1));
    }

    /** The likeness of the clearest copy in standard errors, or 0 if there is none. */
    static double score(List<Chain> chains, List<Summary> summaries) {
        CopiedDraws search = new CopiedDraws(chains.get(0).size());
        List<Spectrum> spectra = chains.stream()
                .limit(MAX_CHAINS)
                .map(chain -> search.directions(chain, summaries))
                .toList();
        double score = 0;
        for (int first = 0; first < spectra.size(); first++) {
            double inflation = search.varianceInflation(spectra.get(first));
            for (int second = first; second < spectra.size(); second++) {
                score = Math.max(
                        score, search.score(spectra.get(first), spectra.get(second), first == second, inflation));
            }
        }
        return score;
    }

    private Spectrum directions(Chain chain, List<Summary> summaries) {
        double[] steps = new double[Math.min(chain.size() - 1, MAX_MOVES)];
        for (int q = 0; q < summaries.size(); q++) {
            // The weights differ, so that the steps of two correlated parameters do not cancel.
            double weight = summaries.get(q).sd() > 0
                    ? Math.sqrt(q + 1.0) / summaries.get(q).sd()
                    : 0;
            double[] draws = chain.draws(q);
            for (int i = 0; i < steps.length; i++) {
                steps[i] += weight * (draws[i + 1] - draws[i]);
            }
        }
        double[][] series = new double[2][size];
        int moves = 0;
        for (double step : steps) {
            if (step != 0) {
                series[0][moves++] = Math.signum(step);
            }
        }
        FastFourierTransformer.transformInPlace(series, DftNormalization.STANDARD, TransformType.FORWARD);
        return new Spectrum(moves, series[0], series[1]);
    }

    /** Bartlett's factor 1 + 2 Σ ρ², by which autocorrelation raises the variance of a sum of products. */
    private double varianceInflation(Spectrum series) {
        double[] sums = sumsOfProducts(series, series)[0];
        return 1
                + 2
                        * IntStream.rangeClosed(1, MEMORY)
                                .mapToDouble(lag -> Math.pow(sums[lag] / Math.max(1, series.moves), 2))
                                .sum();
    }

    private double score(Spectrum a, Spectrum b, boolean sameChain, double inflation) {
        double[][] sums = sumsOfProducts(a, b);
        double largest = 0;
        for (int lag = 0; lag < size; lag++) {
            boolean isAutocorrelation = sameChain && Math.min(lag, size - lag) <= MEMORY;
            // A series against its own reverse has each product twice, which doubles the variance.
            double backwards = Math.abs(sums[1][lag]) / (sameChain ? Math.sqrt(2) : 1);
            largest = Math.max(largest, Math.max(backwards, isAutocorrelation ? 0 : Math.abs(sums[0][lag])));
        }
        int moves = Math.max(1, Math.min(a.moves, b.moves));
        double score = largest / Math.sqrt(moves * inflation);
        return score > MIN_SCORE && largest > MIN_SHARE * moves ? score : 0;
    }

    /** Σ a(t + k) b(t) and Σ a(k − t) b(t) for every k. Both are real, so one inverse transform gives the two. */
    private double[][] sumsOfProducts(Spectrum a, Spectrum b) {
        double[][] sums = new double[2][size];
        for (int k = 0; k < size; k++) {
            double factor = b.real[k] - b.imaginary[k];
            sums[0][k] = (a.real[k] - a.imaginary[k]) * factor;
            sums[1][k] = (a.real[k] + a.imaginary[k]) * factor;
        }
        FastFourierTransformer.transformInPlace(sums, DftNormalization.STANDARD, TransformType.INVERSE);
        return sums;
    }
}
