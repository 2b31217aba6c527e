package org.dsembench.harness.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.TDistribution;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * One posterior mean or SD, by the sampler and by the reference.
 *
 * @param z their difference in Monte Carlo standard errors
 */
public record Comparison(String quantity, String statistic, double value, double reference, double z) {
    /** The standard errors are themselves estimates, good to about 7% at the ESS that a check demands. */
    private static final double DEGREES = 100;

    /** Two for each quantity that both runs have. */
    static List<Comparison> of(Map<String, double[][]> draws, Map<String, double[][]> reference) {
        List<Comparison> comparisons = new ArrayList<>();
        draws.forEach((name, values) -> {
            double[][] other = reference.get(name);
            if (other != null) {
                Summary a = Summary.of(values);
                Summary b = Summary.of(other);
                comparisons.add(new Comparison(
                        name,
                        "mean",
                        a.mean(),
                        b.mean(),
                        (a.mean() - b.mean()) / Math.hypot(a.mcseMean(), b.mcseMean())));
                comparisons.add(new Comparison(
                        name, "SD", a.sd(), b.sd(), (a.sd() - b.sd()) / Math.hypot(a.mcseSd(), b.mcseSd())));
            }
        });
        return comparisons;
    }

    /** The |z| that any of so many comparisons passes by chance at most this often (Bonferroni). */
    static double limit(int comparisons, double chance) {
        return new TDistribution(null, DEGREES).inverseCumulativeProbability(1 - chance / 2 / Math.max(1, comparisons));
    }

    /** An undefined z does not pass. */
    public boolean passes(double limit) {
        return Math.abs(z) <= limit;
    }
}
