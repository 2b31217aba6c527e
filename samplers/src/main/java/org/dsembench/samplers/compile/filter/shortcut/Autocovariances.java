package org.dsembench.samplers.compile.filter.shortcut;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.jspecify.annotations.Nullable;

/**
 * The deviance of a long series in the {@code SteadyState}, at a cost that does not depend on its length.
 *
 * <p>With a the state's mean and z an occasion's data and a one, a step adds a'Aa + 2a'Bz + z'Dz and leaves Fa + Gz. For
 * P = Σ F'ᵏAFᵏ that is a'Pa, less the same on the next occasion, plus 2a'(B + F'PG)z + z'(D + G'PG)z. So the sum over
 * the occasions from s to the last, n, needs only P, C₀, the mean e after the end and X = Σ az', where Cₖ = Σ zₜ₋ₖzₜ' and
 *
 * <pre>
 * X = Σ Fᵏ (aₛ z'ₛ₊ₖ + G Cₖ₊₁),   e = Σ Fᵏ G zₙ₋ₖ + Fⁿ⁺¹⁻ˢ aₛ.
 * </pre>
 *
 * The sums over k end where Fᵏ has vanished. If the stored lags end first, the filter goes through the series after all.
 * It also does so if the terms are so much larger than their total that rounding would spoil it, as under a steep trend.
 */
public final class Autocovariances {
    /** The sums over k can end once the norm of Fᵏ is below this. */
    private static final double NEGLIGIBLE_NORM = 1e-12;

    /** The error allowed in a deviance is this constant, plus this much for each occasion. */
    private static final double TOLERANCE = 1e-9;

    private static final double TOLERANCE_PER_OCCASION = 1e-12;

    /** The error that rounding leaves in the deviance, relative to the terms that cancel in it. */
    private static final double ROUNDING_ERROR = 1e-15;

    private final LaggedProducts products;
    private final Graph graph;
    private final int states;
    private final int inputs;
    private final List<Node> means;

    /** The rows of F and G side by side, and the symmetric matrix of A, B and D. */
    private final List<List<Node>> dynamics;

    private final List<List<Node>> form;
    private final int lagsPerPass;
    private final Region stillLarge;
    private final WorkRows sums;
    private final StepKernels open;
    private final StepKernels next;
    private final StepKernels close;
    private final Kernel check;

    /** Fᵏ, X, e and P side by side, with a row for each element of the state. */
    private record PartialSums(List<List<Node>> rows) {
        Node at(int row, int column) {
            return rows.get(row).get(column);
        }
    }

    private Autocovariances(
            LaggedProducts products,
            PersonStage stage,
            List<Node> means,
            List<List<Node>> dynamics,
            List<List<Node>> form,
            UnaryOperator<List<Node>> hoist,
            Function<Node, @Nullable Node> adjoints) {
        this.products = products;
        this.means = means;
        this.dynamics = dynamics;
        this.form = form;
        graph = stage.sum().graph();
        states = means.size();
        inputs = products.inputs();
        lagsPerPass = states == 1 ? Stretch.LONGEST_PASS : 1;
        stillLarge = graph.region();
        sums = new WorkRows(graph, states * width());
        Function<Node, @Nullable Node> all =
                slot -> sums.adjoint(slot) != null ? sums.adjoint(slot) : adjoints.apply(slot);
        PartialSums stored = partialSums((row, column) -> sums.slot(0, row * width() + column));
        open = StepKernels.of(
                pass(partialSums((row, column) -> graph.constant(row.equals(column) ? 1 : 0))), stage, hoist, all);
        next = StepKernels.of(pass(stored), stage, hoist, all);
        close = StepKernels.of(new Outcome(deviance(stored), Map.of()), stage, hoist, all);
        Node size = graph.sum(
                states * states, k -> stored.at(k / states, k % states).square());
        Node allowed = hoist.apply(List.of(allowedSquaredNorm())).get(0);
        check = new KernelProgram(graph)
                .add(stillLarge.allocate(), size.select(allowed, graph.zero(), graph.one()))
                .compile();
    }

