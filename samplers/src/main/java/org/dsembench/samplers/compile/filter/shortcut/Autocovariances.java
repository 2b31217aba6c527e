package org.dsembench.samplers.compile.filter.shortcut;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.dsembench.samplers.compile.graph.LaneArray;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.PanelData;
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
 */
public final class Autocovariances {
    /** About the occasion s, by which the covariance must have converged. */
    private static final int HEAD = 64;

    /** The lags stored, enough for a mean that forgets a sixth of its past in a step. */
    private static final int LAGS = 160;

    /** The size of Fᵏ's elements below which the likelihood is right to well under 1e-9. */
    private static final double VANISHED = 1e-12;

    /** The occasion s. */
    public final int start;

    private final PanelData panel;
    private final BitSet served;
    private final Graph graph;
    private final int states;
    private final int inputs;
    private final List<Node> data;
    private final List<Node> means;

    /** The rows of F and G side by side, and the symmetric matrix of A, B and D. */
    private final List<List<Node>> dynamics;

    private final List<List<Node>> form;
    private final int lagsPerPass;
    private final Region lagged;
    private final Region large;
    private final LaneTable table;
    private final WorkRows sums;
    private final StepKernels open;
    private final StepKernels next;
    private final StepKernels close;
    private final Kernel check;

    /** Fᵏ, X, e and P side by side, with a row for each element of the state. */
    private record Partial(List<List<Node>> rows) {
        Node at(int row, int column) {
            return rows.get(row).get(column);
        }
    }

    private Autocovariances(
            PanelData panel,
            BitSet served,
            PersonStage stage,
            List<Node> means,
            List<Node> data,
            List<List<Node>> dynamics,
            List<List<Node>> form,
            UnaryOperator<List<Node>> hoist,
            Function<Node, @Nullable Node> adjoints) {
        this.panel = panel;
        this.served = served;
        this.means = means;
        this.data = data;
        this.dynamics = dynamics;
        this.form = form;
        graph = stage.sum.graph();
        start = HEAD + panel.data().occasions() % Stretch.LONGEST_PASS;
        states = means.size();
        inputs = data.size() + 1;
        lagsPerPass = states == 1 ? Stretch.LONGEST_PASS : 1;
        lagged = graph.region();
        large = graph.region();
        sums = new WorkRows(graph, states * width());
        table = new LaneTable(panel.groups(), group -> serves(group) ? LAGS : 0, inputs * (inputs + 2) + 1);
        IntStream.range(0, panel.groups() * Lanes.WIDTH)
                .filter(lane -> serves(lane / Lanes.WIDTH))
                .forEach(this::fill);
        Function<Node, @Nullable Node> all =
                slot -> sums.adjoint(slot) != null ? sums.adjoint(slot) : adjoints.apply(slot);
        Partial stored = partial((row, column) -> sums.slot(0, row * width() + column));
        open = StepKernels.of(
                pass(partial((row, column) -> graph.constant(row.equals(column) ? 1 : 0))), stage, hoist, all);
        next = StepKernels.of(pass(stored), stage, hoist, all);
        close = StepKernels.of(new Outcome(deviance(stored), Map.of()), stage, hoist, all);
        Node size = graph.sum(
                states * states, k -> stored.at(k / states, k % states).square());
        check = new KernelProgram(graph)
                .add(large.allocate(), size.select(graph.constant(VANISHED * VANISHED), graph.zero(), graph.one()))
                .compile();
    }

    /**
     * Empty unless some series is long, and the step is a quadratic form with fixed coefficients.
     *
     * @param complete the groups that can reach the steady state
     * @param step one occasion in the steady state, which stores the means in their order
     * @param fixed the regions that do not change in the steady state
     */
    public static Optional<Autocovariances> of(
            PanelData panel,
            BitSet complete,
            PersonStage stage,
            List<Node> means,
            Outcome step,
            long fixed,
            UnaryOperator<List<Node>> hoist,
            Function<Node, @Nullable Node> adjoints) {
        List<Node> roots = Stream.concat(Stream.of(step.deviance()), step.stores().values().stream())
                .toList();
        List<Node> data = Graph.slots(roots).stream()
                .filter(slot -> slot.isSlotOf(panel.series()))
                .toList();
        BitSet served = new BitSet();
        complete.stream()
                .filter(group -> pays(panel.bands().capacity(group), data.size() + 1))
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
                ? Optional.of(new Autocovariances(panel, served, stage, means, data, dynamics, form, hoist, adjoints))
                : Optional.empty();
    }

    /** A lag costs about as much as so many occasions as there are inputs. */
    private static boolean pays(int occasions, int inputs) {
        return occasions > HEAD + LAGS * inputs;
    }

    /** The numbers stored for a series with so many inputs. */
    public static long size(int occasions, int inputs) {
        return pays(occasions, inputs) ? LAGS * (inputs + 1L) * (inputs + 1) : 0;
    }

    /** Whether a group has its autocovariances stored. */
    public boolean serves(int group) {
        return served.get(group);
    }

