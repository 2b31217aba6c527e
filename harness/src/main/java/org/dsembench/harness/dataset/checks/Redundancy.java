package org.dsembench.harness.dataset.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.dataset.columns.ModelRows;

/** Finds responses that follow from others, as a sum score does from its items. Their residual covariance is singular. */
record Redundancy(ModelRows records) {
    /** The share of variance left unexplained. A mean of items that was rounded to two decimals stays under it. */
    private static final double UNEXPLAINED = 1e-4;

    /** A standardised coefficient below this is rounding. */
    private static final double NEGLIGIBLE = 0.02;

    /** With few rows beyond the number of columns, a close fit could be chance. */
    private static final int SPARE_ROWS = 10;

    List<String> warnings() {
        int count = records.responses();
        int[] rows = records.answered()
                .filter(row -> IntStream.range(0, count).noneMatch(u -> Double.isNaN(records.value(u, row))))
                .toArray();
        if (count < 2 || rows.length < count + SPARE_ROWS) {
            return List.of();
        }
        RealMatrix correlations = new PearsonsCorrelation()
                .computeCorrelationMatrix(Arrays.stream(rows)
                        .mapToObj(row -> IntStream.range(0, count)
                                .mapToDouble(u -> records.value(u, row))
                                .toArray())
                        .toArray(double[][]::new));
        List<Integer> free = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (int u = 0; u < count; u++) {
            List<Integer> sources = sources(correlations, free, u);
            int first = rows[0];
            int response = u;
            if (!sources.isEmpty()) {
                warnings.add(
                        ("Column %s follows exactly from %s, as a sum or a copy does. A model that relates them on one occasion"
                                        + " has no proper posterior, and more draws will not help. Leave one of them out.")
                                .formatted(
                                        name(u),
                                        sources.stream().map(this::name).collect(Collectors.joining(" and "))));
            } else if (Arrays.stream(rows)
                    .anyMatch(row -> records.value(response, row) != records.value(response, first))) {
                free.add(u);
            }
        }
        return warnings;
    }

    /** Those of the free responses that determine another one; none if they leave some of it open. */
    private static List<Integer> sources(RealMatrix correlations, List<Integer> free, int response) {
        int[] given = free.stream().mapToInt(Integer::intValue).toArray();
        if (given.length == 0) {
            return List.of();
        }
        RealVector shared =
                correlations.getSubMatrix(given, new int[] {response}).getColumnVector(0);
        RealVector coefficients = new QRDecomposition(correlations.getSubMatrix(given, given))
                .getSolver()
                .solve(shared);
        return 1 - coefficients.dotProduct(shared) < UNEXPLAINED
                ? IntStream.range(0, given.length)
                        .filter(i -> Math.abs(coefficients.getEntry(i)) > NEGLIGIBLE)
                        .mapToObj(free::get)
                        .toList()
                : List.of();
    }

    private String name(int response) {
        return records.header().name(records.column(response));
    }
}
