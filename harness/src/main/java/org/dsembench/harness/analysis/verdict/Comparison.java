package org.dsembench.harness.analysis.verdict;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.dsembench.harness.io.text.Numbers;

/**
 * One statistic of the posterior, by a sampler and by a reference on the same data.
 *
 * @param z their difference in Monte Carlo standard errors
 * @param shift their difference on the scale that the {@link Statistic} states
 */
public record Comparison(String quantity, Statistic statistic, double value, double reference, double z, double shift) {
    /** The standard normal's 97.5% quantile. */
    static final double NORMAL_LIMIT = 1.959964;

    static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    /**
     * The degrees of freedom of z. The standard errors are themselves estimates, good to about 7% at an ESS of 1,000.
     */
    private static final double DEGREES = 100;

    /**
     * The limit on |z| that at least one of the comparisons exceeds with at most this chance, by Bonferroni's
     * inequality.
     */
    public static double limit(int comparisons, double chance) {
        return new TDistribution(null, DEGREES).inverseCumulativeProbability(1 - chance / 2 / Math.max(1, comparisons));
    }

    /** How far z counts against the sampler. It is no fault if the chains differ less than the smallest ESS implies. */
    public double severity() {
        return statistic == Statistic.CHAIN_SPREAD ? Math.max(0, z) : Math.abs(z);
    }

    /** An undefined z does not pass. */
    public boolean passes(double limit) {
        return severity() <= limit;
    }

    /** The discrepancy in words, such as "the SD of phi is 20% too small". */
    public String describe() {
        String subject = "the " + statistic.label() + " of " + quantity;
        return switch (statistic) {
            case MEAN ->
                subject + " is " + Numbers.fixed(Math.abs(shift), 2) + " posterior SDs too "
                        + (shift < 0 ? "low" : "high");
            case SD -> subject + " is " + tooSmallOrLarge(shift);
            case LOWER_LIMIT, UPPER_LIMIT -> {
                double score = shift + (statistic == Statistic.LOWER_LIMIT ? -NORMAL_LIMIT : NORMAL_LIMIT);
                yield Math.abs(shift) > 1
                        ? subject + " is far too " + (shift < 0 ? "low" : "high")
                        : subject + " has about " + Numbers.fixed(100 * NORMAL.cumulativeProbability(score), 1)
                                + "% of the posterior below it";
            }
            case CORRELATION ->
                subject + " is about " + Numbers.fixed(value, 2) + " instead of " + Numbers.fixed(reference, 2);
            case EFFECT_MEANS -> subject + " are off by about " + Numbers.fixed(shift, 2) + " posterior SDs";
            case EFFECT_SDS -> subject + " are " + tooSmallOrLarge(Math.expm1(shift));
            case CHAIN_SPREAD ->
                "its ESS is overstated, since the chains' means of " + quantity + " vary " + Numbers.fixed(shift, 1)
                        + " times as much as it allows";
            case COPIES -> "its ESS is overstated, since its chains copy each other or themselves";
        };
    }

    Comparison withZ(double other) {
        return new Comparison(quantity, statistic, value, reference, other, shift);
    }

    private static String tooSmallOrLarge(double relative) {
        return Numbers.fixed(100 * Math.abs(relative), 0) + "% too " + (relative < 0 ? "small" : "large");
    }
}
