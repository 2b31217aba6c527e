package org.dsembench.samplers.predictive;

import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The distribution of the standardised points of importance sampling: a mixture of a standard normal and a multivariate t
 * with two degrees of freedom. Such heavy tails are needed to reach into a funnel, as where a participant's mean
 * becomes undetermined near a unit root.
 */
final class PointDistribution {
    private static final double SHARE_OF_T = 0.5;

    private final int size;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final ContinuousSampler exponential;

    /** The logarithm of the t density at zero, relative to the normal one. */
    private final double logPeakOfT;

    PointDistribution(int size, UniformRandomProvider random) {
        this.size = size;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
        logPeakOfT = Gamma.logGamma(1 + size / 2.0);
    }

    void draw(double[] point) {
        double scale = random.nextDouble() < SHARE_OF_T ? 1 / Math.sqrt(exponential.sample()) : 1;
        for (int k = 0; k < size; k++) {
            point[k] = scale * normal.sample();
        }
    }

    /** The log density of a standard normal. Like {@link #logDensity} and the deviates' prior, it lacks the factor (2π)^(−size/2). */
    static double logNormalDensity(double[] point) {
        double sum = 0;
        for (double element : point) {
            sum -= element * element / 2;
        }
        return sum;
    }

    /** The log density of the mixture. */
    double logDensity(double[] point) {
        double halfSquare = -logNormalDensity(point);
        double logT = logPeakOfT - (1 + size / 2.0) * Math.log(1 + halfSquare);
        return logT + Math.log(SHARE_OF_T + (1 - SHARE_OF_T) * Math.exp(-halfSquare - logT));
    }
}
