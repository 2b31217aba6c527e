package org.dsembench.samplers.compile.filter.shortcut;

/**
 * The triangular factor R of a matrix X that grows by rows, with R'R = X'X, kept by Givens rotations. The sum of
 * squares |Xw|² then equals |Rw|², which unlike w'(X'X)w cannot be rounded to less than zero.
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
