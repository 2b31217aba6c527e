package org.dsembench.harness.model.lower;

import java.util.stream.IntStream;
import org.dsembench.samplers.model.Expression;

/** A matrix of formulas. Zeros fold away in its products, so a sparse matrix costs only its other elements. */
final class FormulaMatrix {
    private final Expression[][] elements;
    private final int columns;

    /** Gives the formula of each element. */
    @FunctionalInterface
    interface Elements {
        Expression at(int row, int column);
    }

    private FormulaMatrix(Expression[][] elements, int columns) {
        this.elements = elements;
        this.columns = columns;
    }

    static FormulaMatrix of(int rows, int columns, Elements element) {
        Expression[][] elements = new Expression[rows][columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                elements[row][column] = element.at(row, column);
            }
        }
        return new FormulaMatrix(elements, columns);
    }

    /** A symmetric matrix from its lower triangle, so that both halves share their formulas. */
    static FormulaMatrix symmetric(int size, Elements element) {
        FormulaMatrix lower =
                of(size, size, (row, column) -> column <= row ? element.at(row, column) : Expression.of(0));
        return of(size, size, (row, column) -> lower.get(Math.max(row, column), Math.min(row, column)));
    }

    int rows() {
        return elements.length;
    }

    Expression get(int row, int column) {
        return elements[row][column];
    }

    boolean isZero() {
        return IntStream.range(0, columns).allMatch(column -> nonZerosInColumn(column) == 0);
    }

    FormulaMatrix column(int column) {
        return of(rows(), 1, (row, unused) -> get(row, column));
    }

    FormulaMatrix plus(FormulaMatrix other) {
        return of(rows(), columns, (row, column) -> get(row, column).plus(other.get(row, column)));
    }

    FormulaMatrix times(Expression factor) {
        return of(rows(), columns, (row, column) -> factor.times(get(row, column)));
    }

    FormulaMatrix times(FormulaMatrix other) {
        return of(rows(), other.columns, (row, column) -> productAt(other, row, column));
    }

    /** One element of the product with another matrix. */
    Expression productAt(FormulaMatrix other, int row, int column) {
        Expression sum = Expression.of(0);
        for (int k = 0; k < columns; k++) {
            sum = sum.plus(get(row, k).times(other.get(k, column)));
        }
        return sum;
    }

    /** S + M B Mᵀ, where S is this matrix, and S and B are symmetric. */
    FormulaMatrix plusSandwich(FormulaMatrix m, FormulaMatrix b) {
        FormulaMatrix left = m.times(b);
        FormulaMatrix right = of(/* rows= */ m.columns, /* columns= */ m.rows(), (row, column) -> m.get(column, row));
        return symmetric(rows(), (row, column) -> get(row, column).plus(left.productAt(right, row, column)));
    }

    /** The number of multiplications in the product with another matrix. */
    long productsWith(FormulaMatrix other) {
        return IntStream.range(0, columns)
                .mapToLong(k -> nonZerosInColumn(k)
                        * IntStream.range(0, other.columns)
                                .filter(column -> !other.get(k, column).is(0))
                                .count())
                .sum();
    }

    private long nonZerosInColumn(int column) {
        return IntStream.range(0, rows()).filter(row -> !get(row, column).is(0)).count();
    }
}
