package org.dsembench.harness.tools.fit.estimates;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.model.lower.StationaryMoments;
import org.dsembench.samplers.compile.draws.DrawEvaluator;
import org.dsembench.samplers.compile.draws.DrawVector;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/**
 * One person's within-level model in several draws, with the variances that it implies over their answered occasions. A
 * variable's variance is the stationary one of its noise, plus that of the path along which covariates and timepoints
 * move its mean. A coefficient or a residual variance that changes over time stands at its average.
 */
final class WithinPerson {
    private final Shared shared;
    private final int person;
    private final int[] answered;
    private final DrawVector[][] coefficients;
    private final DrawVector[][] residuals;
    private final boolean[] stationary;

    /** Each variable's variance. */
    private final DrawVector[] variances;

    /** The variance of each variable plus its part under {@code between}. */
    private final DrawVector[] wholeVariances;

    /** The facts about the model and the draws that are the same for every person. */
    static final class Shared {
        private final Model model;
        private final Dataset data;
        private final DrawEvaluator values;
        private final int draws;
        private final StationaryMoments moments;
        private final int[] order;
        private final int longestLag;
        private final int indicators;
        private final List<Correlation> correlations;
        private final boolean meansVary;

        Shared(Model model, Dataset data, List<Point> points) {
            this.model = model;
            this.data = data;
            values = new DrawEvaluator(model, data, points);
            draws = points.size();
            moments = new StationaryMoments(model);
            longestLag = model.maximumLag();
            order = model.orderAt(longestLag);
            indicators = model.seriesIndicators().length;
            correlations = model.correlationsAt(longestLag);
            meansVary = model.variables().stream()
                    .anyMatch(
                            v -> values.variesWithTime(v.equation().intercept()) || values.variesWithTime(v.between()));
        }
    }

    /** The variance of a series of values, in each draw. The sums are taken about the first value, to keep their digits. */
    private static final class RunningVariance {
        private DrawVector origin = DrawVector.ZERO;
        private DrawVector sum = DrawVector.ZERO;
        private DrawVector squares = DrawVector.ZERO;
        private int count;

        void add(DrawVector value) {
            origin = count++ == 0 ? value : origin;
            DrawVector distance = value.minus(origin);
            sum = sum.plus(distance);
            squares = squares.plusProduct(distance, distance);
        }

        DrawVector variance() {
            DrawVector mean = sum.times(1.0 / count);
            return squares.times(1.0 / count).minusProduct(mean, mean);
        }
    }

    WithinPerson(Shared shared, int person) {
        this.shared = shared;
        this.person = person;
        answered = shared.data.answered(person, shared.indicators);
        coefficients = shared.model.variables().stream()
                .map(variable -> variable.equation().terms().stream()
                        .map(term -> average(term.coefficient()))
                        .toArray(DrawVector[]::new))
                .toArray(DrawVector[][]::new);
        residuals = residuals();
        StationaryMoments.Variances noise = shared.moments.variances(coefficients, residuals, shared.draws);
        stationary = noise.stationary();
        variances = noise.byVariable();
        wholeVariances = variances.clone();
        if (shared.meansVary) {
            addVariancesOfMeans();
        }
    }

    /** Whether the series is stationary, by draw. The variances have a meaning only where it is. */
    boolean[] stationary() {
        return stationary;
    }

    /** The coefficient of one of an equation's terms. */
    DrawVector coefficient(int variable, int term) {
        return coefficients[variable][term];
    }

    DrawVector residualVariance(int variable) {
        return residuals[variable][variable];
    }

    DrawVector variance(int variable) {
        return variances[variable];
    }

    /** The variance of a variable plus its part under {@code between}. */
    DrawVector wholeVariance(int variable) {
        return wholeVariances[variable];
    }

    DrawVector covariateVariance(int covariate) {
        return DrawVector.of(StatUtils.populationVariance(Arrays.stream(answered)
                .mapToDouble(t -> shared.data.covariate(person, t, covariate))
                .toArray()));
    }

    DrawVector average(Expression formula) {
        return average(formula, value -> value);
    }

    private DrawVector average(Expression formula, UnaryOperator<DrawVector> function) {
        if (!shared.values.variesWithTime(formula)) {
            return function.apply(value(formula, 0));
        }
        DrawVector sum = DrawVector.ZERO;
        for (int t : answered) {
            sum = sum.plus(function.apply(value(formula, t)));
        }
        return sum.times(1.0 / answered.length);
    }

    private DrawVector value(Expression formula, int occasion) {
        return shared.values.value(formula, person, occasion);
    }

    private DrawVector[][] residuals() {
        List<Variable> variables = shared.model.variables();
        DrawVector[][] matrix = DrawVector.zeros(variables.size(), variables.size());
        for (int v = 0; v < matrix.length; v++) {
            matrix[v][v] = average(variables.get(v).equation().sd(), sd -> sd.times(sd));
        }
        for (Correlation correlation : shared.correlations) {
            int first = correlation.first();
            int second = correlation.second();
            matrix[first][second] = average(correlation.value())
                    .times(matrix[first][first].times(matrix[second][second]).sqrt());
            matrix[second][first] = matrix[first][second];
        }
        return matrix;
    }

    /**
     * Runs the equations without noise, and adds the variances of the paths that result. The intercepts are centred, so
     * that a series starts, and restarts after a break, at its long-run mean.
     */
    private void addVariancesOfMeans() {
        List<Variable> variables = shared.model.variables();
        DrawVector[] centres =
                variables.stream().map(v -> average(v.equation().intercept())).toArray(DrawVector[]::new);
        RunningVariance[] pathVariances = new RunningVariance[centres.length];
        RunningVariance[] wholePathVariances = new RunningVariance[centres.length];
        Arrays.setAll(pathVariances, v -> new RunningVariance());
        Arrays.setAll(
                wholePathVariances,
                v -> shared.values.variesWithTime(variables.get(v).between())
                        ? new RunningVariance()
                        : pathVariances[v]);
        // The paths' recent values, by occasion modulo the number of rows and then by variable.
        DrawVector[][] recent = DrawVector.zeros(shared.longestLag + 1, centres.length);
        for (int t = 0; t < shared.data.length(person); t++) {
            boolean isAnswered = shared.data.isAnswered(person, t, shared.indicators);
            for (int v : shared.order) {
                Equation equation = variables.get(v).equation();
                DrawVector path = shared.values.variesWithTime(equation.intercept())
                        ? value(equation.intercept(), t).minus(centres[v])
                        : DrawVector.ZERO;
                for (int k = 0; k < coefficients[v].length; k++) {
                    Equation.Term term = equation.terms().get(k);
                    if (term.lag() <= shared.data.position(t)) {
                        path = path.plusProduct(
                                coefficients[v][k], recent[(t - term.lag()) % recent.length][term.variable()]);
                    }
                }
                recent[t % recent.length][v] = path;
                if (isAnswered) {
                    pathVariances[v].add(path);
                }
                if (isAnswered && wholePathVariances[v] != pathVariances[v]) {
                    wholePathVariances[v].add(path.plus(value(variables.get(v).between(), t)));
                }
            }
        }
        for (int v = 0; v < centres.length; v++) {
            variances[v] = variances[v].plus(pathVariances[v].variance());
            wholeVariances[v] = wholeVariances[v].plus(wholePathVariances[v].variance());
        }
    }
}
