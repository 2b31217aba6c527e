package org.dsembench.samplers.diagnostics;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/** The halves of each chain, centred, with the variances within and between them that R-hat and ESS rest on. */
final class SplitChains {
    private final int size;
    private final int length;
    private final boolean constant;
    private final Autocovariance autocovariance;
    private final double within;
    private final double between;

    /** Takes halves of {@code length} draws each, which lie end to end, and centres them in place. */
    SplitChains(double[] halves, int length) {
        size = halves.length;
        this.length = length;
        constant = isConstant(halves);
        double[] means = new double[size / length];
        for (int half = 0; half < means.length; half++) {
            means[half] = centre(halves, half * length, (half + 1) * length);
        }
        autocovariance = new Autocovariance(halves, length);
        within = autocovariance.at(0) * length / (length - 1);
        between = StatUtils.variance(means);
    }

    private static double centre(double[] values, int from, int to) {
        double mean = mean(values, from, to);
        for (int t = from; t < to; t++) {
            values[t] -= mean;
        }
        return mean;
    }

    /**
     * The mean of a range. It is summed about the first value, so that it is exact for a constant and loses no digits to
     * a large offset. There are two sums, so that an addition need not wait for the one before.
     */
    static double mean(double[] values, int from, int to) {
        double origin = Double.isFinite(values[from]) ? values[from] : 0;
        double even = 0;
        double odd = (to - from) % 2 == 1 ? values[to - 1] - origin : 0;
        for (int t = from; t < to - 1; t += 2) {
            even += values[t] - origin;
            odd += values[t + 1] - origin;
        }
        return origin + (even + odd) / (to - from);
    }

    /** Whether all values lie within the machine epsilon, which is the rule of R's posterior. */
    static boolean isConstant(double[] values) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            least = Math.min(least, value);
            most = Math.max(most, value);
            if (most - least >= Math.ulp(1.0)) {
                return false;
            }
        }
        return true;
    }

    double rhat() {
        return constant ? Double.NaN : Math.sqrt(between / within + (length - 1.0) / length);
    }

    /** S / τ, with τ summed over Geyer's initial monotone sequence of pairs, and at most S log₁₀ S. */
    double effectiveSize() {
        if (constant || length < 3) {
            return Double.NaN;
        }
        double total = within * (length - 1) / length + between;
        IntToDoubleFunction correlation = lag -> 1 - (within - autocovariance.at(lag)) / total;
        double even = 1;
        double pair = even + correlation.applyAsDouble(1);
        double smallestPair = pair;
        double sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0) {
            smallestPair = Math.min(smallestPair, pair);
            sum += smallestPair;
            lag += 2;
            even = correlation.applyAsDouble(lag);
            pair = even + correlation.applyAsDouble(lag + 1);
        }
        // Without a single pair, posterior counts lag 0 in the sum as well as in the last term.
        double time = -1 + 2 * (lag == 0 ? 1 : sum) + (even > 0 || pair >= 0 ? even : 0);
        return size / Math.max(time, 1 / Math.log10(size));
    }
}
