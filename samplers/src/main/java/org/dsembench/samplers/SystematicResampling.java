package org.dsembench.samplers;

import java.util.Arrays;

/** Systematic resampling (Kitagawa 1996), which gives a draw of weight w either ⌊nw⌋ or ⌈nw⌉ copies. */
final class SystematicResampling {
    private SystematicResampling() {}

    /** Returns the indices of the resampled draws, in ascending order. */
    static int[] resample(double[] logWeights) {
        double largest = Arrays.stream(logWeights).max().orElse(Double.NaN);
        if (!Double.isFinite(largest)) {
            throw new IllegalStateException("the largest " + Chain.LOG_WEIGHT + " of a chain is " + largest);
        }
        double[] cumulative = new double[logWeights.length];
        double total = 0;
        for (int i = 0; i < cumulative.length; i++) {
            total += Math.exp(logWeights[i] - largest);
            cumulative[i] = total;
        }
        int[] sources = new int[logWeights.length];
        int source = 0;
        for (int place = 0; place < sources.length; place++) {
            while (cumulative[source] < (place + 0.5) / sources.length * total) {
                source++;
            }
            sources[place] = source;
        }
        return sources;
    }

    static double[] pick(double[] values, int[] sources) {
        return Arrays.stream(sources).mapToDouble(source -> values[source]).toArray();
    }
}
