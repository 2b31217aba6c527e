package org.dsembench.samplers.gibbs.conditional;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.gibbs.conditional.CrossProducts.Quadratic;

/**
 * The kernel for a joint draw of some of each participant's effects e and some parameters θ, on which all means depend
 * linearly.
 *
 * <p>The log density is then quadratic, with the gradient h and the precision H, which the cross-products give. With
 * LL' = Hₑₑ, w = L⁻¹hₑ and C = L⁻¹Hₑθ, integrating e out leaves θ the gradient hθ − C'w and the precision Hθθ − C'C.
 * Given θ's move δ, the move of e is L'⁻¹(w + noise − Cδ).
 */
public final class LinearBlock {
    /** The slot number of a result that is always zero, and so is not stored. */
    public static final int ZERO = -1;

    private final int[] effects;

    private final int[] parameters;
    final Kernel kernel;

    // Each of these holds the numbers of the slots in which the kernel stores a participant's results.
    private final int[] moves;

    private final int[][] couplings;

    private final int[] gradient;

    private final int[][] precision;

    private final Region results;
    private final KernelProgram program;

    /** @param noise has a standard normal slot for each of the block's effects */
    LinearBlock(Formulas formulas, List<Quadratic> quadratics, List<Node> unknowns, Region noise, Region results) {
        this.results = results;
        program = new KernelProgram(formulas.graph());
        List<Node> effectSlots = unknowns.stream()
                .filter(node -> node.isSlotOf(formulas.personDeviates()))
                .toList();
        List<Node> parameterSlots =
                unknowns.stream().filter(node -> !effectSlots.contains(node)).toList();
        effects = effectSlots.stream()
                .mapToInt(node -> node.offset() / Lanes.WIDTH)
                .toArray();
        parameters = parameterSlots.stream().mapToInt(Node::offset).toArray();

        int m = effects.length;
        Expansion expansion = new Expansion(
                formulas.graph(),
                quadratics,
                Stream.concat(effectSlots.stream(), parameterSlots.stream()).toList());
        PrecisionFactor factor = new PrecisionFactor(m, (i, j) -> expansion.precision[i][j]);
        Node[] w = factor.solve(i -> expansion.gradient[i]);
        results.rewind();
        moves = store(factor.solveTransposed(i -> w[i].plus(noise.at(i * Lanes.WIDTH))));
        couplings = new int[parameters.length][];
        gradient = new int[parameters.length];
        precision = new int[parameters.length][];
        Node[][] c = new Node[parameters.length][];
        for (int p = 0; p < parameters.length; p++) {
            Node[] row = expansion.precision[m + p];
            Node[] column = factor.solve(i -> row[i]);
            c[p] = column;
            couplings[p] = store(factor.solveTransposed(i -> column[i]));
            gradient[p] = store(minusDotProduct(expansion.gradient[m + p], column, w));
            precision[p] = IntStream.rangeClosed(0, p)
                    .map(q -> store(minusDotProduct(row[m + q], column, c[q])))
                    .toArray();
        }
        kernel = program.compile();
    }

    /** The indices of the block's effects. */
    public int[] effects() {
        return effects;
    }

    /** The indices of the block's parameters. */
    public int[] parameters() {
        return parameters;
    }

    /** The result slots of each effect's move for δ = 0, which is L'⁻¹(w + noise). */
    public int[] moves() {
        return moves;
    }

    /** The result slots of L'⁻¹C, by parameter and effect. An effect's move falls by this much per unit of δ. */
    public int[][] couplings() {
        return couplings;
    }

    /** The result slots of the parameters' gradient, with the effects integrated out. */
    public int[] gradient() {
        return gradient;
    }

    /** The result slots of the lower triangle of the parameters' precision. */
    public int[][] precision() {
        return precision;
    }

    private static Node minusDotProduct(Node value, Node[] a, Node[] b) {
        return IntStream.range(0, a.length).mapToObj(k -> a[k].times(b[k])).reduce(value, Node::minus);
    }

    private int[] store(Node[] values) {
        return Stream.of(values).mapToInt(this::store).toArray();
    }

    private int store(Node value) {
        if (value.is(0)) {
            return ZERO;
        }
        Node slot = results.allocate();
        program.store(slot, value);
        return slot.offset() / Lanes.WIDTH;
    }

    /** For a deviance of a'Sa/v, where a has the Jacobian J: h = −J'Sa/v, and the lower triangle of H = J'SJ/v. */
    private static final class Expansion {
        private final Node[] gradient;
        private final Node[][] precision;

        Expansion(Graph graph, List<Quadratic> quadratics, List<Node> unknowns) {
            gradient = new Node[unknowns.size()];
            precision = new Node[unknowns.size()][unknowns.size()];
            Arrays.fill(gradient, graph.zero());
            Stream.of(precision).forEach(row -> Arrays.fill(row, graph.zero()));
            for (Quadratic quadratic : quadratics) {
                List<Map<Node, Node>> slopes = quadratic.coefficients().stream()
                        .map(a -> Derivatives.backward(
                                Map.of(a, graph.one()), slot -> unknowns.contains(slot) ? graph.zero() : null))
                        .toList();
                List<List<Node>> jacobian = unknowns.stream()
                        .map(unknown -> slopes.stream()
                                .map(slope -> slope.getOrDefault(unknown, graph.zero()))
                                .toList())
                        .toList();
                for (int i = 0; i < gradient.length; i++) {
                    List<Node> column = jacobian.get(i);
                    List<Node> product = quadratic.sums().stream()
                            .map(row -> dot(graph, row, column))
                            .toList();
                    gradient[i] = gradient[i].minus(
                            dot(graph, product, quadratic.coefficients()).times(quadratic.precision()));
                    for (int j = 0; j <= i; j++) {
                        precision[i][j] = precision[i][j].plus(
                                dot(graph, product, jacobian.get(j)).times(quadratic.precision()));
                    }
                }
            }
        }

        private static Node dot(Graph graph, List<Node> a, List<Node> b) {
            return IntStream.range(0, a.size())
                    .mapToObj(k -> a.get(k).times(b.get(k)))
                    .reduce(graph.zero(), Node::plus);
        }
    }
}
