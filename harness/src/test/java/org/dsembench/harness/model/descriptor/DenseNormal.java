package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.Residuals;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** One participant's responses as one multivariate normal, from a series that began long before the first occasion. */
final class DenseNormal {
    private static final int BURN_IN = 250;

    private final List<Double> residuals = new ArrayList<>();
    private final List<double[]> loadings = new ArrayList<>();
    private final int shocks;

    /** Room for so many independent standard normals. */
    DenseNormal(int shocks) {
        this.shocks = shocks;
    }

    /** The log density of a model with constant coefficients, which reads only the usual equations. */
    static double stationary(Model model, Dataset data, Point point, int person) {
        double total = 0;
        for (int from = 0, to = 1; from < data.occasions(); from = to++) {
            while (to < data.occasions() && data.position(to) > 0) {
                to++;
            }
            total += stretch(model, data, new Evaluator(model, data, point), person, from, to);
        }
        return total;
    }

    private static double stretch(Model model, Dataset data, Evaluator values, int person, int from, int to) {
        int count = model.variables().size();
        int steps = BURN_IN + to - from;
        List<Equation> equations =
                model.variables().stream().map(Variable::equation).toList();
        DMatrixRMaj factor = Residuals.factor(equations, model.correlations(), values, person, 0)
                .orElseThrow();
        double[][] means = new double[steps][count];
        double[][][] weights = new double[steps][count][steps * count];
        for (int t = model.maximumLag(); t < steps; t++) {
            for (int v : model.orderAt(model.maximumLag())) {
                means[t][v] = values.value(equations.get(v).intercept(), person, 0);
                for (int other = 0; other < count; other++) {
                    weights[t][v][t * count + other] = factor.get(v, other);
                }
                for (Equation.Term term : equations.get(v).terms()) {
                    double coefficient = values.value(term.coefficient(), person, 0);
                    means[t][v] += coefficient * means[t - term.lag()][term.variable()];
                    for (int k = 0; k < steps * count; k++) {
                        weights[t][v][k] += coefficient * weights[t - term.lag()][term.variable()][k];
                    }
                }
            }
        }
        DenseNormal normal = new DenseNormal(steps * count);
        for (int t = from; t < to; t++) {
            for (int u = 0; u < data.indicators(); u++) {
                int v = model.indicators()[u];
                double mean =
                        values.value(model.variables().get(v).between(), person, t) + means[BURN_IN + t - from][v];
                normal.add(data.response(person, t, u) - mean, weights[BURN_IN + t - from][v]);
            }
        }
        return normal.logDensity();
    }

    /** A response less its mean, with its weight on each standard normal. NaN is left out. */
    void add(double residual, double... weights) {
        if (!Double.isNaN(residual)) {
            residuals.add(residual);
            loadings.add(Arrays.copyOf(weights, shocks));
        }
    }

    double logDensity() {
        if (residuals.isEmpty()) {
            return 0;
        }
        DMatrixRMaj weights = new DMatrixRMaj(loadings.toArray(double[][]::new));
        DMatrixRMaj covariance = CommonOps_DDRM.multTransB(weights, weights, null);
        DMatrixRMaj r = new DMatrixRMaj(residuals.stream().mapToDouble(x -> x).toArray());
        DMatrixRMaj solved = new DMatrixRMaj(r.numRows, 1);
        CommonOps_DDRM.solve(covariance, r, solved);
        return -0.5
                * (residuals.size() * Math.log(2 * Math.PI)
                        + Math.log(CommonOps_DDRM.det(covariance))
                        + CommonOps_DDRM.dot(r, solved));
    }
}
