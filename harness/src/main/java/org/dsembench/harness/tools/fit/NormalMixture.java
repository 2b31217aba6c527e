package org.dsembench.harness.tools.fit;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Equally weighted normal distributions: a state's posterior, with one component for each draw of the parameters. */
final class NormalMixture {
    private final double[] means;
    private final double[] sds;
    private final double mean;
    private final double sd;

    /** Whether every component is a point, as for an observed response. */
    private final boolean isDiscrete;

    NormalMixture(double[] means, double[] variances) {
        this.means = means;
        sds = new double[means.length];
        double sum = 0;
        for (double component : means) {
            sum += component;
        }
        mean = sum / means.length;
        double squares = 0;
        double withinComponents = 0;
        for (int k = 0; k < means.length; k++) {
            sds[k] = Math.sqrt(variances[k]);
            withinComponents += variances[k];
            squares += (means[k] - mean) * (means[k] - mean);
        }
        sd = Math.sqrt((withinComponents + squares) / means.length);
        isDiscrete = withinComponents == 0;
    }

    double mean() {
        return mean;
    }

    double sd() {
        return sd;
    }

    /**
     * A quantile, to about a thousandth of the SD. Newton's method from the matching normal's quantile takes one or two
     * steps; bisection takes over where components are so narrow that the distribution function has stairs.
     */
    double quantile(double probability) {
        if (isDiscrete) {
            return new Percentile()
                    .withEstimationType(Percentile.EstimationType.R_2)
                    .evaluate(means, 100 * probability);
        }
        // Cantelli's inequality brackets the quantile.
        double low = mean - sd * Math.sqrt((1 - probability) / probability);
        double high = mean + sd * Math.sqrt(probability / (1 - probability));
        double x = mean + sd * Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        for (int step = 0; step < 50 && high - low > 1e-3 * sd; step++) {
            double excess = -probability;
            double density = 0;
            for (int k = 0; k < means.length; k++) {
                double z = sds[k] > 0 ? (x - means[k]) / sds[k] : Math.copySign(40, x - means[k]);
                double height = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
                double tail = height * millsRatio(Math.abs(z));
                excess += (z < 0 ? tail : 1 - tail) / means.length;
                density += sds[k] > 0 ? height / (sds[k] * means.length) : 0;
            }
            low = excess < 0 ? x : low;
            high = excess < 0 ? high : x;
            double next = x - excess / density;
            if (Math.abs(next - x) < 0.02 * sd && Math.abs(excess) < 0.002) {
                return next;
            }
            x = next > low && next < high ? next : (low + high) / 2;
        }
        return x;
    }

    /**
     * The normal tail over the density, by formula 26.2.17 of Abramowitz and Stegun, which gives the tail to 1e-7. The
     * library's error function is an iteration, and far slower.
     */
    private static double millsRatio(double z) {
        double t = 1 / (1 + 0.2316419 * z);
        return t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
    }
}
