package org.dsembench.samplers.adaptive.coordinates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.ModelSize;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.factor.Translator;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * The kernels that standardise one level's deviates given the population, with one participant or timepoint per lane.
 *
 * <p>A unit's log-likelihood in its effects b = μ + Sz is taken to have the gradient h + Cx − Hb, where x are the
 * inputs that the likelihood uses directly. Its deviates z are then normal with the precision LL' = I + S'HS and the
 * mean (LL')⁻¹ S'(h + Cx − Hμ), so u in z = mean + L'⁻¹u is standard normal. With little information that is the
 * non-centred form, and with much the centred one. Only {@link StandardisedLevel} runs these kernels.
 */
final class Standardisation {
    /** The largest number of effects that one kernel standardises. */
    private static final int MAX_EFFECTS_PER_STAGE = 48;

    /** The kernel that standardises some of the blocks, and the kernel of its reverse pass. */
    record Stage(Kernel forward, Kernel reverse) {}

    final Graph graph;

    /** The population parameters, and after them the mean over time of each timepoint effect. */
    final Region inputs;

    final Region inputGradient;

    /** What is constant for a unit between two fits: H, h, C, its covariates and its weight. */
    final Region constants;

    final Region standardised;
    final Region standardisedGradient;
    final Region deviates;
    /** The gradient with respect to the deviates, which later stages pass to earlier ones. */
    final Region deviateGradient;

    final Region effects;
    final Region effectGradient;

    /** The deviates' log prior, plus the log Jacobian. */
    final Region values;

    final Level level;
    final int size;
    final List<List<Integer>> blocks;
    final List<Integer> direct;
    final Node weight;
    final Map<Integer, Node> covariates = new LinkedHashMap<>();
    /** The stages, which run in order for the value and in reverse order for the gradient. */
    final List<Stage> stages = new ArrayList<>();

    final Kernel inverse;

    private final Map<List<Integer>, Node> curvatures = new HashMap<>();
    private final List<List<Node>> couplings = new ArrayList<>();
    private final List<Node> intercepts = new ArrayList<>();
    private final List<Node> formulas;

    Standardisation(Model model, Level level, List<List<Integer>> blocks, List<Integer> direct) {
        graph = ModelSize.graphFor(model);
        inputs = graph.broadcastRegion();
        inputGradient = graph.region();
        constants = graph.region();
        standardised = graph.region();
        standardisedGradient = graph.region();
        deviates = graph.region();
        deviateGradient = graph.region();
        effects = graph.region();
        effectGradient = graph.region();
        values = graph.region();
        weight = constants.allocate();
        this.level = level;
        this.blocks = blocks;
        this.direct = direct;
        size = model.effects(level).size();
        Translator translator = new Translator(graph, model, EffectForm.NON_CENTRED, this::leaf);
        formulas = IntStream.range(0, size)
                .mapToObj(d -> translator.of(new Expression.EffectValue(level, d)))
                .toList();
        for (int d = 0; d < size; d++) {
            intercepts.add(constants.allocate());
            couplings.add(direct.stream().map(input -> constants.allocate()).toList());
        }
        for (List<Integer> block : blocks) {
            for (int first : block) {
                block.stream()
                        .filter(second -> second >= first)
                        .forEach(second -> curvatures.put(List.of(first, second), constants.allocate()));
            }
        }

        // A kernel for every few blocks keeps a large model's values in the cache.
        int from = 0;
        for (int to = 1; to < blocks.size(); to++) {
            if (slotsOf(blocks.subList(from, to + 1)).size() > MAX_EFFECTS_PER_STAGE) {
                stages.add(stage(from, to, false));
                from = to;
            }
        }
        stages.add(stage(from, blocks.size(), true));
        inverse = compileInverse();
    }

    /** Computes the deviates of the blocks from {@code from} up to {@code to}, and in the last stage all effects. */
    private Stage stage(int from, int to, boolean last) {
        Map<Node, Node> z = zeroDeviates();
        List<Node> earlier = slotsOf(blocks.subList(0, from));
        earlier.forEach(z::remove);
        Node value = graph.zero();
        for (List<Integer> block : blocks.subList(from, to)) {
            BlockConditionals factored = factor(block, z);
            Node[] found = factored.deviates(slots(standardised, block));
            for (int j = 0; j < block.size(); j++) {
                z.put(slot(deviates, block.get(j)), found[j]);
                value = value.plus(found[j].square());
            }
            value = value.plus(factored.determinant().log());
        }
        value = value.times(weight.times(-0.5));
        KernelProgram forward = new KernelProgram(graph)
                .store(values.at(0), from == 0 ? value : values.at(0).plus(value));
        Map<Node, Node> seeds = new LinkedHashMap<>(Map.of(value, graph.one()));
        for (Node slot : slotsOf(blocks.subList(from, to))) {
            Node deviate = Objects.requireNonNull(z.get(slot));
            forward.store(slot, deviate);
            if (!last) {
                seeds.merge(deviate, deviateGradient.at(slot.offset()), Node::plus);
            }
        }
        List<Node> b = last ? Graph.substitute(formulas, z) : List.of();
        for (int d = 0; d < b.size(); d++) {
            forward.store(slot(effects, d), b.get(d));
            seeds.merge(b.get(d), slot(effectGradient, d), Node::plus);
        }
        return new Stage(forward.compile(), compileReverse(seeds, last ? earlier : List.of()));
    }

    private List<Node> slotsOf(List<List<Integer>> some) {
        return some.stream().flatMap(List::stream).map(d -> slot(deviates, d)).toList();
    }

    /** The slot of an element of H, for two effects of one block. */
    Node curvature(int first, int second) {
        Node slot = curvatures.get(List.of(Math.min(first, second), Math.max(first, second)));
        if (slot == null) {
            throw new IllegalArgumentException("effects " + first + " and " + second + " are not in one block");
        }
        return slot;
    }

    /** The slot of an element of C, by effect and place in {@link #direct}. */
    Node coupling(int effect, int input) {
        return couplings.get(effect).get(input);
    }

    /** The slot of an element of h. */
    Node intercept(int effect) {
        return intercepts.get(effect);
    }

    List<Kernel> kernels() {
        return Stream.concat(
                        stages.stream().flatMap(stage -> Stream.of(stage.forward(), stage.reverse())),
                        Stream.of(inverse))
                .toList();
    }

    private static Node slot(Region region, int effect) {
        return region.at(effect * Lanes.WIDTH);
    }

    private static Node[] slots(Region region, List<Integer> block) {
        return block.stream().map(effect -> slot(region, effect)).toArray(Node[]::new);
    }

    private Node leaf(Expression leaf) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return inputs.at(parameter.index());
        } else if (leaf instanceof Expression.Deviate z) {
            return slot(deviates, z.index());
        }
        return covariates.computeIfAbsent(((Expression.CovariateValue) leaf).index(), unused -> constants.allocate());
    }

    private Map<Node, Node> zeroDeviates() {
        Map<Node, Node> z = new LinkedHashMap<>();
        IntStream.range(0, size).forEach(d -> z.put(slot(deviates, d), graph.zero()));
        return z;
    }

    /** Factors a block given the earlier blocks. {@code z} maps their deviates to formulas, and all others to zero. */
    private BlockConditionals factor(List<Integer> block, Map<Node, Node> z) {
        int n = block.size();
        Node[] mu = new Node[n];
        Node[][] s = new Node[n][n];
        for (int j = 0; j < n; j++) {
            Node formula = formulas.get(block.get(j));
            Map<Node, Node> jacobian =
                    Derivatives.backward(Map.of(formula, graph.one()), x -> x.isSlotOf(deviates) ? graph.zero() : null);
            List<Node> row = Graph.substitute(
                    Stream.concat(
                                    block.stream().map(d -> jacobian.getOrDefault(slot(deviates, d), graph.zero())),
                                    Stream.of(formula))
                            .toList(),
                    z);
            mu[j] = row.get(n);
            Arrays.setAll(s[j], row::get);
        }
        Node[] h = block.stream()
                .map(d -> intercept(d)
                        .plus(graph.sum(direct.size(), k -> coupling(d, k).times(inputs.at(direct.get(k))))))
                .toArray(Node[]::new);
        Node[][] information = block.stream()
                .map(d -> block.stream().map(other -> curvature(d, other)).toArray(Node[]::new))
                .toArray(Node[][]::new);
        return new BlockConditionals(mu, s, h, information);
    }

    /**
     * Compiles a stage's reverse pass. It overwrites the gradient of the {@code fresh} deviates, and adds to that of
     * the other deviates and of the inputs.
     */
    private Kernel compileReverse(Map<Node, Node> seeds, List<Node> fresh) {
        KernelProgram program = new KernelProgram(graph);
        fresh.forEach(x -> program.store(deviateGradient.at(x.offset()), graph.zero()));
        // Left-over lanes add nothing: their weight is zero, and so is the gradient with respect to their effects.
        UnaryOperator<Node> target = x -> x.isSlotOf(inputs)
                ? slot(inputGradient, x.offset())
                : (x.isSlotOf(deviates) ? deviateGradient : standardisedGradient).at(x.offset());
        Derivatives.backward(
                        seeds,
                        x -> x.isSlotOf(constants)
                                ? null
                                : x.isSlotOf(standardised) || fresh.contains(x) ? graph.zero() : target.apply(x))
                .forEach((x, adjoint) -> program.store(target.apply(x), adjoint));
        return program.compile();
    }

    private Kernel compileInverse() {
        KernelProgram program = new KernelProgram(graph);
        Map<Node, Node> z = zeroDeviates();
        for (List<Integer> block : blocks) {
            Node[] found = factor(block, z).standardised(slots(deviates, block));
            for (int j = 0; j < block.size(); j++) {
                program.store(slot(standardised, block.get(j)), found[j]);
            }
            block.forEach(d -> z.remove(slot(deviates, d)));
        }
        return program.compile();
    }
}
