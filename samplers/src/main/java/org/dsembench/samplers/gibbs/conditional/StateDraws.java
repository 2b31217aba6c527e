package org.dsembench.samplers.gibbs.conditional;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.factor.SeenInterval;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Stretch;

/** The kernels that draw each state and unseen latent response from its full conditional, one occasion after another. */
final class StateDraws {
    /** Standard normal numbers, laid out like one group's states. */
    final Region noise;

    /**
     * The kernels for the latent responses on which nothing depends. They run first, since a {@code ThresholdUpdate}
     * leaves those responses out of date.
     */
    final List<Stretch> leafStretches;
    /** The kernels for all other states and unseen responses. */
    final List<Stretch> stretches;

    private final SampledStates states;
    private final Formulas formulas;
    private final boolean jointly;

    /** @param jointly whether an occasion's latent states are drawn jointly, or else one by one */
    StateDraws(SampledStates states, boolean jointly) {
        this.jointly = jointly;
        this.states = states;
        formulas = states.formulas;
        noise = formulas.graph().region();
        List<Integer> regimes = states.dynamics.regimeByOccasion();
        int lags = states.dynamics.maximumLag();
        // A conditional takes in the factors of its own occasion and of the later ones that use it.
        List<List<Integer>> regimesAhead = IntStream.range(0, regimes.size())
                .mapToObj(t -> regimes.subList(t, Math.min(regimes.size(), t + lags + 1)))
                .toList();
        Map<Boolean, List<Integer>> byPass = states.cells.variables().stream()
                .collect(Collectors.partitioningBy(v -> formulas.isLimited(v) && states.dynamics.isLeaf(v)));
        leafStretches = cover(Objects.requireNonNull(byPass.get(true)), regimesAhead);
        stretches = cover(Objects.requireNonNull(byPass.get(false)), regimesAhead);
    }

    private List<Stretch> cover(List<Integer> variables, List<List<Integer>> regimesAhead) {
        return variables.isEmpty()
                ? List.of()
                : states.cover(regimesAhead, (regimes, steps) -> program(variables, regimes, steps));
    }

    private KernelProgram program(List<Integer> variables, List<Integer> regimes, int steps) {
        Graph graph = formulas.graph();
        KernelProgram program = new KernelProgram(graph);
        Map<Node, Node> drawn = new HashMap<>();
        for (int step = 0; step < steps; step++) {
            int shift = step;
            Function<LaggedVariable, Node> values = cell -> {
                Node stored = states.cells.value(cell, shift);
                return drawn.getOrDefault(stored, stored);
            };
            for (List<LaggedVariable> block : blocks(variables, regimes.get(0), shift)) {
                Node[] draws = block.size() == 1
                        ? new Node[] {draw(block.get(0), regimes, shift, values)}
                        : drawJointly(block, regimes, shift, values);
                for (int k = 0; k < draws.length; k++) {
                    int indicator = formulas.indicator(block.get(k).variable());
                    Node known = indicator < 0
                            ? graph.zero()
                            : formulas.isLimited(block.get(k).variable())
                                    ? SeenInterval.of(formulas, block.get(k).variable(), shift)
                                            .exact()
                                    : formulas.panel().observed(indicator, shift);
                    Node value = draws[k].times(formulas.panel().inSeries(shift).minus(known));
                    program.store(states.cells.slot(block.get(k).variable(), shift), value);
                    drawn.put(
                            states.cells.value(block.get(k), shift),
                            indicator < 0 ? value : value.plus(formulas.panel().response(indicator, shift)));
                }
            }
        }
        return program;
    }

    /** An occasion's unknown cells, in the groups in which they are drawn. A missing response is always alone. */
    private Collection<List<LaggedVariable>> blocks(List<Integer> variables, int regime, int shift) {
        return states.dynamics.factors(regime, shift).stream()
                .map(Factor::cell)
                .filter(cell -> variables.contains(cell.variable()))
                .collect(Collectors.groupingBy(
                        cell -> jointly && formulas.indicator(cell.variable()) < 0 ? -1 : cell.variable(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    /** Draws several states of one occasion together, as {@link #draw} draws one. Their precision matrix is Σ cc'/v. */
    private Node[] drawJointly(
            List<LaggedVariable> cells, List<Integer> regimes, int shift, Function<LaggedVariable, Node> values) {
        List<Affine<Node>> gradients =
                cells.stream().map(cell -> gradient(cell, regimes, shift)).toList();
        PrecisionFactor factor = new PrecisionFactor(
                cells.size(),
                (i, j) -> gradients.get(i).coefficient(cells.get(j)).negate());
        Node[] scaled = factor.solve(i -> gradients
                .get(i)
                .value(cell -> cells.contains(cell) ? formulas.graph().zero() : values.apply(cell)));
        return factor.solveTransposed(i -> scaled[i].plus(
                noise.at(states.cells.slot(cells.get(i).variable(), shift).offset())));
    }

    /** The derivative of the log density with respect to a cell, which is −Σ c·r/v. */
    private Affine<Node> gradient(LaggedVariable cell, List<Integer> regimes, int shift) {
        Affine<Node> gradient = Affine.of(formulas.graph().zero());
        for (int ahead = 0; ahead < regimes.size(); ahead++) {
            Node weight = ahead == 0 ? formulas.graph().one() : formulas.panel().inSeries(shift + ahead);
            for (Factor factor : states.dynamics.factors(regimes.get(ahead), shift + ahead)) {
                Affine<Node> residual = factor.residual().earlier(-ahead);
                gradient = gradient.plus(
                        residual.coefficient(cell)
                                .over(factor.variance())
                                .times(weight)
                                .negate(),
                        residual);
            }
        }
        return gradient;
    }

    /**
     * Draws one cell x from its full conditional. With residuals r = c·x + rest, its precision is Σ c²/v, and its mean
     * is −Σ c·rest/v divided by that precision.
     */
    private Node draw(LaggedVariable cell, List<Integer> regimes, int shift, Function<LaggedVariable, Node> values) {
        Graph graph = formulas.graph();
        Node precision = graph.zero();
        Affine<Node> information = Affine.of(graph.zero());
        for (int ahead = 0; ahead < regimes.size(); ahead++) {
            Node weight = ahead == 0 ? graph.one() : formulas.panel().inSeries(shift + ahead);
            for (Factor factor : states.dynamics.factors(regimes.get(ahead), shift + ahead)) {
                Affine<Node> residual = factor.residual().earlier(-ahead);
                Node weighted = residual.coefficient(cell).over(factor.variance());
                precision = precision.plus(
                        weighted.times(residual.coefficient(cell)).times(weight));
                information = information.plus(weighted.negate().times(weight), residual.without(cell));
            }
        }
        Node variance = precision.reciprocal();
        Node sd = variance.sqrt();
        Node standard = noise.at(states.cells.slot(cell.variable(), shift).offset());
        if (formulas.isLimited(cell.variable())) {
            Node mean = information.times(variance).value(values);
            return mean.plus(sd.times(SeenInterval.of(formulas, cell.variable(), shift)
                    .standardised(mean, sd)
                    .quantile(standard)));
        }
        Node deviation = sd.times(standard);
        return formulas.isTimeInvariant(variance)
                ? Affine.of(deviation).plus(variance, information).value(values)
                : deviation.plus(variance.times(information.value(values)));
    }
}
