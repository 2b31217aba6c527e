package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Lkj;
import org.dsembench.samplers.model.Prior;

/**
 * A covariance matrix with an inverse-Wishart prior whose scale is s times the identity, as formulas of parameters that
 * are independent a priori.
 *
 * <p>Regress each of the p rows on those before it. The residual variance ω² of row k, counted from 1, is inverse gamma
 * with the shape (df − p + k)/2 and the scale s/2. Each slope is ωz/√s with z standard normal. The parameters are the ω
 * and the z, which take the places of the SDs and of the partial correlations.
 */
final class Bartlett {
    static final Prior SLOPE_PRIOR = new Prior.Normal(0, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private final Lkj layout;
    private final double scale;
    private final double degrees;

    /** The lower Cholesky factor of the covariance matrix, row by row. */
    private final List<List<Expression>> factor = new ArrayList<>();

    private final List<double[]> trueFactor = new ArrayList<>();
    private final List<Expression> sds = new ArrayList<>();
    private final List<Double> trueSds = new ArrayList<>();

    Bartlett(Lkj layout, double scale, double degrees) {
        this.layout = layout;
        this.scale = scale;
        this.degrees = degrees;
    }

    /** Adds the row whose ω is given, with its true SD and its true correlations with the earlier rows. */
    void addRow(Expression residualSd, double trueSd, double[] trueCorrelations) {
        int row = factor.size();
        List<Expression> elements = new ArrayList<>();
        for (int column = 0; column < row; column++) {
            Expression sum = Expression.of(0);
            for (int earlier = column; earlier < row; earlier++) {
                Expression slope = new Expression.ParameterValue(
                        layout.firstParameter() + layout.pairs().indexOf(new Lkj.Pair(earlier, row)));
                sum = sum.plus(slope.times(factor.get(earlier).get(column)));
            }
            elements.add(sum.times(residualSd).over(Expression.of(Math.sqrt(scale))));
        }
        elements.add(residualSd);
        factor.add(elements);
        sds.add(row == 0 ? residualSd : covariance(row, row).apply(Expression.Transform.SQRT));

        trueSds.add(trueSd);
        double[] truth = new double[row + 1];
        trueFactor.add(truth);
        for (int column = 0; column <= row; column++) {
            double rest = trueSd * trueSds.get(column) * (column == row ? 1 : trueCorrelations[column]);
            for (int k = 0; k < column; k++) {
                rest -= truth[k] * trueFactor.get(column)[k];
            }
            truth[column] = column == row ? Math.sqrt(rest) : rest / trueSd(column);
        }
    }

    Prior sdPrior(int row) {
        return new Prior.InverseGamma((degrees - layout.size() + row + 1) / 2, scale / 2, 2);
    }

    /** The true value of a row's residual SD, ω. */
    double trueSd(int row) {
        return trueFactor.get(row)[row];
    }

    /** The true value of a standardised slope, z. */
    double trueSlope(Lkj.Pair pair) {
        return trueRegression(pair.first(), pair.second()) * Math.sqrt(scale) / trueSd(pair.second());
    }

    Expression sd(int row) {
        return sds.get(row);
    }

    Expression correlation(int first, int second) {
        return covariance(first, second).over(sd(first).times(sd(second)));
    }

    /** Makes an effect the next row: it is regressed on the earlier rows' deviates, and keeps its residual SD. */
    Effect correlate(Effect effect, List<Expression> earlierDeviates) {
        List<Expression> row = factor.get(earlierDeviates.size());
        Expression location = effect.location();
        for (int column = 0; column < earlierDeviates.size(); column++) {
            location = location.plus(row.get(column).times(earlierDeviates.get(column)));
        }
        return new Effect(effect.name(), location, row.get(earlierDeviates.size()));
    }

    private double trueRegression(int on, int row) {
        double rest = trueFactor.get(row)[on];
        for (int later = on + 1; later < row; later++) {
            rest -= trueRegression(later, row) * trueFactor.get(later)[on];
        }
        return rest / trueSd(on);
    }

    private Expression covariance(int first, int second) {
        Expression sum = Expression.of(0);
        for (int column = 0; column <= Math.min(first, second); column++) {
            sum = sum.plus(
                    factor.get(first).get(column).times(factor.get(second).get(column)));
        }
        return sum;
    }
}
