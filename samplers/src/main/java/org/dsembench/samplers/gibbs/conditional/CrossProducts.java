package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Stretch;

/**
 * Each participant's sums over time, from which the density of the states and responses follows without a loop. A
 * factor's residual is a'f, with coefficients a and features f, so its squares sum to a'Sa with S = Σ f f'.
 */
final class CrossProducts {
    /**
     * One factor's part of the deviance: {@code precision * a'Sa + count * logVariance + varyingLogVariances}.
     *
     * @param inFeatures the unknowns on which the sums depend, because they could not be separated from time
     */
    record Quadratic(
            List<Node> coefficients,
            List<List<Node>> sums,
            Node precision,
            Node logVariance,
            Node count,
            Node varyingLogVariances,
            Set<Node> inFeatures) {

        /** The time-invariant formulas that the deviance is made of. */
        List<Node> invariantTerms() {
            return Stream.concat(coefficients.stream(), Stream.of(precision, logVariance))
                    .toList();
        }
    }

    private record Sum(Node summand, Set<Integer> regimes) {}

    final Region region;
    final List<Quadratic> quadratics = new ArrayList<>();
    final List<Stretch> stretches;

    private final SampledStates states;
    private final Formulas formulas;
    private final Map<Sum, Node> slots = new LinkedHashMap<>();

    CrossProducts(SampledStates states) {
        this.states = states;
        formulas = states.formulas;
        region = formulas.graph().region();
        states.dynamics.distinctFactors().forEach((factor, regimes) -> quadratics.add(quadratic(factor, regimes)));
        stretches = states.cover(states.dynamics.regimeByOccasion(), this::program);
    }

    private Quadratic quadratic(Factor factor, Set<Integer> regimes) {
        Graph graph = formulas.graph();
        Affine<Node> residual = factor.residual();
        Map<Node, Node> terms = new LinkedHashMap<>(FeatureSeparation.of(formulas, residual.constant()));
        residual.terms()
                .forEach((cell, coefficient) -> FeatureSeparation.of(formulas, coefficient)
                        .forEach((feature, a) ->
                                terms.merge(feature.times(states.cells.value(cell, 0)), a, Node::plus)));
        boolean invariant = formulas.isTimeInvariant(factor.variance());
        Node varying = invariant ? graph.one() : factor.variance();
        Node fixed = invariant ? factor.variance() : graph.one();
        Node inSeries = formulas.panel().inSeries(0);
        Node weight = inSeries.over(varying);
        List<Node> features = terms.keySet().stream()
                .sorted(Comparator.comparingInt(Node::id))
                .toList();
        List<List<Node>> sums = features.stream()
                .map(f -> features.stream()
                        .map(g -> sum(
                                f.id() <= g.id()
                                        ? weight.times(f).times(g)
                                        : weight.times(g).times(f),
                                regimes))
                        .toList())
                .toList();
        Set<Node> inFeatures =
                Graph.slots(Stream.concat(features.stream(), Stream.of(varying)).toList());
        return new Quadratic(
                features.stream().map(terms::get).toList(),
                sums,
                fixed.reciprocal(),
                fixed.log(),
                sum(inSeries, regimes),
                sum(inSeries.times(varying.log()), regimes),
                inFeatures);
    }

    private Node sum(Node summand, Set<Integer> regimes) {
        return summand.is(0) ? summand : slots.computeIfAbsent(new Sum(summand, regimes), unused -> region.allocate());
    }

    private KernelProgram program(int regime, int steps) {
        KernelProgram program = new KernelProgram(formulas.graph());
        List<Sum> sums = slots.keySet().stream()
                .filter(sum -> sum.regimes().contains(regime))
                .toList();
        List<Node> summands = sums.stream().map(Sum::summand).toList();
        List<List<Node>> byStep = IntStream.range(0, steps)
                .mapToObj(shift -> later(summands, shift))
                .toList();
        for (int k = 0; k < sums.size(); k++) {
            for (List<Node> step : byStep) {
                program.add(Objects.requireNonNull(slots.get(sums.get(k))), step.get(k));
            }
        }
        return program;
    }

    private List<Node> later(List<Node> roots, int shift) {
        Map<Region, Integer> rowSizes = Map.of(
                states.cells.region(),
                states.cells.rowSize(),
                formulas.panel().series(),
                formulas.panel().rowSize(),
                formulas.timeDeviates(),
                formulas.model().timeEffects().size());
        Map<Node, Node> moved = new HashMap<>();
        for (Node slot : Graph.slots(roots)) {
            rowSizes.forEach((moving, rowSize) -> {
                if (slot.isSlotOf(moving)) {
                    moved.put(slot, moving.at(slot.offset() + shift * rowSize));
                }
            });
        }
        return Graph.substitute(roots, moved);
    }
}
