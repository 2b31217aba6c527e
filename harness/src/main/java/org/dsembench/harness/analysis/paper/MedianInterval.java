package org.dsembench.harness.analysis.paper;

import org.apache.commons.math3.distribution.BinomialDistribution;
import org.dsembench.harness.analysis.NumberSample;

/**
 * The distribution-free interval for a median, from the k-th smallest to the k-th largest of n values. It misses the
 * median with probability 2 P(Binomial(n, 1/2) &lt; k). A bootstrap would claim 95% for the range of five values, whose
 * confidence is 93.75%, and a t interval would assume that no run is stuck.
 *
 * @param confidence the exact probability that such an interval holds the median
 */
public record MedianInterval(double low, double high, double confidence) {
    private static final double LEVEL = 0.95;

    /** The narrowest interval with a confidence of 95%, or else the range. All is NaN for fewer than two values. */
    public static MedianInterval of(NumberSample sample) {
        int size = sample.size();
        if (size < 2) {
            return new MedianInterval(Double.NaN, Double.NaN, Double.NaN);
        }
        BinomialDistribution belowMedian = new BinomialDistribution(null, size, 0.5);
        int trimmed = 0;
        while (1 - 2 * belowMedian.cumulativeProbability(trimmed + 1) >= LEVEL) {
            trimmed++;
        }
        double[] sorted = sample.values();
        return new MedianInterval(
                sorted[trimmed], sorted[size - 1 - trimmed], 1 - 2 * belowMedian.cumulativeProbability(trimmed));
    }
}
