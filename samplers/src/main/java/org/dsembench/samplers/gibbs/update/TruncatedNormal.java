package org.dsembench.samplers.gibbs.update;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Draws from a normal distribution on an interval, by the rejection samplers of Robert (1995). */
final class TruncatedNormal {
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    TruncatedNormal(UniformRandomProvider random) {
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
    }

    double sample(double mean, double sd, double lower, double upper) {
        if (lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY) {
            return mean + sd * normal.sample();
        }
        double a = (lower - mean) / sd;
        double b = (upper - mean) / sd;
        double z = b < 0 ? -standard(-b, -a) : standard(a, b);
        return Math.max(lower, Math.min(upper, mean + sd * z));
    }

    /** A standard normal number between a and b, where b is not negative. */
    private double standard(double a, double b) {
        double mode = Math.max(a, 0);
        double rate = (a + Math.sqrt(a * a + 4)) / 2;
        while (true) {
            if ((b - a) * Math.max(1, mode) <= 1) {
                double z = a + (b - a) * random.nextDouble();
                if (2 * exponential.sample() >= (z - mode) * (z + mode)) {
                    return z;
                }
            } else if (a <= 0) {
                double z = normal.sample();
                if (z >= a && z <= b) {
                    return z;
                }
            } else {
                double z = a + exponential.sample() / rate;
                if (z <= b && 2 * exponential.sample() >= (z - rate) * (z - rate)) {
                    return z;
                }
            }
        }
    }
}
