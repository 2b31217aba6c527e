package org.dsembench.samplers.statespace;

import static org.dsembench.samplers.statespace.Matrices.inverseOfIdentityMinus;
import static org.dsembench.samplers.statespace.Matrices.product;
import static org.dsembench.samplers.statespace.Matrices.select;
import static org.dsembench.samplers.statespace.Matrices.sum;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Theorem 1: equation 2.4 as a state equation for [η_t, …, η_(t−L+1), y_t, …, y_(t−L+1)], with L at least 1.
 *
 * <p>The theorem says nothing of how a series begins. Here the first occasions simply have equations of their own,
 * which reach back no further than the start, so the first transition forgets whatever came before it.
 */
final class AugmentedForm {
    private final Model model;
    private final Dataset data;
    private final Evaluator values;
    private final int[] latent;
    private final int[] observed;
    private final int lags;
    private final boolean varies;
    private final List<Model> startAndRestart;

    AugmentedForm(Model model, Dataset data, Evaluator values) {
        this.model = model;
        this.data = data;
        this.values = values;
        observed = model.indicators();
        latent = IntStream.range(0, model.variables().size())
                .filter(v -> !model.variables().get(v).observed())
                .toArray();
        startAndRestart = model.startAndRestart(data);
        lags = startAndRestart.stream().mapToInt(Model::maximumLag).reduce(1, Math::max);
        varies = variesOverTime();
        for (int position = 0; position <= lags; position++) {
            int[] unused = model.orderAt(position); // Throws if same-occasion effects form a cycle.
        }
    }

    int dimension() {
        return lags * (latent.length + observed.length);
    }

    /** Where the state holds each variable's current value. For the indicators that is the paper's Z. */
    int[] slots() {
        int[] slots = new int[model.variables().size()];
        IntStream.range(0, latent.length).forEach(v -> slots[latent[v]] = v);
        IntStream.range(0, observed.length).forEach(u -> slots[observed[u]] = lags * latent.length + u);
        return slots;
    }

    /** The step into each of a participant's occasions, for one thread. A step that recurs is computed once. */
    IntFunction<StateEquation> transitions(int person) {
        StateEquation[][] known = new StateEquation[startAndRestart.size()][lags + 1];
        return t -> {
            int position = Math.min(data.position(t), lags);
            int series = data.followsBreak(t) ? known.length - 1 : 0;
            if (varies || known[series][position] == null) {
                known[series][position] = transition(startAndRestart.get(series), person, t, position);
            }
            return known[series][position];
        };
    }

    /** The steps that hold once a series is under way: one, or one for each occasion if they differ. */
    Stream<StateEquation> settledTransitions(int person) {
        return IntStream.range(0, varies ? data.occasions() : 1).mapToObj(t -> transition(model, person, t, lags));
    }

