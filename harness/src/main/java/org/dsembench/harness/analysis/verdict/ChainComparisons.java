package org.dsembench.harness.analysis.verdict;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RunRecord;

/** Compares a run's chains with each other, to see whether its ESS is honest. This needs no reference. */
final class ChainComparisons {
    /** Chains are taken for copies if independent ones would have such close means less often than this. */
    private static final double CHANCE_OF_CLOSE_MEANS = 1e-6;

    private ChainComparisons() {}

    static List<Comparison> of(RunRecord run) {
        Health health = run.health();
        List<Comparison> comparisons = new ArrayList<>();
        List<Float> variances = run.joint().chainVariances();
        double copyScore = run.joint().copyScore();
        if (run.chains() > 1 && !variances.isEmpty() && RunVerdict.hasReliableErrors(health)) {
            double largestRatio = 0;
            for (int q = 0; q < variances.size(); q++) {
                Estimate estimate = run.estimates().get(q);
                double ratio = variances.get(q) * Math.min(health.essBulk(), health.essTail());
                comparisons.add(new Comparison(
                        estimate.variable(),
                        Statistic.CHAIN_SPREAD,
                        ratio,
                        1,
                        normalScore(ratio, run.chains() - 1),
                        ratio));
                largestRatio = Math.max(
                        largestRatio, variances.get(q) * estimate.summary().essBulk());
            }
            copyScore = Math.max(copyScore, closeMeansScore(largestRatio, run.chains() - 1));
        }
        if (copyScore > 0) {
            comparisons.add(new Comparison("the draws", Statistic.COPIES, 1, 0, copyScore, 1));
        }
        return comparisons;
    }

    /** The normal score of a chi-squared variable divided by its degrees of freedom (Wilson and Hilferty 1931). */
    private static double normalScore(double ratio, int degrees) {
        double variance = 2.0 / 9 / degrees;
        return (Math.cbrt(ratio) - 1 + variance) / Math.sqrt(variance);
    }

    /** Copies whose draws were put in another order still have the same means. The score is about a normal one. */
    private static double closeMeansScore(double largestRatio, int degrees) {
        double chance = new ChiSquaredDistribution(null, degrees).cumulativeProbability(degrees * largestRatio);
        return chance < CHANCE_OF_CLOSE_MEANS ? Math.sqrt(-2 * Math.log(Math.max(chance, Double.MIN_NORMAL))) : 0;
    }
}
