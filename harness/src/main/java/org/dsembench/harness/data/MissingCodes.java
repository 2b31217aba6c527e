package org.dsembench.harness.data;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.input.DelimitedTable;

/** The codes that stand for no answer: applies the declared ones, and stops at one that seems undeclared. */
final class MissingCodes {
    private static final Set<Double> USUAL = Stream.of(
                    77, 88, 97, 98, 99, 666, 777, 888, 997, 998, 999, 7777, 8888, 9997, 9998, 9999, 99999, 999999,
                    9999999, 99999999, 99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99)
            .flatMap(code -> Stream.of(code.doubleValue(), -code.doubleValue()))
            .collect(Collectors.toUnmodifiableSet());

    private final DelimitedTable table;
    private final Set<String> words;
    private final double[] numbers;
    private final boolean trusted;

    MissingCodes(DelimitedTable table, List<Given> declared) {
        this.table = table;
        words = declared.stream()
                .map(code -> code.text().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        numbers = declared.stream().mapToDouble(Given::numberOrNaN).toArray();
        trusted = words.contains("none");
    }

    /** The column's values in the given rows and NaN in the others, indexed by row. */
    double[] read(int column, int[] rows) {
        double[] values = new double[table.rows()];
        Arrays.fill(values, Double.NaN);
        for (int row : rows) {
            if (words.isEmpty() || !words.contains(table.cell(row, column).toLowerCase(Locale.ROOT))) {
                double value = table.number(row, column);
                if (Math.abs(value) > 1e100) {
                    throw table.fault(row, column, "is too large to be a measurement");
                }
                // Adding zero turns -0 into 0, so that the two spellings give one checksum.
                values[row] = isDeclared(value) ? Double.NaN : value + 0.0;
            }
        }
        if (!trusted) {
            refuseUndeclared(column, values);
        }
        return values;
    }

    boolean isDeclared(double value) {
        for (double code : numbers) {
            if (code == value) {
                return true;
            }
        }
        return false;
    }

    private static boolean isUsual(double value) {
        return value == -9 || USUAL.contains(value);
    }

    private void refuseUndeclared(int column, double[] values) {
        DoubleSummaryStatistics rest = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value) && !isUsual(value))
                .summaryStatistics();
        double range = rest.getMax() - rest.getMin();
        for (int row = 0; row < values.length && rest.getCount() > 0; row++) {
            double value = values[row];
            // 77 to 99 are ordinary answers on a slider, so they must lie further out than a longer code.
            boolean above = value > rest.getMax() + (value < 100 ? Math.max(2 * range, value / 2) : range);
            boolean below = value < 0 && (rest.getMin() >= 0 || value < rest.getMin() - range);
            if (isUsual(value) && (above || below)) {
                String code = Account.number(value);
                throw table.fault(
                        row,
                        column,
                        "looks like a code for a missing value: the other values lie between %s and %s. Declare it with --missing %s, or add none to --missing if it is a real value."
                                .formatted(Account.number(rest.getMin()), Account.number(rest.getMax()), code));
            }
        }
    }
}
