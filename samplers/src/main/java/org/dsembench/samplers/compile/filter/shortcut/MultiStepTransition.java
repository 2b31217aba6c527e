package org.dsembench.samplers.compile.filter.shortcut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.StateMoments;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/**
 * The symbolic map x ↦ N(Φx + c, Σ) from the state on one occasion to that on a later one, without responses in between.
 * With Φ = 0 it is the distribution of a state.
 */
public final class MultiStepTransition {
    /** The elements of the state. */
    final List<LaggedVariable> cells;

    private final Graph graph;

    /** The elements, row by row: that row of Φ, then of c, then of Σ up to its diagonal. */
    private final List<Node> entries = new ArrayList<>();

    /** An element of a matrix. */
    @FunctionalInterface
    private interface Matrix {
        Node at(int row, int column);
    }

    private MultiStepTransition(Graph graph, List<LaggedVariable> cells) {
        this.graph = graph;
        this.cells = cells;
    }

    private MultiStepTransition(
            Graph graph, List<LaggedVariable> cells, Matrix slopes, IntFunction<Node> means, Matrix covariances) {
        this(graph, cells);
        for (int row = 0; row < cells.size(); row++) {
            for (int column = 0; column < cells.size(); column++) {
                entries.add(slopes.at(row, column));
            }
            entries.add(means.apply(row));
            for (int column = 0; column <= row; column++) {
                entries.add(covariances.at(row, column));
            }
        }
    }

    /**
     * The transition over one occasion without responses in a regime. It is empty if the transition changes with time.
     */
    public static Optional<MultiStepTransition> of(Dynamics dynamics, int regime, List<LaggedVariable> cells) {
        Graph graph = dynamics.formulas().graph();
        StateMoments noise = new StateMoments(graph, Map.of());
        Map<LaggedVariable, Affine<Node>> means = new HashMap<>();
        cells.forEach(cell -> means.put(cell, Affine.of(graph, cell)));
        Function<LaggedVariable, Affine<Node>> meanOf = cell -> means.getOrDefault(cell, Affine.of(graph.zero()));
        for (Factor factor :
                FilterStep.order(dynamics, dynamics.factors(regime, 0)).orElseThrow()) {
            Affine<Node> mean = Affine.of(factor.mean().constant());
            for (Map.Entry<LaggedVariable, Node> term : factor.mean().terms().entrySet()) {
                mean = mean.plus(term.getValue(), meanOf.apply(term.getKey()));
            }
            means.put(factor.cell(), mean);
            noise.add(factor.cell(), factor.mean(), factor.variance());
        }
        IntFunction<LaggedVariable> source = row -> cells.get(row).earlier(-1);
        MultiStepTransition transition = new MultiStepTransition(
                graph,
                cells,
                (row, column) -> meanOf.apply(source.apply(row)).coefficient(cells.get(column)),
                row -> meanOf.apply(source.apply(row)).constant(),
                (row, column) -> noise.covariance(source.apply(row), source.apply(column)));
        return Optional.of(transition)
                .filter(found -> found.entries.stream().allMatch(dynamics.formulas()::isTimeInvariant));
    }

    Node slope(int row, int column) {
        return entries.get(start(row) + column);
    }

    Node mean(int row) {
        return slope(row, cells.size());
    }

    Node covariance(int row, int column) {
        return slope(Math.max(row, column), cells.size() + 1 + Math.min(row, column));
    }

    /** The diagonal of Σ. */
    List<Node> variances() {
        return IntStream.range(0, cells.size())
                .mapToObj(row -> covariance(row, row))
                .toList();
    }

    /** Every element, in a fixed order. */
    List<Node> entries() {
        return entries;
    }

    /** A transition of the same state, with its {@link #entries} replaced. */
    MultiStepTransition with(IntFunction<Node> others) {
        MultiStepTransition transition = new MultiStepTransition(graph, cells);
        IntStream.range(0, entries.size()).mapToObj(others).forEach(transition.entries::add);
        return transition;
    }

    /** The transition over zero occasions, which leaves the state as it is. */
    MultiStepTransition identity() {
        return new MultiStepTransition(
                graph,
                cells,
                (row, column) -> graph.constant(row == column ? 1 : 0),
                row -> graph.zero(),
                (row, column) -> graph.zero());
    }

    /** The composition of two transitions, of which this one is applied second. */
    MultiStepTransition after(MultiStepTransition first) {
        int size = cells.size();

        Node[][] product = new Node[size][size];
        for (int row = 0; row < size; row++) {
            int j = row;
            Arrays.setAll(product[row], k -> transformed(j, graph.zero(), m -> first.covariance(m, k)));
        }
        return new MultiStepTransition(
                graph,
                cells,
                (row, column) -> transformed(row, graph.zero(), k -> first.slope(k, column)),
                row -> transformed(row, mean(row), first::mean),
                (row, column) -> transformed(column, covariance(row, column), k -> product[row][k]));
    }

    /** Maps the state's moments before the transition to its moments afterwards. */
    Map<Moment, Node> apply(Map<Moment, Node> moments) {
        StateMoments state = new StateMoments(graph, moments);
        MultiStepTransition later = after(new MultiStepTransition(
                graph,
                cells,
                (row, column) -> graph.zero(),
                row -> state.mean(cells.get(row)),
                (row, column) -> state.covariance(cells.get(row), cells.get(column))));
        Map<Moment, Node> result = new LinkedHashMap<>();
        for (Moment moment : moments.keySet()) {
            int row = cells.indexOf(moment.row());
            result.put(
                    moment, moment.isMean() ? later.mean(row) : later.covariance(row, cells.indexOf(moment.column())));
        }
        return result;
    }

    /** Computes {@code start} plus one element of the product of Φ and a vector. */
    Node transformed(int row, Node start, IntFunction<Node> vector) {
        Node sum = start;
        for (int k = 0; k < cells.size(); k++) {
            sum = slope(row, k).is(0) ? sum : sum.plus(slope(row, k).times(vector.apply(k)));
        }
        return sum;
    }

    private int start(int row) {
        return row * (cells.size() + 1) + row * (row + 1) / 2;
    }
}