    /** The appendix's formulas, with its letters. */
    private StateEquation transition(Model series, int person, int occasion, int position) {
        List<Equation> equations =
                series.variables().stream().map(v -> v.at(position)).toList();
        Evaluator here = position < lags ? values.remembering() : values;
        DMatrixRMaj[] byLag = coefficients(equations, here, person, occasion);
        DMatrixRMaj lambda0 = select(byLag[0], observed, latent);
        DMatrixRMaj q0 = select(byLag[0], latent, observed);
        DMatrixRMaj a0 = inverseOfIdentityMinus(select(byLag[0], observed, observed));
        DMatrixRMaj xi0 = inverseOfIdentityMinus(select(byLag[0], latent, latent));
        Inverse inverse = new Inverse(
                product(inverseOfIdentityMinus(product(xi0, q0, a0, lambda0)), xi0),
                product(inverseOfIdentityMinus(product(a0, lambda0, xi0, q0)), a0),
                product(q0, a0),
                product(lambda0, xi0));

        int firstY = lags * latent.length;
        DMatrixRMaj matrix = new DMatrixRMaj(dimension(), dimension());
        for (int k = 1; k <= lags; k++) {
            // M Pᵉᵗᵃ and N Qᵉᵗᵃ from B and Λ at lag k; then M Pʸ and N Qʸ from Q and R.
            insert(inverse, byLag[k], latent, matrix, (k - 1) * latent.length);
            insert(inverse, byLag[k], observed, matrix, firstY + (k - 1) * observed.length);
        }
        for (int row = latent.length; row < firstY; row++) {
            matrix.set(row, row - latent.length, 1);
        }
        for (int row = firstY + observed.length; row < dimension(); row++) {
            matrix.set(row, row - observed.length, 1);
        }

        DMatrixRMaj constants = new DMatrixRMaj(equations.stream()
                .mapToDouble(equation -> here.value(equation.intercept(), person, occasion))
                .toArray());
        DMatrixRMaj intercept = new DMatrixRMaj(dimension(), 1);
        insert(inverse, constants, new int[] {0}, intercept, 0);

        DMatrixRMaj factor = Residuals.factor(equations, series.correlationsAt(position), here, person, occasion)
                .orElseGet(() -> undefined(equations.size()));
        DMatrixRMaj noise = new DMatrixRMaj(dimension(), equations.size());
        insert(inverse, factor, IntStream.range(0, equations.size()).toArray(), noise, 0);
        return new StateEquation(matrix, intercept, noise);
    }

    /** The parts of the block inverse that solves the same-occasion effects: M, N, Q₀A₀ and Λ₀Ξ₀. */
    private record Inverse(DMatrixRMaj m, DMatrixRMaj n, DMatrixRMaj q0a0, DMatrixRMaj lambda0xi0) {}

    /**
     * Takes some columns of a right-hand side of equation 2.4, with rows E for η and Y for y, and writes
     * M (E + Q₀A₀ Y) into the rows of η_t and N (Y + Λ₀Ξ₀ E) into those of y_t. T, c and w all have this form.
     */
    private void insert(Inverse inverse, DMatrixRMaj side, int[] columns, DMatrixRMaj target, int column) {
        DMatrixRMaj e = select(side, latent, columns);
        DMatrixRMaj y = select(side, observed, columns);
        if (columns.length > 0 && latent.length > 0) {
            CommonOps_DDRM.insert(product(inverse.m(), sum(e, product(inverse.q0a0(), y))), target, 0, column);
        }
        if (columns.length > 0) {
            DMatrixRMaj rows = product(inverse.n(), sum(y, product(inverse.lambda0xi0(), e)));
            CommonOps_DDRM.insert(rows, target, lags * latent.length, column);
        }
    }

    /** For each lag, the matrix that has B, Q, Λ and R as its blocks, in the order of the model's variables. */
    private DMatrixRMaj[] coefficients(List<Equation> equations, Evaluator here, int person, int occasion) {
        DMatrixRMaj[] byLag = new DMatrixRMaj[lags + 1];
        for (int lag = 0; lag <= lags; lag++) {
            byLag[lag] = new DMatrixRMaj(equations.size(), equations.size());
        }
        for (int v = 0; v < equations.size(); v++) {
            for (Equation.Term term : equations.get(v).terms()) {
                byLag[term.lag()].add(v, term.variable(), here.value(term.coefficient(), person, occasion));
            }
        }
        return byLag;
    }

    private static DMatrixRMaj undefined(int size) {
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        matrix.fill(Double.NaN);
        return matrix;
    }

    private boolean variesOverTime() {
        Stream<Expression> inEquations = model.variables().stream()
                .flatMap(variable ->
                        Stream.concat(Stream.of(variable.equation()), Stream.ofNullable(variable.initial())))
                .flatMap(equation -> Stream.concat(
                        Stream.of(equation.intercept(), equation.sd()),
                        equation.terms().stream().map(Equation.Term::coefficient)));
        return Stream.concat(inEquations, model.correlations().stream().map(Correlation::value))
                .flatMap(expression -> expression.leaves().stream())
                .anyMatch(model::variesWithTime);
    }
}
