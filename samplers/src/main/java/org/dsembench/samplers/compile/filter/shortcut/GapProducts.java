package org.dsembench.samplers.compile.filter.shortcut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.VarianceGrowth;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.compile.recursion.Recursion.Block;
import org.dsembench.samplers.model.Dataset;

/**
 * The deviance of the complete occasions that follow empty ones, in a model of one lag without latent variables.
 *
 * <p>The responses y that come d occasions after complete ones x are N(Φx + c, Σ), with the d-th of the {@link TransitionPowers}.
 * So all of a participant's gaps of one length share a Cholesky factor, and enter only by the cross-products of
 * (x, 1, −y). The first responses of a series that starts with a gap have the initial distribution in place of x.
 */
public final class GapProducts {
    /**
     * Up to this many gaps of one length are stored as they are, which for many variables is cheaper than a triangular
     * factor.
     */
    private static final int MAX_UNFACTORED_GAPS = 3;

    private static final int NOT_LEADING = -1;

    private final Formulas formulas;
    private final PanelData panel;
    private final PersonStage stage;
    private final Dynamics dynamics;
    private final List<LaggedVariable> cells;

    /** The distribution of a series' first occasion, by its regime. */
    private final Map<Integer, MultiStepTransition> initial;

    private final int size;
    private final Region sums;
    private final TransitionPowers powers;
    private final Map<KernelKind, StepKernels> steps = new LinkedHashMap<>();

    /** The variances one step after complete responses, or none if {@link VarianceGrowth} needs no check. */
    private final List<Node> oneStepVariances;

    /** For each group, its terms. */
    private final List<List<Term>> terms = new ArrayList<>();

    private final LaneTable table;

    /**
     * A kind of gap.
     *
     * @param opening the regime of the first occasion if the gap opens a series, and otherwise {@link #NOT_LEADING}
     * @param distance the steps from the complete occasion before the gap, or from the start, to the occasion after it
     */
    private record Gap(int opening, int distance) {
        boolean leading() {
            return opening != NOT_LEADING;
        }
    }

    /** The two properties of a term that decide which kernel computes it. */
    private record KernelKind(int opening, boolean triangular) {
        boolean leading() {
            return opening != NOT_LEADING;
        }
    }

    /** A group's gaps of one kind, whose sums start at a row of the table. */
    private record Term(Gap gap, KernelKind form, StepKernels step, int row) {}

    private GapProducts(
            Dynamics dynamics,
            PersonStage stage,
            Map<Integer, MultiStepTransition> initial,
            MultiStepTransition oneStep) {
        this.dynamics = dynamics;
        formulas = dynamics.formulas();
        cells = oneStep.cells;
        this.stage = stage;
        this.initial = initial;
        panel = formulas.panel();
        size = oneStep.cells.size();
        sums = formulas.graph().region();
        int[] longest = IntStream.range(0, panel.groups() * Lanes.WIDTH)
                .map(lane -> gaps(dynamics, panel.personIn(lane)).keySet().stream()
                        .mapToInt(Gap::distance)
                        .max()
                        .orElse(0))
                .toArray();
        powers = new TransitionPowers(oneStep, stage, longest);
        boolean hasLongGaps = Arrays.stream(longest).anyMatch(distance -> distance >= PanelData.LONG_GAP);
        oneStepVariances = hasLongGaps && VarianceGrowth.needsCheck(dynamics) ? oneStep.variances() : List.of();
        int[] rows = IntStream.range(0, panel.groups()).map(this::addTerms).toArray();
        table = new LaneTable(panel.groups(), group -> rows[group], 1);
        for (int lane = 0; lane < panel.groups() * Lanes.WIDTH; lane++) {
            Map<Gap, List<Integer>> gaps = gaps(dynamics, panel.personIn(lane));
            for (Term term : terms.get(lane / Lanes.WIDTH)) {
                fill(lane, term, gaps.getOrDefault(term.gap(), List.of()));
            }
        }
    }

    /**
     * Compiles the shortcut for a model that has {@link WindowProducts}. It is empty if the data have no such gaps, or
     * the model has more than one lag or covariates that vary.
     */
    public static Optional<GapProducts> of(Dynamics dynamics, PersonStage stage) {
        Dataset data = dynamics.formulas().panel().data();
        if (dynamics.maximumLag() != 1
                || dynamics.openingLength() != 1
                || IntStream.range(0, data.participants())
                        .allMatch(person -> gaps(dynamics, person).isEmpty())) {
            return Optional.empty();
        }
        List<LaggedVariable> cells = dynamics.variables().stream()
                .map(variable -> new LaggedVariable(variable, 1))
                .toList();
        Map<Integer, MultiStepTransition> byRegime = new HashMap<>();
        for (int regime : dynamics.regimes()) {
            MultiStepTransition.of(dynamics, regime, cells).ifPresent(transition -> byRegime.put(regime, transition));
        }
        return Optional.ofNullable(byRegime.get(dynamics.lastRegime()))
                .filter(unused -> byRegime.size() == dynamics.regimes().size())
                .map(oneStep -> new GapProducts(dynamics, stage, byRegime, oneStep));
    }

