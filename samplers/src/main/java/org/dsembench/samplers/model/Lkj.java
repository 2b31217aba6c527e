package org.dsembench.samplers.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A correlation matrix with the prior of Lewandowski, Kurowicka and Joe (2009), as formulas of its canonical partial
 * correlations. Those are independent a priori, and any values in (-1, 1) give a positive definite matrix.
 *
 * @param firstParameter the index in {@link Model#parameters()} of the first partial correlation; the others follow in
 *     the order of {@link #pairs}
 */
public record Lkj(int size, int firstParameter) {
    /**
     * Larger matrices have their sums nested as in Horner's rule, so that a formula grows with the size and not with
     * its square. Smaller ones are summed term by term. The two forms round differently, and stored studies regenerate
     * their datasets bit for bit, so this limit cannot change.
     */
    private static final int LARGEST_TERMWISE = 30;

    /** An element above the diagonal. Its partial correlation holds the variables before {@code first} fixed. */
    public record Pair(int first, int second) {}

    /** The elements above the diagonal, row by row. */
    public List<Pair> pairs() {
        List<Pair> pairs = new ArrayList<>();
        for (int first = 0; first < size; first++) {
            for (int second = first + 1; second < size; second++) {
                pairs.add(new Pair(first, second));
            }
        }
        return pairs;
    }

    /** The prior of a partial correlation under which the matrix R has a density proportional to |R|^(shape - 1). */
    public Prior prior(Pair pair, double shape) {
        double both = shape + (size - 2 - pair.first()) / 2.0;
        return new Prior.Beta(both, both, -1, 1);
    }

    /** An element of the lower Cholesky factor, on or below the diagonal. */
    public Expression cholesky(int row, int column) {
        Expression unexplained = Expression.of(1);
        for (int earlier = 0; earlier < column; earlier++) {
            unexplained = unexplained.times(unexplainedBy(earlier, row));
        }
        Expression root = unexplained.apply(Expression.Transform.SQRT);
        return row == column ? root : partial(column, row).times(root);
    }

    public Expression correlation(int first, int second) {
        int last = Math.min(first, second);
        Expression sum = Expression.of(0);
        if (size <= LARGEST_TERMWISE) {
            for (int column = 0; column <= last; column++) {
                sum = sum.plus(cholesky(first, column).times(cholesky(second, column)));
            }
            return sum;
        }
        sum = first == second ? Expression.of(1) : partial(last, Math.max(first, second));
        for (int column = last - 1; column >= 0; column--) {
            Expression rest = unexplainedBy(column, first)
                    .times(unexplainedBy(column, second))
                    .apply(Expression.Transform.SQRT);
            sum = partial(column, first).times(partial(column, second)).plus(rest.times(sum));
        }
        return sum;
    }

    /** An effect with the same mean and SD, as the row after those whose {@link Expression.Deviate}s are given. */
    public Effect correlate(Effect effect, List<Expression> earlierDeviates) {
        int row = earlierDeviates.size();
        Expression shared = Expression.of(0);
        for (int k = 0; k < row; k++) {
            int column = size <= LARGEST_TERMWISE ? k : row - 1 - k;
            shared = size <= LARGEST_TERMWISE
                    ? shared.plus(cholesky(row, column).times(earlierDeviates.get(column)))
                    : partial(column, row)
                            .times(earlierDeviates.get(column))
                            .plus(unexplainedBy(column, row)
                                    .apply(Expression.Transform.SQRT)
                                    .times(shared));
        }
        return new Effect(
                effect.name(),
                effect.location().plus(effect.scale().times(shared)),
                effect.scale().times(cholesky(row, row)));
    }

    /** The partial correlations of a matrix, whose diagonal is not read; none unless it is positive definite. */
    public Optional<double[]> partials(double[][] correlations) {
        double[][] factor = new double[size][size];
        double[] partials = new double[size * (size - 1) / 2];
        for (int row = 0; row < size; row++) {
            double unexplained = 1;
            for (int column = 0; column < row; column++) {
                double rest = correlations[row][column];
                for (int k = 0; k < column; k++) {
                    rest -= factor[row][k] * factor[column][k];
                }
                factor[row][column] = rest / factor[column][column];
                partials[offset(column, row)] = factor[row][column] / Math.sqrt(unexplained);
                unexplained -= factor[row][column] * factor[row][column];
            }
            if (!(unexplained > 0)) {
                return Optional.empty();
            }
            factor[row][row] = Math.sqrt(unexplained);
        }
        return Optional.of(partials);
    }

    private Expression partial(int first, int second) {
        return new Expression.ParameterValue(firstParameter + offset(first, second));
    }

    private int offset(int first, int second) {
        return first * (2 * size - first - 1) / 2 + second - first - 1;
    }

    private Expression unexplainedBy(int earlier, int row) {
        Expression partial = partial(earlier, row);
        return Expression.of(1).minus(partial.times(partial));
    }
}
