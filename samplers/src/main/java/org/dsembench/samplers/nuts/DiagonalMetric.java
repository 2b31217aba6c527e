package org.dsembench.samplers.nuts;

import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.density.Density;

/**
 * A diagonal metric, and its estimate from draws. Momenta are kept standardised, as M^(−1/2) p, so that the kinetic
 * energy and the test for a U-turn are plain dot products.
 */
public final class DiagonalMetric {
    /** Stan shrinks each variance towards 0.001, as if by five more draws. */
    static final int PRIOR_DRAWS = 5;

    private static final double PRIOR_VARIANCE = 1e-3;

    /** The square root of M⁻¹, which is each coordinate's standard deviation, or zero for an idle coordinate. */
    final double[] scale;

    private final double[] mean;
    private final double[] squares;
    private int count;

    /** The unit metric. */
    public DiagonalMetric(Density density) {
        scale = new double[density.dimension()];
        Arrays.setAll(scale, k -> density.isIdle(k) ? 0 : 1);
        mean = new double[scale.length];
        squares = new double[scale.length];
    }

    /** Draws a standardised momentum, and returns its kinetic energy. */
    public double drawMomentum(ZigguratSampler.NormalizedGaussian normal, double[] momentum) {
        double sum = 0;
        for (int k = 0; k < scale.length; k++) {
            momentum[k] = scale[k] == 0 ? 0 : normal.sample();
            sum += momentum[k] * momentum[k];
        }
        return sum / 2;
    }

    /** Adds a draw to the running variance (Welford). */
    public void observe(double[] position) {
        double weight = 1.0 / ++count;
        for (int k = 0; k < scale.length; k++) {
            double step = position[k] - mean[k];
            mean[k] += step * weight;
            squares[k] += step * (position[k] - mean[k]);
        }
    }

    /** Takes the shrunk variance of the draws since the last update. */
    public void update() {
        for (int k = 0; k < scale.length; k++) {
            if (scale[k] != 0 && count > 1) {
                scale[k] = Math.sqrt(
                        (count * squares[k] / (count - 1) + PRIOR_DRAWS * PRIOR_VARIANCE) / (count + PRIOR_DRAWS));
            }
        }
        Arrays.fill(mean, 0);
        Arrays.fill(squares, 0);
        count = 0;
    }
}