    public Stream<Kernel> kernels() {
        return Stream.concat(Stream.of(open, next, close).flatMap(StepKernels::kernels), Stream.of(check));
    }

    private int width() {
        return 2 * states + inputs + 1;
    }

    private Partial partial(BiFunction<Integer, Integer, Node> elements) {
        return new Partial(IntStream.range(0, states)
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

    private Outcome pass(Partial first) {
        Partial sum = first;
        for (int lag = 0; lag < lagsPerPass; lag++) {
            sum = withLag(sum, lag);
        }
        Map<Node, Node> stores = new LinkedHashMap<>();
        for (int k = 0; k < states * width(); k++) {
            stores.put(sums.slot(1, k), sum.at(k / width(), k % width()));
        }
        return new Outcome(graph.zero(), stores);
    }

    /** A row of the table holds Cₖ₊₁ with zₙ₋ₖ as a further column, and under them zₛ₊ₖ and whether k = n + 1 − s. */
    private Partial withLag(Partial sum, int lag) {
        BiFunction<Integer, Integer, Node> stored =
                (row, column) -> lagged.at(((lag * (inputs + 1) + row) * (inputs + 1) + column) * Lanes.WIDTH);
        return partial((row, column) -> {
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

    private Node deviance(Partial sum) {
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
                                            : atLagZero(row - states, input))));
        }
        return deviance;
    }

    private Node bilinear(IntFunction<Node> left, BiFunction<Integer, Integer, Node> matrix, IntFunction<Node> right) {
        return graph.sum(
                states,
                j -> left.apply(j)
                        .times(graph.sum(states, k -> matrix.apply(j, k).times(right.apply(k)))));
    }

    private Node atLagZero(int first, int second) {
        return panel.personColumn(
                List.of("autocovariance", Math.min(first, second), Math.max(first, second)),
                person -> products(series(person, first), series(person, second), 0));
    }

    /** An element of z, from occasion s to the participant's last. */
    private double[] series(int person, int input) {
        double[] series = new double[Math.max(0, panel.data().length(person) - start)];
        PanelData.Cells cells = input < data.size() ? panel.contents(data.get(input)) : (unused, t) -> 1;
        Arrays.setAll(series, t -> cells.at(person, start + t));
        return series;
    }

    private void fill(int lane) {
        double[][] z = new double[inputs][];
        Arrays.setAll(z, input -> series(panel.personIn(lane), input));
        int length = z[0].length;
        int one = inputs - 1;
        // Products with the constant one are sums over all but one end, which need no loop of their own.
        double[] withoutHead = Arrays.stream(z)
                .mapToDouble(series -> products(series, z[one], 0))
                .toArray();
        double[] withoutTail = withoutHead.clone();
        for (int lag = 0; lag < Math.min(LAGS, length); lag++) {
            for (int j = 0; j < inputs; j++) {
                withoutHead[j] -= z[j][lag];
                withoutTail[j] -= z[j][length - 1 - lag];
                table.set(lane, lag, j * (inputs + 1) + inputs, z[j][length - 1 - lag]);
                table.set(lane, lag, inputs * (inputs + 1) + j, z[j][lag]);
            }
            for (int j = 0; j < inputs; j++) {
                for (int k = 0; k < inputs; k++) {
                    table.set(
                            lane,
                            lag,
                            j * (inputs + 1) + k,
                            j == one ? withoutHead[k] : k == one ? withoutTail[j] : products(z[j], z[k], lag + 1));
                }
            }
        }
        if (length < LAGS) {
            table.set(lane, length, inputs * (inputs + 2), 1);
        }
    }

    /** The sum of {@code earlier[t - lag] * later[t]}, in four parts that the processor can overlap. */
    private static double products(double[] earlier, double[] later, int lag) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int t = lag;
        for (; t < later.length - 3; t += 4) {
            first += earlier[t - lag] * later[t];
            second += earlier[t + 1 - lag] * later[t + 1];
            third += earlier[t + 2 - lag] * later[t + 2];
            fourth += earlier[t + 3 - lag] * later[t + 3];
        }
        for (; t < later.length; t++) {
            first += earlier[t - lag] * later[t];
        }
        return (first + second) + (third + fourth);
    }

    /** One thread's sums. The tape must point at the means of occasion s. */
    public final class Summation {
        private final Frame frame;
        private final WorkRows.Storage storage;
        private final LaneArray remaining = LaneArray.ofSlots(1);
        private int passes;

        public Summation(Frame frame, int groups) {
            this.frame = frame;
            storage = sums.new Storage(frame, groups, LAGS / lagsPerPass + 1);
            table.bind(frame, lagged);
            frame.bind(large, remaining, 0);
        }

        /** Adds the deviance of so many groups, unless Fᵏ does not vanish in time. */
        public boolean forward(int first, int groups) {
            for (passes = 1; passes * lagsPerPass <= LAGS; passes++) {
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
            table.seek(frame, lagged, first, pass * lagsPerPass);
            (pass == 0 ? open : next).kernel(backward).run(frame, groups);
        }
    }
}