    /**
     * The squared norm of Fᵏ below which the deviance is within the tolerance, or zero if rounding alone exceeds that.
     * The terms that cancel are about as large as Σ Dᵢᵢ C₀ᵢᵢ. Ending the sums leaves a share |Fᵏ| of them at most.
     */
    private Node allowedSquaredNorm() {
        Node terms = graph.sum(inputs, i -> form.get(states + i).get(states + i).times(products.atLagZero(i, i)));
        Node occasions = products.atLagZero(inputs - 1, inputs - 1);
        Node norm = occasions
                .times(TOLERANCE_PER_OCCASION)
                .plus(TOLERANCE)
                .over(terms)
                .plus(-ROUNDING_ERROR);
        Node capped = norm.select(graph.constant(NEGLIGIBLE_NORM), norm, graph.constant(NEGLIGIBLE_NORM));
        return capped.select(graph.zero(), graph.zero(), capped.square());
    }

    /**
     * Compiles the shortcut. It is empty unless some series is long and the step is a quadratic form with fixed
     * coefficients.
     *
     * @param complete the groups that can reach the steady state
     * @param step one occasion in the steady state, which stores the means in their order
     * @param fixed the regions that do not change in the steady state
     */
    public static Optional<Autocovariances> of(
            SeriesTable series,
            BitSet complete,
            PersonStage stage,
            List<Node> means,
            Outcome step,
            long fixed,
            UnaryOperator<List<Node>> hoist,
            Function<Node, @Nullable Node> adjoints) {
        PanelData panel = series.panel();
        List<Node> roots = Stream.concat(Stream.of(step.deviance()), step.stores().values().stream())
                .toList();
        List<Node> data = Graph.slots(roots).stream()
                .filter(slot -> slot.isSlotOf(panel.series()))
                .toList();
        BitSet served = new BitSet();
        complete.stream()
                .filter(group -> LaggedProducts.pays(series.bands().rowsInMemory(group), data.size() + 1))
                .forEach(served::set);
        if (served.isEmpty()) {
            return Optional.empty();
        }
        List<Node> slots = Stream.concat(means.stream(), data.stream()).toList();
        List<List<Node>> dynamics = step.stores().values().stream()
                .map(mean -> LinearForm.of(mean, slots))
                .toList();
        List<Node> gradient = LinearForm.of(step.deviance(), slots);
        List<List<Node>> form = new ArrayList<>();
        gradient.subList(0, slots.size()).forEach(slope -> form.add(LinearForm.of(slope.times(0.5), slots)));
        form.add(Stream.concat(form.stream().map(row -> row.get(slots.size())), Stream.of(gradient.get(slots.size())))
                .toList());
        return Stream.concat(dynamics.stream(), form.stream())
                        .flatMap(List::stream)
                        .allMatch(node -> node.readsOnly(fixed))
                ? Optional.of(new Autocovariances(
                        new LaggedProducts(stage.sum().graph(), panel, served, data),
                        stage,
                        means,
                        dynamics,
                        form,
                        hoist,
                        adjoints))
                : Optional.empty();
    }

    /** Whether the sums take over a group's series at this occasion, which is then the occasion s. */
    public boolean startsAt(int group, int occasion) {
        return occasion == products.start() && products.serves(group);
    }

    public Stream<Kernel> kernels() {
        return Stream.concat(Stream.of(open, next, close).flatMap(StepKernels::kernels), Stream.of(check));
    }

    private int width() {
        return 2 * states + inputs + 1;
    }

    private PartialSums partialSums(BiFunction<Integer, Integer, Node> elements) {
        return new PartialSums(IntStream.range(0, states)
                .mapToObj(row -> IntStream.range(0, width())
                        .mapToObj(column -> elements.apply(row, column))
                        .toList())
                .toList());
    }

    private Node f(int row, int column) {
        return dynamics.get(row).get(column);
    }

    private Node g(int row, int input) {
        return f(row, states + input);
    }

