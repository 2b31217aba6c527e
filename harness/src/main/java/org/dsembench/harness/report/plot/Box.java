package org.dsembench.harness.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dsembench.samplers.diagnostics.Quantiles;

/** Type-7 quartiles, Tukey's whiskers and every outlier. JFreeChart's own box plot hides the far ones. */
record Box(double low, double first, double median, double third, double high, List<Double> outliers) {
    /** The box of one or more positions, none of which may be NaN. */
    static Box of(double[] positions) {
        double[] sorted = Arrays.stream(positions).sorted().toArray();
        double first = Quantiles.ofSorted(sorted, 0.25);
        double third = Quantiles.ofSorted(sorted, 0.75);
        double reach = first == third ? 0 : 1.5 * (third - first);
        double low = first;
        double high = third;
        List<Double> outliers = new ArrayList<>();
        for (double position : sorted) {
            if (position < first - reach || position > third + reach) {
                outliers.add(position);
            } else {
                low = Math.min(low, position);
                high = Math.max(high, position);
            }
        }
        return new Box(low, first, Quantiles.ofSorted(sorted, 0.5), third, high, outliers);
    }

    DoubleStream positions() {
        return DoubleStream.concat(
                DoubleStream.of(low, first, median, third, high),
                outliers.stream().mapToDouble(Double::doubleValue));
    }
}
