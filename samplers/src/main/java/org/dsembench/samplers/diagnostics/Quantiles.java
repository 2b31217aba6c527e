package org.dsembench.samplers.diagnostics;

/** Sample quantiles of values that are already in order. */
public final class Quantiles {
    private Quantiles() {}

    /**
     * Hyndman and Fan's type 7, or NaN for no values. The arithmetic is R's, because tail-ESS compares draws with the
     * result, and it holds for infinite values.
     */
    public static double ofSorted(double[] sorted, double probability) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double position = 1 + (sorted.length - 1) * probability;
        double fraction = position - Math.floor(position);
        double below = sorted[(int) position - 1];
        double above = sorted[(int) Math.ceil(position) - 1];
        return below == above ? below : (1 - fraction) * below + fraction * above;
    }
}