    /** The occasions of a participant that the cross-products cover, so that the filter must not count them. */
    public BitSet covered(int person) {
        BitSet covered = new BitSet();
        gaps(dynamics, person).values().forEach(occasions -> occasions.forEach(covered::set));
        return covered;
    }

    /** Estimates a group's work, in steps of the filter. */
    public int steps(int group) {
        return powers.longest(group) + terms.get(group).size();
    }

    public Stream<Kernel> kernels() {
        return Stream.concat(powers.kernels(), steps.values().stream().flatMap(StepKernels::kernels));
    }

    public Recursion.Loop newLoop(Frame frame, int groups) {
        TransitionPowers.Table powerTable = powers.new Table(frame, groups);
        table.bind(frame, sums);
        return new Recursion.Loop() {
            @Override
            public void forward(Block block, double[] position, double[] gradient) {
                powerTable.run(block, false);
                runTerms(block, false);
            }

            @Override
            public void forwardAndBackward(Block block, double[] position, double[] gradient) {
                powerTable.run(block, false);
                runTerms(block, true);
                powerTable.run(block, true);
            }

            @Override
            public Set<FilterPath> pathsTaken() {
                return Set.of(FilterPath.GAP_PRODUCTS);
            }

            private void runTerms(Block block, boolean backward) {
                for (int group = 0; group < block.groups(); group++) {
                    stage.seek(frame, group);
                    List<Term> own = terms.get(block.first() + group);
                    for (int k = 0; k < own.size(); k++) {
                        Term term = own.get(k);
                        powerTable.storage.seek(group, term.gap().distance());
                        table.seek(frame, sums, block.first() + group, term.row());
                        term.step().kernel(backward).run(frame, 1);
                    }
                }
                stage.seek(frame, 0);
            }
        };
    }

    /** The complete occasions that end each kind of gap. */
    private static Map<Gap, List<Integer>> gaps(Dynamics dynamics, int person) {
        Dataset data = dynamics.formulas().panel().data();
        Map<Gap, List<Integer>> gaps = new HashMap<>();
        for (int t = 0, latest = -1; t < data.length(person); t++) {
            int responses = data.responsesAt(person, t);
            boolean leading = latest < t - data.position(t);
            if (responses == data.indicators()
                    && data.position(t) > 0
                    && latest < t - 1
                    && (leading || data.responsesAt(person, latest) == responses)) {
                gaps.computeIfAbsent(
                                leading
                                        ? new Gap(dynamics.regimeOn(t - data.position(t)), data.position(t))
                                        : new Gap(NOT_LEADING, t - latest),
                                unused -> new ArrayList<>())
                        .add(t);
            }
            latest = responses > 0 ? t : latest;
        }
        return gaps;
    }

    /** Lists a group's terms, and returns the rows that they take. */
    private int addTerms(int group) {
        Map<Gap, Integer> most =
                new TreeMap<>(Comparator.comparing(Gap::distance).thenComparing(Gap::opening));
        for (int lane = group * Lanes.WIDTH; lane < (group + 1) * Lanes.WIDTH; lane++) {
            gaps(dynamics, panel.personIn(lane)).forEach((gap, ends) -> most.merge(gap, ends.size(), Math::max));
        }
        List<Term> own = new ArrayList<>();
        int rows = 0;
        for (Map.Entry<Gap, Integer> entry : most.entrySet()) {
            boolean leading = entry.getKey().leading();
            KernelKind form = new KernelKind(
                    entry.getKey().opening(),
                    entry.getValue() > MAX_UNFACTORED_GAPS || columns(leading) <= 2 * MAX_UNFACTORED_GAPS);
            own.add(new Term(entry.getKey(), form, steps.computeIfAbsent(form, this::step), rows));
            rows += index(form, rows(form), 0);
        }
        terms.add(own);
        return rows;
    }

    /** The number of columns of (x, 1, −y). A gap at the start of a series has no x. */
    private int columns(boolean leading) {
        return (leading ? 0 : size) + 1 + size;
    }

