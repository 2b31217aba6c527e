package org.dsembench.harness.dataset.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.ModelRows;

/**
 * Finds responses that follow from others, as a sum score does from its items. Their residual covariance is singular.
 */
record Redundancy(ModelRows modelRows) {
    /**
     * A response is redundant if the others leave less than this share of its variance unexplained. That includes a
     * mean of items that was rounded to two decimals.
     */
    private static final double MAX_UNEXPLAINED = 1e-4;

    /** A standardised coefficient below this is rounding. */
    private static final double NEGLIGIBLE = 0.02;

    /** With few rows beyond the number of columns, a close fit could be chance. */
    private static final int SPARE_ROWS = 10;

    void report(DataNotes notes) {
        int count = modelRows.responses();
        int[] rows = modelRows
                .answered()
                .filter(row -> IntStream.range(0, count).noneMatch(u -> Double.isNaN(modelRows.value(u, row))))
                .toArray();
        if (count < 2 || rows.length < count + SPARE_ROWS) {
            return;
        }
        RealMatrix correlations = new PearsonsCorrelation()
                .computeCorrelationMatrix(Arrays.stream(rows)
                        .mapToObj(row -> IntStream.range(0, count)
                                .mapToDouble(u -> modelRows.value(u, row))
                                .toArray())
                        .toArray(double[][]::new));
        List<Integer> independent = new ArrayList<>();
        for (int u = 0; u < count; u++) {
            List<Integer> determinedBy = determinedBy(correlations, independent, u);
            int first = rows[0];
            int response = u;
            if (!determinedBy.isEmpty()) {
                notes.warn(
                        ("Column %s follows exactly from %s; it may be a sum score or a copy. A model that relates them on one occasion"
                                        + " has no proper posterior, and more draws will not help. Leave one of them out.")
                                .formatted(
                                        name(u),
                                        determinedBy.stream().map(this::name).collect(Collectors.joining(" and "))),
                        Stream.concat(Stream.of(u), determinedBy.stream())
                                .map(other -> modelRows.table().names().get(modelRows.column(other)))
                                .toArray(String[]::new));
            } else if (Arrays.stream(rows)
                    .anyMatch(row -> modelRows.value(response, row) != modelRows.value(response, first))) {
                independent.add(u);
            }
        }
    }

    /** The independent responses of which this response is a linear combination, or none if it is not one. */
    private static List<Integer> determinedBy(RealMatrix correlations, List<Integer> independent, int response) {
        int[] predictors = independent.stream().mapToInt(Integer::intValue).toArray();
        if (predictors.length == 0) {
            return List.of();
        }
        RealVector withResponse =
                correlations.getSubMatrix(predictors, new int[] {response}).getColumnVector(0);
        RealVector coefficients = new QRDecomposition(correlations.getSubMatrix(predictors, predictors))
                .getSolver()
                .solve(withResponse);
        return 1 - coefficients.dotProduct(withResponse) < MAX_UNEXPLAINED
                ? IntStream.range(0, predictors.length)
                        .filter(i -> Math.abs(coefficients.getEntry(i)) > NEGLIGIBLE)
                        .mapToObj(independent::get)
                        .toList()
                : List.of();
    }

    private String name(int response) {
        return modelRows.header().name(modelRows.column(response));
    }
}
