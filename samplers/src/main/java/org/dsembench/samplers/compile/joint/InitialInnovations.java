package org.dsembench.samplers.compile.joint;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.Residuals;
import org.ejml.data.DMatrixRMaj;

/** The standardised innovations that make a point's states, so that {@link InnovationRecursion} can start from those. */
final class InitialInnovations {
    private final Model model;
    private final Dataset data;
    private final Point point;

    InitialInnovations(Model model, Dataset data, Point point) {
        this.model = model;
        this.data = data;
        this.point = point;
    }

    /**
     * A variable's standardised innovation: its residual given those of the earlier variables, divided by its SD. It is
     * NaN if the point lacks a state that this needs.
     */
    double at(int variable, int person, int occasion) {
        Evaluator evaluator = new Evaluator(model, data, point).remembering();
        int position = data.position(occasion);
        Model series = model.onOccasion(data, occasion);
        List<Integer> order = Arrays.stream(series.orderAt(position)).boxed().toList();
        List<Equation> equations =
                order.stream().map(v -> series.variables().get(v).at(position)).toList();
        List<Correlation> correlations = series.correlationsAt(position).stream()
                .map(c -> new Correlation(order.indexOf(c.first()), order.indexOf(c.second()), c.value(), c.initial()))
                .toList();
        IntToDoubleFunction residuals = k -> residual(order.get(k), equations.get(k), evaluator, person, occasion);
        return Residuals.factor(equations, correlations, evaluator, person, occasion)
                .map(factor -> forwardSubstitute(factor, residuals, order.indexOf(variable)))
                .orElse(Double.NaN);
    }

    /** One element of a forward substitution. It passes over unrelated residuals, which may be unknown. */
    private static double forwardSubstitute(DMatrixRMaj factor, IntToDoubleFunction residuals, int last) {
        double[] solution = new double[last + 1];
        for (int row = 0; row <= last; row++) {
            double rest = residuals.applyAsDouble(row);
            for (int k = 0; k < row; k++) {
                rest -= factor.get(row, k) == 0 ? 0 : factor.get(row, k) * solution[k];
            }
            solution[row] = factor.get(row, row) == 0 ? 0 : rest / factor.get(row, row);
        }
        return solution[last];
    }

    private double residual(int variable, Equation equation, Evaluator evaluator, int person, int occasion) {
        int cell = person * data.occasions() + occasion;
        double residual = point.states()[variable][cell] - evaluator.value(equation.intercept(), person, occasion);
        for (Equation.Term term : equation.terms()) {
            residual -= evaluator.value(term.coefficient(), person, occasion)
                    * point.states()[term.variable()][cell - term.lag()];
        }
        return residual;
    }
}
