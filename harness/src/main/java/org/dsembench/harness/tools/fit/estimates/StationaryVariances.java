package org.dsembench.harness.tools.fit.estimates;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The stationary variances of a model's within-level variables, given its coefficients. With the lagged values that the
 * equations use as the state s, and noise w of covariance W, the variables are v = C s₋₁ + w and the state is
 * s = A s₋₁ + G w.
 */
final class StationaryVariances {
    /** Whatever has not died away after so many doublings, 2³⁰ steps, is taken for a unit root. */
    private static final int MOST_DOUBLINGS = 30;

    private static final double DIED_AWAY = 1e-8;

    private record Lagged(int variable, int lag) {}

    private final Model model;
    private final int[] order;
    private final List<Lagged> state;

    StationaryVariances(Model model) {
        this.model = model;
        order = model.orderAt(model.maximumLag());
        state = model.variables().stream()
                .flatMap(variable -> variable.equation().terms().stream())
                .flatMap(term -> IntStream.rangeClosed(1, term.lag()).mapToObj(lag -> new Lagged(term.variable(), lag)))
                .distinct()
                .toList();
    }

    /**
     * Nothing, if the series is not stationary.
     *
     * @param coefficients by variable, and then by term of its equation
     * @param residuals the covariance matrix of the equations' residuals
     */
    Optional<double[]> of(double[][] coefficients, DMatrixRMaj residuals) {
        int count = order.length;
        DMatrixRMaj c = new DMatrixRMaj(count, state.size());
        DMatrixRMaj fromResiduals = CommonOps_DDRM.identity(count);
        for (int v : order) {
            List<Equation.Term> terms = model.variables().get(v).equation().terms();
            for (int k = 0; k < terms.size(); k++) {
                Equation.Term term = terms.get(k);
                if (term.lag() == 0) {
                    addRow(c, v, coefficients[v][k], term.variable());
                    addRow(fromResiduals, v, coefficients[v][k], term.variable());
                } else {
                    c.add(v, state.indexOf(new Lagged(term.variable(), term.lag())), coefficients[v][k]);
                }
            }
        }
        DMatrixRMaj w = sandwich(fromResiduals, residuals);
        Optional<DMatrixRMaj> carried = state.isEmpty()
                ? Optional.of(new DMatrixRMaj(count, count))
                : stateCovariance(c, w).map(p -> sandwich(c, p));
        return carried.map(past -> IntStream.range(0, count)
                .mapToDouble(v -> past.get(v, v) + w.get(v, v))
                .toArray());
    }

    /** Solves P = A P Aᵀ + G W Gᵀ by doubling: each round adds as many further steps as are summed already. */
    private Optional<DMatrixRMaj> stateCovariance(DMatrixRMaj c, DMatrixRMaj w) {
        DMatrixRMaj g = new DMatrixRMaj(state.size(), order.length);
        DMatrixRMaj a = new DMatrixRMaj(state.size(), state.size());
        for (int row = 0; row < state.size(); row++) {
            Lagged value = state.get(row);
            if (value.lag == 1) {
                g.set(row, value.variable, 1);
            } else {
                a.set(row, state.indexOf(new Lagged(value.variable, value.lag - 1)), 1);
            }
        }
        CommonOps_DDRM.multAdd(g, c, a);
        DMatrixRMaj p = sandwich(g, w);
        for (int round = 0; round < MOST_DOUBLINGS; round++) {
            if (Arrays.stream(a.data).allMatch(element -> Math.abs(element) < DIED_AWAY)) {
                return Optional.of(p);
            }
            CommonOps_DDRM.addEquals(p, sandwich(a, p));
            a = CommonOps_DDRM.mult(a, a, null);
        }
        return Optional.empty();
    }

    private static void addRow(DMatrixRMaj matrix, int target, double factor, int source) {
        for (int column = 0; column < matrix.numCols; column++) {
            matrix.add(target, column, factor * matrix.get(source, column));
        }
    }

    /** A B Aᵀ. */
    private static DMatrixRMaj sandwich(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(a, b, null), a, null);
    }
}