    private Outcome pass(PartialSums first) {
        PartialSums sum = first;
        for (int lag = 0; lag < lagsPerPass; lag++) {
            sum = withLag(sum, lag);
        }
        Map<Node, Node> stores = new LinkedHashMap<>();
        for (int k = 0; k < states * width(); k++) {
            stores.put(sums.slot(1, k), sum.at(k / width(), k % width()));
        }
        return new Outcome(graph.zero(), stores);
    }

    /** Adds the terms of one more lag k to the sums, and multiplies Fᵏ by F. */
    private PartialSums withLag(PartialSums sum, int lag) {
        BiFunction<Integer, Integer, Node> stored = (row, column) -> products.at(lag, row, column);
        return partialSums((row, column) -> {
            if (column < states) {
                return graph.sum(states, k -> sum.at(row, k).times(f(k, column)));
            } else if (column <= states + inputs) {
                IntFunction<Node> entering = k -> means.get(k)
                        .times(stored.apply(inputs, column - states))
                        .plus(graph.sum(inputs, input -> g(k, input).times(stored.apply(input, column - states))));
                return sum.at(row, column)
                        .plus(graph.sum(states, k -> sum.at(row, k).times(entering.apply(k))));
            }
            int other = column - states - inputs - 1;
            return sum.at(row, column)
                    .plus(bilinear(k -> sum.at(k, row), (j, k) -> form.get(j).get(k), k -> sum.at(k, other)));
        });
    }

    private Node deviance(PartialSums sum) {
        BiFunction<Integer, Integer, Node> p = (row, column) -> sum.at(row, states + inputs + 1 + column);
        IntFunction<Node> end = k -> sum.at(k, states + inputs);
        Node deviance = bilinear(means::get, p, means::get).minus(bilinear(end, p, end));
        for (int k = 0; k < states + inputs; k++) {
            int row = k;
            deviance = deviance.plus(graph.sum(
                    inputs,
                    input -> form.get(row)
                            .get(states + input)
                            .plus(bilinear(j -> f(j, row), p, j -> g(j, input)))
                            .times(
                                    row < states
                                            ? sum.at(row, states + input).times(2)
                                            : products.atLagZero(row - states, input))));
        }
        return deviance;
    }

    private Node bilinear(IntFunction<Node> left, BiFunction<Integer, Integer, Node> matrix, IntFunction<Node> right) {
        return graph.sum(
                states,
                j -> left.apply(j)
                        .times(graph.sum(states, k -> matrix.apply(j, k).times(right.apply(k)))));
    }

    /** One thread's sums. The tape must point at the means of occasion s. */
    public final class Summation {
        private final Frame frame;
        private final WorkRows.Storage storage;
        private final LaneArray remaining = LaneArray.ofSlots(1);
        private int passes;

        public Summation(Frame frame, int groups) {
            this.frame = frame;
            storage = sums.new Storage(frame, groups, LaggedProducts.LAGS / lagsPerPass + 1);
            products.bind(frame);
            frame.bind(stillLarge, remaining, 0);
        }

        /**
         * Adds the deviance of a block's groups, and returns true. It returns false if the stored lags do not give it
         * within the tolerance.
         */
        public boolean forward(int first, int groups) {
            for (passes = 1; passes * lagsPerPass <= LaggedProducts.LAGS; passes++) {
                run(first, groups, passes - 1, false);
                storage.seek(0, passes);
                remaining.clear();
                check.run(frame, groups);
                if (remaining.sumOfSlot(0) == 0) {
                    close.forward().run(frame, groups);
                    return true;
                }
            }
            return false;
        }

        public void backward(int first, int groups) {
            storage.seek(0, passes);
            close.reverse().run(frame, groups);
            for (int pass = passes - 1; pass >= 0; pass--) {
                run(first, groups, pass, true);
            }
        }

        private void run(int first, int groups, int pass, boolean backward) {
            storage.seek(0, pass);
            products.seek(frame, first, pass * lagsPerPass);
            (pass == 0 ? open : next).kernel(backward).run(frame, groups);
        }
    }
}
