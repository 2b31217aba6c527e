package org.dsembench.harness.tools.fit.estimates;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.model.lower.StationaryMoments;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One person's within-level model in one draw, with the variances that it implies over their answered occasions. A
 * variable's variance is the stationary one of its noise, plus that of the path along which covariates and timepoints
 * move its mean. A coefficient or a residual variance that changes over time stands at its average.
 */
final class WithinPerson {
    private final Model model;
    private final Dataset data;
    private final Predicate<Expression> variesInTime;
    private final int person;
    private final int[] answered;
    private final Evaluator evaluator;
    private final double[] effects;
    private final double[][] coefficients;
    private final DMatrixRMaj residuals;

    /**
     * How far covariates and timepoints move each variable's mean, by variable and occasion. It has no occasions if no
     * intercept varies.
     */
    private final double[][] meanPaths;

    private final Optional<double[]> noiseVariances;

    /** The facts about the model and the data that are the same in every draw. */
    static final class Shared {
        private final Model model;
        private final Dataset data;
        private final StationaryMoments stationary;
        private final int[] order;
        private final int[][] answered;
        private final List<Correlation> correlations;
        private final IdentityHashMap<Expression, Boolean> varies = new IdentityHashMap<>();

        Shared(Model model, Dataset data) {
            this.model = model;
            this.data = data;
            stationary = new StationaryMoments(model);
            order = model.orderAt(model.maximumLag());
            correlations = model.correlationsAt(model.maximumLag());
            int series = model.seriesIndicators().length;
            answered = IntStream.range(0, data.participants())
                    .mapToObj(person -> IntStream.range(0, data.length(person))
                            .filter(t -> IntStream.range(0, series)
                                    .anyMatch(u -> !Double.isNaN(data.response(person, t, u))))
                            .toArray())
                    .toArray(int[][]::new);
        }

        private boolean variesInTime(Expression formula) {
            return varies.computeIfAbsent(formula, unknown -> FormulaShapes.variesInTime(model, unknown));
        }
    }

    WithinPerson(Shared shared, Point point, int person) {
        model = shared.model;
        data = shared.data;
        variesInTime = shared::variesInTime;
        this.person = person;
        answered = shared.answered[person];
        evaluator = new Evaluator(model, data, point);
        effects = IntStream.range(0, model.personEffects().size())
                .mapToDouble(e -> evaluator.value(new Expression.EffectValue(Level.PERSON, e), person, 0))
                .toArray();
        coefficients = model.variables().stream()
                .map(variable -> variable.equation().terms().stream()
                        .mapToDouble(term -> average(term.coefficient()))
                        .toArray())
                .toArray(double[][]::new);
        residuals = residuals(shared.correlations);
        noiseVariances = shared.stationary.variances(coefficients, residuals);
        meanPaths = meanPaths(shared.order);
    }

    boolean isStationary() {
        return noiseVariances.isPresent();
    }

    /** The coefficient of one of an equation's terms. */
    double coefficient(int variable, int term) {
        return coefficients[variable][term];
    }

    double residualVariance(int variable) {
        return residuals.get(variable, variable);
    }

    double variance(int variable) {
        return varianceWith(variable, Expression.of(0));
    }

    /** The variance of a variable plus a formula, such as its part under {@code between}. */
    double varianceWith(int variable, Expression added) {
        double[] path = meanPaths[variable];
        return noiseVariances.orElseThrow()[variable]
                + (path.length == 0 && added.is(0)
                        ? 0
                        : varianceOverTime(t -> value(added, t) + (path.length == 0 ? 0 : path[t])));
    }

    double covariateVariance(int covariate) {
        return varianceOverTime(t -> data.covariate(person, t, covariate));
    }

    double average(Expression formula) {
        return average(formula, value -> value);
    }

    private double average(Expression formula, DoubleUnaryOperator function) {
        return variesInTime.test(formula)
                ? Arrays.stream(answered)
                                .mapToDouble(t -> function.applyAsDouble(value(formula, t)))
                                .sum()
                        / answered.length
                : function.applyAsDouble(value(formula, 0));
    }

    private double varianceOverTime(IntToDoubleFunction value) {
        return StatUtils.populationVariance(
                Arrays.stream(answered).mapToDouble(value).toArray());
    }

    private double value(Expression formula, int occasion) {
        return formula.evaluate(leaf -> leaf instanceof Expression.EffectValue effect && effect.level() == Level.PERSON
                ? effects[effect.index()]
                : evaluator.value(leaf, person, occasion));
    }

    private DMatrixRMaj residuals(List<Correlation> correlations) {
        DMatrixRMaj matrix = CommonOps_DDRM.diag(model.variables().stream()
                .mapToDouble(variable -> average(variable.equation().sd(), sd -> sd * sd))
                .toArray());
        for (Correlation correlation : correlations) {
            int first = correlation.first();
            int second = correlation.second();
            double covariance =
                    average(correlation.value()) * Math.sqrt(matrix.get(first, first) * matrix.get(second, second));
            matrix.set(first, second, covariance);
            matrix.set(second, first, covariance);
        }
        return matrix;
    }

    /**
     * Runs the equations without noise. The intercepts are centred, so that a series starts, and restarts after a
     * break, at its long-run mean.
     */
    private double[][] meanPaths(int[] order) {
        List<Equation> equations =
                model.variables().stream().map(Variable::equation).toList();
        if (equations.stream().noneMatch(equation -> variesInTime.test(equation.intercept()))) {
            return new double[order.length][0];
        }
        double[] centres = equations.stream()
                .mapToDouble(equation -> average(equation.intercept()))
                .toArray();
        double[][] paths = new double[order.length][data.length(person)];
        for (int t = 0; t < data.length(person); t++) {
            for (int v : order) {
                List<Equation.Term> terms = equations.get(v).terms();
                paths[v][t] = value(equations.get(v).intercept(), t) - centres[v];
                for (int k = 0; k < terms.size(); k++) {
                    Equation.Term term = terms.get(k);
                    paths[v][t] += term.lag() > data.position(t)
                            ? 0
                            : coefficients[v][k] * paths[term.variable()][t - term.lag()];
                }
            }
        }
        return paths;
    }
}
