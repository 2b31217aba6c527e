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

    private final double[][] chains;
    private final int length;
    private double[] values = new double[DIRECT_LAGS];
    private int known;

    Autocovariance(double[][] centredChains) {
        chains = centredChains;
        length = centredChains[0].length;
    }

    /** Σ xₜ xₜ₊ₗ / n, averaged over the chains. */
    double at(int lag) {
        while (known <= lag) {
            if (known >= DIRECT_LAGS || (known > PROBE_LAG && values[PROBE_LAG] > SLOW_CORRELATION * values[0])) {
                transform(Math.min(length, Math.max(4 * lag, length / 16)));
            } else {
                values[known] = direct(known);
                known++;
            }
        }
        return values[lag];
    }

    private double direct(int lag) {
        // Four sums, so that an addition need not wait for the one before.
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (double[] x : chains) {
            int t = lag;
            for (; t + 3 < length; t += 4) {
                a += x[t] * x[t - lag];
                b += x[t + 1] * x[t + 1 - lag];
                c += x[t + 2] * x[t + 2 - lag];
                d += x[t + 3] * x[t + 3 - lag];
            }
            for (; t < length; t++) {
                a += x[t] * x[t - lag];
            }
        }
        return (a + b + c + d) / length / chains.length;
    }

    /**
     * Computes at least {@code lags} lags. Padding with k zeros keeps the first k lags free of wrap-around. Two chains
     * share a transform, since the real part of the autocovariance of x + iy is the sum of those of x and y.
     */
    private void transform(int lags) {
        int size = Integer.highestOneBit(length + lags - 1) * 2;
        double[][] complex = new double[2][size];
        double[] power = new double[size];
        for (int first = 0; first < chains.length; first += 2) {
            for (int part = 0; part < 2; part++) {
                Arrays.fill(complex[part], 0);
                if (first + part < chains.length) {
                    System.arraycopy(chains[first + part], 0, complex[part], 0, length);
                }
            }
            FastFourierTransformer.transformInPlace(complex, DftNormalization.STANDARD, TransformType.FORWARD);
            for (int k = 0; k < size; k++) {
                power[k] += (complex[0][k] * complex[0][k] + complex[1][k] * complex[1][k]) / length / chains.length;
            }
        }
        complex[0] = power;
        Arrays.fill(complex[1], 0);
        FastFourierTransformer.transformInPlace(complex, DftNormalization.STANDARD, TransformType.INVERSE);
        values = power;
        known = Math.min(length, size - length);
    }
}
