package org.dsembench.samplers.compile.filter.shortcut;

/**
 * An upper triangular R with the cross-products of all the rows added to it, by Givens rotations. Its few rows stand in for
 * them in any sum of squares, which unlike a form in R'R cannot cancel to less than zero.
 */
final class TriangularRows {
    private final double[][] rows;
    private int count;

    TriangularRows(int columns) {
        rows = new double[columns][columns];
    }

    /** Adds a row, which is overwritten. */
    void add(double[] row) {
        count++;
        for (int j = 0; j < rows.length; j++) {
            double[] own = rows[j];
            double length = Math.sqrt(own[j] * own[j] + row[j] * row[j]);
            if (row[j] != 0 && length > 0) {
                double cosine = own[j] / length;
                double sine = row[j] / length;
                for (int k = j; k < row.length; k++) {
                    double rotated = cosine * own[k] + sine * row[k];
                    row[k] = cosine * row[k] - sine * own[k];
                    own[k] = rotated;
                }
            }
        }
    }

    /** How many rows have been added. */
    int count() {
        return count;
    }

    double get(int row, int column) {
        return rows[row][column];
    }
}
