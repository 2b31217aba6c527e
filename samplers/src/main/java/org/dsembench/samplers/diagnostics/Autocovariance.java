package org.dsembench.samplers.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The mean autocovariance of centred chains, computed no further than it is read. Well-mixing chains need a few direct
 * sums; others get a Fourier transform.
 */
final class Autocovariance {
    /** The number of lags whose direct sums cost about as much as the Fourier transforms. */
    private static final int DIRECT_LAGS = 48;

    /**
     * Chains whose autocorrelation at {@link #PROBE_LAG} exceeds this will need more than {@link #DIRECT_LAGS} lags.
     */
    private static final double SLOW_CORRELATION = 0.25;

    private static final int PROBE_LAG = 4;

    /** The number of lags that one pass over the draws sums. */
    private static final int LAGS_PER_PASS = 4;

    private final double[] draws;
    private final int chains;
    private final int length;
    private double[] values = new double[DIRECT_LAGS];
    private int known;
    private boolean isTransformed;

    /** The autocovariance of centred chains of {@code length} draws each, which lie end to end. */
    Autocovariance(double[] centredDraws, int length) {
        draws = centredDraws;
        chains = centredDraws.length / length;
        this.length = length;
    }

    /** Σ xₜ xₜ₊ₗ / n, averaged over the chains. */
    double at(int lag) {
        while (known <= lag) {
            if (isTransformed
                    || known >= DIRECT_LAGS
                    || (known > PROBE_LAG && values[PROBE_LAG] > SLOW_CORRELATION * values[0])) {
                transform(Math.min(length, Math.max(4 * lag, length / 16)));
            } else {
                for (int chain = 0; chain < chains; chain++) {
                    addProducts(chain * length, (chain + 1) * length);
                }
                known += LAGS_PER_PASS;
            }
        }
        return values[lag];
    }

    /** Adds one chain's share to the next four lags. They share their loads, and no addition waits for another. */
    private void addProducts(int from, int to) {
        int lag = known;
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        double oneBack = 0;
        double twoBack = 0;
        double threeBack = 0;
        for (int t = from; t < to - lag; t++) {
            double earlier = draws[t];
            double later = draws[t + lag];
            first += later * earlier;
            second += later * oneBack;
            third += later * twoBack;
            fourth += later * threeBack;
            threeBack = twoBack;
            twoBack = oneBack;
            oneBack = earlier;
        }
        values[lag] += first / draws.length;
        values[lag + 1] += second / draws.length;
        values[lag + 2] += third / draws.length;
        values[lag + 3] += fourth / draws.length;
    }

    /**
     * Computes at least {@code lags} lags. Padding with k zeros keeps the first k lags free of wrap-around. Two chains
     * share a transform, since the real part of the autocovariance of x + iy is the sum of those of x and y.
     */
    private void transform(int lags) {
        int size = Integer.highestOneBit(length + lags - 1) * 2;
        double[][] complex = new double[2][size];
        double[] power = new double[size];
        for (int first = 0; first < chains; first += 2) {
            for (int part = 0; part < 2; part++) {
                Arrays.fill(complex[part], 0);
                if (first + part < chains) {
                    System.arraycopy(draws, (first + part) * length, complex[part], 0, length);
                }
            }
            FastFourierTransformer.transformInPlace(complex, DftNormalization.STANDARD, TransformType.FORWARD);
            for (int k = 0; k < size; k++) {
                power[k] += (complex[0][k] * complex[0][k] + complex[1][k] * complex[1][k]) / length / chains;
            }
        }
        complex[0] = power;
        Arrays.fill(complex[1], 0);
        FastFourierTransformer.transformInPlace(complex, DftNormalization.STANDARD, TransformType.INVERSE);
        values = power;
        isTransformed = true;
        known = Math.min(length, size - length);
    }
}
