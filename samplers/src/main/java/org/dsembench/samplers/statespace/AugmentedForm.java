package org.dsembench.samplers.statespace;

import java.util.Arrays;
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
    private final int[] slots;

    /** The equations at each position of the first series and, if they differ, of a series after a break. */
    private final List<List<Equations>> byPosition;

    /**
     * The equations of one occasion.
     *
     * @param order the variables, each after its same-occasion parents
     */
    private record Equations(List<Equation> byVariable, List<Correlation> correlations, List<Integer> order) {
        static Equations of(Model series, int position) {
            return new Equations(
                    series.variables().stream().map(v -> v.at(position)).toList(),
                    series.correlationsAt(position),
                    Arrays.stream(series.orderAt(position)).boxed().toList());
        }
    }

    AugmentedForm(Model model, Dataset data, Evaluator values) {
        this.model = model;
        this.data = data;
        this.values = values;
        observed = model.indicators();
        latent = IntStream.range(0, model.variables().size())
                .filter(v -> !model.variables().get(v).observed())
                .toArray();
        lags = model.startAndRestart(data).stream().mapToInt(Model::maximumLag).reduce(1, Math::max);
        varies = variesOverTime();
        slots = new int[model.variables().size()];
        IntStream.range(0, latent.length).forEach(v -> slots[latent[v]] = v);
        IntStream.range(0, observed.length).forEach(u -> slots[observed[u]] = lags * latent.length + u);
        byPosition = model.startAndRestart(data).stream()
                .map(series -> IntStream.rangeClosed(0, lags)
                        .mapToObj(position -> Equations.of(series, position))
                        .toList())
                .toList();
    }

    int dimension() {
        return lags * (latent.length + observed.length);
    }

    /** Where the state holds each variable's current value. For the indicators that is the paper's Z. */
    int[] slots() {
        return slots;
    }

    /**
     * The step into each of a participant's occasions, for one thread. A step that recurs is computed once.
     *
     * @param remembering an evaluator that is {@link Evaluator#remembering()}, as the first occasions' formulas need
     */
    IntFunction<StateEquation> transitions(int person, Evaluator remembering) {
        StateEquation[][] known = new StateEquation[byPosition.size()][lags + 1];
        return t -> {
            int position = Math.min(data.position(t), lags);
            int series = data.followsBreak(t) ? known.length - 1 : 0;
            if (varies || known[series][position] == null) {
                known[series][position] = transition(remembering, series, person, t, position);
            }
            return known[series][position];
        };
    }

    /** The steps that hold once a series is under way: one, or one for each occasion if they differ. */
    Stream<StateEquation> settledTransitions(int person) {
        return IntStream.range(0, varies ? data.occasions() : 1).mapToObj(t -> transition(values, 0, person, t, lags));
    }

    /**
     * Solves the same-occasion effects of equation 2.4, to which the appendix applies the block inverse with the parts M
     * and N. Those effects have no cycle, so each variable's row of T, c and the noise is its own terms plus multiples
     * of its parents' rows.
     */
    private StateEquation transition(Evaluator here, int series, int person, int occasion, int position) {
        Equations equations = byPosition.get(series).get(position);
        DMatrixRMaj factor = Residuals.factor(equations.byVariable(), equations.correlations(), here, person, occasion)
                .orElseGet(() -> undefined(slots.length));
        DMatrixRMaj matrix = new DMatrixRMaj(dimension(), dimension());
        DMatrixRMaj intercept = new DMatrixRMaj(dimension(), 1);
        DMatrixRMaj noise = new DMatrixRMaj(dimension(), slots.length);
        for (int v : equations.order()) {
            Equation equation = equations.byVariable().get(v);
            intercept.set(slots[v], here.value(equation.intercept(), person, occasion));
            addRow(1, factor, v, noise, slots[v]);
            for (Equation.Term term : equation.terms()) {
                double coefficient = here.value(term.coefficient(), person, occasion);
                if (term.lag() > 0) {
                    matrix.add(slots[v], slot(term.variable(), term.lag() - 1), coefficient);
                } else {
                    for (DMatrixRMaj part : List.of(matrix, intercept, noise)) {
                        addRow(coefficient, part, slots[term.variable()], part, slots[v]);
                    }
                }
            }
            for (int lag = 1; lag < lags; lag++) {
                matrix.set(slot(v, lag), slot(v, lag - 1), 1);
            }
        }
        return new StateEquation(matrix, intercept, noise);
    }

    /** Where the state holds a variable's value of some occasions ago. */
    private int slot(int variable, int lag) {
        return slots[variable] + lag * (model.variables().get(variable).observed() ? observed.length : latent.length);
    }

    private static void addRow(double multiple, DMatrixRMaj source, int from, DMatrixRMaj target, int to) {
        for (int column = 0; column < source.numCols; column++) {
            target.add(to, column, multiple * source.get(from, column));
        }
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
                .anyMatch(model::variesWithTime);
    }
}
