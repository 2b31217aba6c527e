package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LoopInvariants;
import org.dsembench.samplers.gibbs.conditional.CrossProducts.Quadratic;
import org.dsembench.samplers.model.Level;

/**
 * The kernels that give each participant's deviance as a function of one parameter or deviate, from cross-products.
 *
 * <p>Unknowns that act through the same coefficients, such as a mean, its SD and its deviates, form a family and share
 * kernels. Coefficients are cached, so that a family's kernels compute only those that it changes.
 */
public final class InvariantConditionals {
    /**
     * The unknowns of one family, and their kernels.
     *
     * @param prepare computes what the family leaves unchanged
     * @param evaluate gives the deviances, and brings the cache up to date
     * @param changesSums whether the cross-products have to be computed again before both
     */
    public record Family(
            List<Integer> effects, List<Integer> parameters, Kernel prepare, Kernel evaluate, boolean changesSums) {}

    private record Influence(Set<Node> changedTerms, List<Quadratic> throughSums) {}

    final Region cache;
    final Region prepared;
    final Region deviances;

    /** The same memory as the parameters and the deviates, under names that hoisting does not take as fixed. */
    final Region trialParameters;

    final Region trialDeviates;
    final List<Family> families = new ArrayList<>();
    final Kernel fillCache;

    private final Formulas formulas;
    private final CrossProducts products;
    private final List<Quadratic> quadratics;
    private final Map<Node, Node> cached = new LinkedHashMap<>();

    /**
     * Builds the kernels.
     *
     * @param quadratics the quadratic forms of the cross-products, and any priors that belong to the deviance
     * @param drawnElsewhere the unknowns that other updates draw, and that so need no family
     */
    InvariantConditionals(
            Formulas formulas, CrossProducts products, List<Quadratic> quadratics, Set<Node> drawnElsewhere) {
        this.quadratics = quadratics;
        this.formulas = formulas;
        this.products = products;
        Graph graph = formulas.graph();
        cache = graph.region();
        prepared = graph.region();
        deviances = graph.region();
        trialParameters = graph.broadcastRegion();
        trialDeviates = graph.region();
        KernelProgram fill = new KernelProgram(graph);
        quadratics.stream()
                .flatMap(quadratic -> quadratic.invariantTerms().stream())
                .filter(node -> !node.isConstant())
                .forEach(node -> fill.store(cached.computeIfAbsent(node, unused -> cache.allocate()), node));
        fillCache = fill.compile();

        Map<Node, Set<Node>> reads = new HashMap<>();
        cached.keySet().forEach(node -> reads.put(node, Graph.slots(List.of(node))));
        Map<Influence, List<Node>> members = new LinkedHashMap<>();
        Stream.concat(
                        IntStream.range(0, formulas.model().personEffects().size())
                                .mapToObj(effect -> formulas.deviate(Level.PERSON, effect, 0)),
                        IntStream.range(0, formulas.model().parameters().size()).mapToObj(formulas.parameters()::at))
                .filter(unknown -> !drawnElsewhere.contains(unknown))
                .forEach(unknown -> {
                    Set<Node> changed = cached.keySet().stream()
                            .filter(node -> reads.getOrDefault(node, Set.of()).contains(unknown))
                            .collect(Collectors.toCollection(LinkedHashSet::new));
                    List<Quadratic> throughSums = quadratics.stream()
                            .filter(quadratic -> quadratic.inFeatures().contains(unknown))
                            .toList();
                    members.computeIfAbsent(new Influence(changed, throughSums), unused -> new ArrayList<>())
                            .add(unknown);
                });
        members.forEach((influence, unknowns) -> families.add(family(influence, unknowns)));
    }

    private Family family(Influence influence, List<Node> unknowns) {
        Graph graph = formulas.graph();
        Map<Node, Node> trials = new HashMap<>();
        for (Node unknown : unknowns) {
            trials.put(
                    unknown,
                    (unknown.isSlotOf(formulas.parameters()) ? trialParameters : trialDeviates).at(unknown.offset()));
        }
        KernelProgram evaluate = new KernelProgram(graph);
        Map<Node, Node> current = new HashMap<>(cached);
        for (Node term : influence.changedTerms()) {
            Node trial = Graph.substitute(term, trials);
            evaluate.store(Objects.requireNonNull(cached.get(term)), trial);
            current.put(term, trial);
        }
        UnaryOperator<Node> value = node -> current.getOrDefault(node, node);
        Map<Node, Node> byMultiplier = new LinkedHashMap<>();
        for (Quadratic quadratic : quadratics) {
            boolean whole = influence.throughSums().contains(quadratic)
                    || influence.changedTerms().contains(quadratic.precision());
            if (whole) {
                byMultiplier.merge(value.apply(quadratic.logVariance()), quadratic.count(), Node::plus);
                byMultiplier.merge(graph.one(), quadratic.varyingLogVariances(), Node::plus);
            }
            byMultiplier.merge(
                    value.apply(quadratic.precision()), form(quadratic, influence, value, whole), Node::plus);
        }
        Node deviance = byMultiplier.entrySet().stream()
                .map(entry -> entry.getKey().times(entry.getValue()))
                .reduce(graph.zero(), Node::plus);
        prepared.rewind();
        LoopInvariants hoist =
                new LoopInvariants(prepared, formulas.timeInvariant(), cache.bit() | products.region.bit());
        evaluate.store(deviances.at(0), deviance).rewrite(hoist::rewrite);
        KernelProgram prepare = new KernelProgram(graph);
        hoist.fill(prepare);
        return new Family(
                unknowns.stream()
                        .filter(unknown -> unknown.isSlotOf(formulas.personDeviates()))
                        .map(deviate -> deviate.offset() / Lanes.WIDTH)
                        .toList(),
                unknowns.stream()
                        .filter(unknown -> unknown.isSlotOf(formulas.parameters()))
                        .map(Node::offset)
                        .toList(),
                prepare.compile(),
                evaluate.compile(),
                !influence.throughSums().isEmpty());
    }

    /**
     * Builds a'Sa with the family's coefficients as the outermost factors. Unless {@code whole}, it leaves out the
     * terms that the family does not change.
     */
    private static Node form(Quadratic quadratic, Influence influence, UnaryOperator<Node> value, boolean whole) {
        List<Node> a = quadratic.coefficients();
        List<Integer> order = IntStream.range(0, a.size())
                .boxed()
                .sorted(Comparator.comparing(j -> influence.changedTerms().contains(a.get(j))))
                .toList();
        Node form = quadratic.precision().graph().zero();
        for (int rank = 0; rank < order.size(); rank++) {
            int j = order.get(rank);
            if (whole || influence.changedTerms().contains(a.get(j))) {
                List<Node> row = quadratic.sums().get(j);
                Node others = form.graph().zero();
                for (int k : order.subList(0, rank)) {
                    others = others.plus(row.get(k).times(value.apply(a.get(k))));
                }
                Node own = value.apply(a.get(j));
                form = form.plus(own.times(others.times(2).plus(row.get(j).times(own))));
            }
        }
        return form;
    }
}