    private int rows(KernelKind form) {
        return form.triangular() ? columns(form.leading()) : MAX_UNFACTORED_GAPS;
    }

    /**
     * The index of an element in a term's sums. The first two sums are the number of gaps, and an indicator that there
     * is any.
     */
    private int index(KernelKind form, int row, int column) {
        int columns = columns(form.leading());
        return 2
                + row * columns
                + column
                - (form.triangular() ? Math.min(row * (row + 1), columns * (columns - 1)) / 2 : 0);
    }

    private void fill(int lane, Term term, List<Integer> ends) {
        int person = panel.personIn(lane);
        int columns = columns(term.gap().leading());
        int constant = columns - size - 1;
        TriangularRows triangle = new TriangularRows(columns);
        for (int k = 0; k < ends.size(); k++) {
            double[] row = new double[columns];
            row[constant] = 1;
            for (int j = 0; j < size; j++) {
                int indicator = formulas.indicator(cells.get(j).variable());
                row[constant + 1 + j] = -panel.responses().centred(person, ends.get(k), indicator);
                if (constant > 0) {
                    row[j] = panel.responses()
                            .centred(person, ends.get(k) - term.gap().distance(), indicator);
                }
            }
            for (int column = 0; !term.form().triangular() && column < columns; column++) {
                table.set(lane, term.row() + index(term.form(), k, column), 0, row[column]);
            }
            triangle.add(row);
        }
        for (int row = 0; term.form().triangular() && row < columns; row++) {
            for (int column = row; column < columns; column++) {
                table.set(lane, term.row() + index(term.form(), row, column), 0, triangle.get(row, column));
            }
        }
        table.set(lane, term.row(), 0, ends.size());
        table.set(lane, term.row() + 1, 0, Math.min(1, ends.size()));
    }

    /** With Σ = L D L', each row adds e'D⁻¹e for e = L⁻¹(Φx + c − y), and each gap adds log |D|. */
    private StepKernels step(KernelKind form) {
        Graph graph = formulas.graph();
        MultiStepTransition transition = form.leading()
                ? powers.power().after(Objects.requireNonNull(initial.get(form.opening())))
                : powers.power();
        Node present = sums.at(Lanes.WIDTH);
        int constant = columns(form.leading()) - size - 1;
        Node[][] negatedL = new Node[size][size];
        Node[][] scaledL = new Node[size][size];
        Node[] precisions = new Node[size];
        Node[][] errors = new Node[rows(form)][size];
        Node deviance = graph.zero();
        Node determinant = graph.one();
        for (int j = 0; j < size; j++) {
            for (int k = 0; k <= j; k++) {
                scaledL[j][k] = forwardSubstitute(transition.covariance(j, k), negatedL[j], scaledL[k], k);
                if (k < j) {
                    negatedL[j][k] = scaledL[j][k].times(precisions[k].negateInPlace());
                }
            }
            // A lane without such gaps takes a variance of one, since its own Σ need not be of any use.
            Node pivot = present.times(scaledL[j][j]).plus(graph.one().minus(present));
            precisions[j] = present.over(pivot);
            for (int r = 0; r < errors.length; r++) {
                int row = r;
                IntFunction<Node> value = column -> form.triangular() && column < row
                        ? graph.zero()
                        : sums.at(index(form, row, column) * Lanes.WIDTH);
                Node start =
                        value.apply(constant + 1 + j).plus(transition.mean(j).times(value.apply(constant)));
                errors[row][j] =
                        forwardSubstitute(transition.transformed(j, start, value), negatedL[j], errors[row], j);
            }
            int variable = j;
            deviance = deviance.plus(graph.sum(errors.length, row -> errors[row][variable].square())
                    .times(precisions[j]));
            // The square root makes the density NaN where rounding has left Σ indefinite.
            determinant = determinant.times(pivot.sqrt());
            if ((j + 1) % FilterStep.VARIANCES_PER_PRODUCT == 0 || j == size - 1) {
                deviance = deviance.plus(sums.at(0).times(2).times(determinant.log()));
                determinant = graph.one();
            }
        }
        Node declined = oneStepVariances.isEmpty()
                ? graph.zero()
                : present.times(VarianceGrowth.isExcessive(graph, transition.variances(), oneStepVariances));
        return StepKernels.ofTerm(deviance, declined, stage, powers.rows::adjoint);
    }

    /** One step of forward substitution. */
    private static Node forwardSubstitute(Node start, Node[] negatedRow, Node[] known, int count) {
        Node rest = start;
        for (int k = 0; k < count; k++) {
            rest = rest.plus(negatedRow[k].times(known[k]));
        }
        return rest;
    }
}
