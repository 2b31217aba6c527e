package org.dsembench.harness.tools.fit;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Equally weighted normal distributions: a state's posterior, with one component for each draw of the parameters. */
final class NormalMixture {
    private final double[] means;
    private final double[] sds;
    private final double mean;
    private final double sd;

    NormalMixture(double[] means, double[] variances) {
        this.means = means;
        sds = Arrays.stream(variances).map(Math::sqrt).toArray();
        double centre = Arrays.stream(means).average().orElseThrow();
        mean = centre;
        sd = Math.sqrt(Arrays.stream(variances).average().orElseThrow()
                + Arrays.stream(means)
                        .map(m -> (m - centre) * (m - centre))
                        .average()
                        .orElseThrow());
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
        // Cantelli's inequality brackets the quantile.
        double low = mean - sd * Math.sqrt((1 - probability) / probability);
        double high = mean + sd * Math.sqrt(probability / (1 - probability));
        double x = mean + sd * Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        for (int step = 0; step < 50 && high - low > 1e-3 * sd; step++) {
            double excess = -probability;
            double density = 0;
            for (int k = 0; k < means.length; k++) {
                double z = sds[k] > 0 ? (x - means[k]) / sds[k] : Math.copySign(40, x - means[k]);
                excess += (1 + Erf.erf(z / Math.sqrt(2))) / 2 / means.length;
                density += sds[k] > 0 ? Math.exp(-z * z / 2) / (sds[k] * Math.sqrt(2 * Math.PI) * means.length) : 0;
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
}
