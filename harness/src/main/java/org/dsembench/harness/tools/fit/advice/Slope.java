package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.MillerUpdatingRegression;
import org.apache.commons.math3.stat.regression.RegressionResults;
import org.dsembench.harness.tools.fit.estimates.FormulaShapes;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * A least-squares estimate, within people, of one coefficient in an indicator's equation.
 *
 * @param formula the coefficient in the model
 * @param margin how far the estimate may plausibly be from that coefficient
 */
record Slope(String predictor, Expression formula, double estimate, double margin) {
    private static final double STANDARD_ERRORS = 4;

    /** Centring on observed means and pooling people bias a standardised slope by less than this. */
    private static final double STANDARDISED_BIAS = 0.1;

    @FunctionalInterface
    private interface Column {
        double at(int person, int occasion);
    }

    private record Predictor(String name, Expression coefficient, Column value) {}

    /** The slopes, or none unless the equation is a linear regression on observed values with constant coefficients. */
    static List<Slope> inEquationOf(Model model, Dataset data, int indicator) {
        List<Predictor> predictors = predictors(model, data, indicator).orElse(List.of());
        if (predictors.isEmpty()) {
            return List.of();
        }
        MillerUpdatingRegression regression = new MillerUpdatingRegression(predictors.size(), false);
        double[] squares = new double[predictors.size() + 1];
        for (int person = 0; person < data.participants(); person++) {
            for (double[] row : centredRows(data, indicator, predictors, person)) {
                regression.addObservation(Arrays.copyOf(row, predictors.size()), row[predictors.size()]);
                Arrays.setAll(squares, k -> squares[k] + row[k] * row[k]);
            }
        }
        if (regression.getN() <= predictors.size() + data.participants()) {
            return List.of();
        }
        RegressionResults results = regression.regress();
        return IntStream.range(0, predictors.size())
                .mapToObj(k -> new Slope(
                        predictors.get(k).name(),
                        predictors.get(k).coefficient(),
                        results.getParameterEstimate(k),
                        STANDARD_ERRORS * results.getStdErrorOfEstimate(k)
                                + STANDARDISED_BIAS * Math.sqrt(squares[predictors.size()] / squares[k])))
                .filter(slope -> !slope.predictor().isEmpty())
                .toList();
    }

    /** An indicator's own lags have no name, since their coefficients have no units to compare. */
    private static Optional<List<Predictor>> predictors(Model model, Dataset data, int indicator) {
        List<Integer> indicators = Arrays.stream(model.indicators()).boxed().toList();
        Variable response = model.variables().get(indicators.get(indicator));
        List<Predictor> predictors = new ArrayList<>();
        for (Equation.Term term : response.equation().terms()) {
            Variable parent = model.variables().get(term.variable());
            int column = indicators.indexOf(term.variable());
            if (column < 0 || !isPlain(model, parent)) {
                return Optional.empty();
            }
            predictors.add(new Predictor(
                    column == indicator ? "" : FormulaShapes.lagged(parent.name(), term.lag()),
                    term.coefficient(),
                    (person, t) -> data.position(t) < term.lag()
                            ? Double.NaN
                            : data.response(person, t - term.lag(), column)));
        }
        Expression intercept = response.equation().intercept();
        for (Expression leaf : intercept.leaves()) {
            if (model.variesWithTime(leaf)) {
                Optional<Expression> slope = FormulaShapes.slope(intercept, leaf);
                if (!(leaf instanceof Expression.CovariateValue x) || slope.isEmpty()) {
                    return Optional.empty();
                }
                predictors.add(new Predictor(
                        model.covariates().get(x.index()).name(),
                        slope.get(),
                        (person, t) -> data.covariate(person, t, x.index())));
            }
        }
        return Optional.of(predictors)
                .filter(all -> isPlain(model, response)
                        && all.stream().noneMatch(one -> model.variesWithTime(one.coefficient())));
    }

    /** Whether an indicator's within part is its responses less a constant for each person. */
    private static boolean isPlain(Model model, Variable indicator) {
        return !indicator.response().isLimited() && !model.variesWithTime(indicator.between());
    }

    /** A person's complete rows of the predictors and then the response, less their means. */
    private static List<double[]> centredRows(Dataset data, int indicator, List<Predictor> predictors, int person) {
        List<double[]> rows = new ArrayList<>();
        double[] sums = new double[predictors.size() + 1];
        for (int t = 1; t < data.length(person); t++) {
            double[] row = new double[sums.length];
            boolean isComplete = data.position(t) > 0;
            for (int k = 0; isComplete && k < row.length; k++) {
                row[k] = k < predictors.size()
                        ? predictors.get(k).value().at(person, t)
                        : data.response(person, t, indicator);
                isComplete = !Double.isNaN(row[k]);
            }
            if (isComplete) {
                rows.add(row);
                Arrays.setAll(sums, k -> sums[k] + row[k]);
            }
        }
        for (double[] row : rows) {
            Arrays.setAll(row, k -> row[k] - sums[k] / rows.size());
        }
        return rows;
    }
}
