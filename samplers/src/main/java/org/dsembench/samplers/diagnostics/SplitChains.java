package org.dsembench.samplers.diagnostics;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/** The halves of each chain, centred, with the variances within and between them that R-hat and ESS rest on. */
final class SplitChains {
    private final double[][] halves;
    private final int length;
    private final boolean constant;
    private final double within;
    private final double between;

    /** Centres the halves in place. */
    SplitChains(double[][] halves) {
        this.halves = halves;
        length = halves[0].length;
        constant = isConstant(halves);
        double[] means = new double[halves.length];
        double squares = 0;
        for (int h = 0; h < halves.length; h++) {
            double[] half = halves[h];
            double mean = mean(half);
            for (int t = 0; t < length; t++) {
                half[t] -= mean;
                squares += half[t] * half[t];
            }
            means[h] = mean;
        }
        within = squares / (length - 1) / halves.length;
        between = StatUtils.variance(means);
    }

    /**
     * The mean. It is summed about the first value, so that it is exact for a constant and loses no digits to a large
     * offset.
     */
    static double mean(double[] values) {
        double origin = Double.isFinite(values[0]) ? values[0] : 0;
        double sum = 0;
        for (double value : values) {
            sum += value - origin;
        }
        return origin + sum / values.length;
    }

    /** Whether all values lie within the machine epsilon, which is the rule of R's posterior. */
    static boolean isConstant(double[]... chains) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double[] chain : chains) {
            for (double value : chain) {
                least = Math.min(least, value);
                most = Math.max(most, value);
                if (most - least >= Math.ulp(1.0)) {
                    return false;
                }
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
        Autocovariance autocovariance = new Autocovariance(halves);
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
        double size = (double) halves.length * length;
        return size / Math.max(time, 1 / Math.log10(size));
    }
}
