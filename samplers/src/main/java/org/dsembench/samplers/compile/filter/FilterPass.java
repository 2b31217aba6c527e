package org.dsembench.samplers.compile.filter;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.shortcut.Autocovariances;
import org.dsembench.samplers.compile.filter.shortcut.Jumps;
import org.dsembench.samplers.compile.filter.shortcut.MultiStepTransition;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.StepPrograms;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.graph.Elementary;
import org.dsembench.samplers.compile.graph.LaneArray;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.Bands;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesRows;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.compile.limited.ScoreRows;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.compile.recursion.Recursion.Block;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter along the rows of the series, and its reverse pass.
 *
 * <p>Each kernel call takes several groups through one step. The groups are independent, so the processor overlaps
 * them, which hides the latency of the recursion. A group drops out after its own last row.
 */
final class FilterPass {
    private final Dynamics dynamics;
    private final Formulas formulas;
    private final PanelData panel;
    private final PersonStage stage;
    private final Tape tape;
    private final Node mantissa;
    private final Node exponent;
    private final StepKernels[] stepByRow;
    private final @Nullable Jumps jumps;
    private final @Nullable Counted counted;
    private final @Nullable SteadyState steady;

    final @Nullable ScoreRows scores;

    /** The first row from which only the last regime follows. */
    private final int steadyFrom;

    /** One in the rows that add to the likelihood, and zero in those that only fix the state. */
    private record Counted(Region region, LaneTable table) {}

    private FilterPass(Dynamics dynamics, PersonStage stage, Tape tape, @Nullable SeriesRows rows, boolean leftovers) {
        this.dynamics = dynamics;
        this.stage = stage;
        this.tape = tape;
        formulas = dynamics.formulas();
        panel = formulas.panel();
        mantissa = stage.accumulator(1);
        exponent = stage.accumulator(0);
        List<Integer> regimes = rows == null
                ? dynamics.regimeByOccasion()
                : IntStream.range(0, rows.count())
                        .mapToObj(row -> dynamics.regimeAt(rows.position(row)))
                        .toList();
        jumps = rows != null && rows.jumps()
                ? new Jumps(emptyOccasion(dynamics, tape).orElseThrow(), stage, panel, rows)
                : null;
        counted = rows != null && leftovers
                ? new Counted(
                        formulas.graph().region(),
                        panel.layOut(List.of((person, row) -> rows.isCounted(person, row) ? 1 : 0)))
                : null;
        scores = formulas.limited().isEmpty() ? null : new ScoreRows(formulas, stage.scale);
        Map<Integer, StepKernels> steps = new HashMap<>();
        stepByRow = regimes.stream()
                .map(regime -> steps.computeIfAbsent(regime, this::step))
                .toArray(StepKernels[]::new);
        // Beside the normal integrals of limited responses, the covariances cost next to nothing.
        steady = scores == null && rows == null
                ? SteadyState.of(dynamics, tape, stage).orElse(null)
                : null;
        int from = regimes.size();
        while (from > 0 && regimes.get(from - 1) == dynamics.lastRegime()) {
            from--;
        }
        steadyFrom = from;
    }

    /** The filter for every response. */
    static FilterPass throughAll(Dynamics dynamics, PersonStage stage) {
        PanelData panel = dynamics.formulas().panel();
        Tape tape = new Tape(dynamics, stage);
        if (panel.hasGaps() && emptyOccasion(dynamics, tape).isPresent()) {
            SeriesRows rows =
                    new SeriesRows(panel.data(), dynamics.opening(), person -> new BitSet(), Integer.MAX_VALUE, true);
            if (rows.jumps()) {
                panel.keepOnly(rows);
                return new FilterPass(dynamics, stage, tape, rows, false);
            }
        }
        return new FilterPass(dynamics, stage, tape, null, false);
    }

    /** The filter for the occasions that cross-products do not cover, if there are any. */
    static Optional<FilterPass> throughRest(Dynamics dynamics, PersonStage stage, IntFunction<BitSet> covered) {
        PanelData panel = dynamics.formulas().panel();
        int window = Math.max(dynamics.maximumLag(), laggedData(dynamics));
        SeriesRows rows = new SeriesRows(panel.data(), dynamics.opening(), covered, window, false);
        if (rows.count() == 0) {
            panel.keepOnly(rows);
            return Optional.empty();
        }
        Tape tape = new Tape(dynamics, stage);
        if (emptyOccasion(dynamics, tape).isPresent()) {
            rows = new SeriesRows(panel.data(), dynamics.opening(), covered, window, true);
        }
        panel.keepOnly(rows);
        return Optional.of(new FilterPass(dynamics, stage, tape, rows, true));
    }

    /** What a jump repeats. Empty if the filter must know which occasion each row is, or what lay just before it. */
    private static Optional<MultiStepTransition> emptyOccasion(Dynamics dynamics, Tape tape) {
        return dynamics.formulas().model().timeEffects().isEmpty() && laggedData(dynamics) == 0
                ? MultiStepTransition.of(dynamics, dynamics.lastRegime(), tape.cells())
                : Optional.empty();
    }

    /** The largest lag at which a factor reads a covariate. */
    private static int laggedData(Dynamics dynamics) {
        PanelData panel = dynamics.formulas().panel();
        return dynamics.slots().stream()
                .filter(slot -> slot.isSlotOf(panel.series()))
                .mapToInt(panel::lag)
                .max()
                .orElse(0);
    }

    /** Adds the logarithms of the variances that the steps multiply up. */
    Node plusLogDeterminant(Node deviance) {
        return deviance.plus(mantissa.log()).plus(exponent.times(Math.log(2)));
    }

    /** Whether a group can reach the steady state. */
    boolean mayConverge(int group) {
        return steady != null && steady.groups().get(group);
    }

    /** The elements of the state's moments for one group. */
    int rowSize() {
        return tape.rowSize();
    }

    Stream<Kernel> kernels() {
        return Stream.of(
                        Arrays.stream(stepByRow).distinct().flatMap(StepKernels::kernels),
                        steady == null ? Stream.<Kernel>empty() : steady.kernels(),
                        jumps == null ? Stream.<Kernel>empty() : jumps.kernels())
                .flatMap(kernels -> kernels);
    }

    Recursion.Loop newLoop(Frame frame, Layout layout, int groups) {
        return new Filter(frame, layout, groups);
    }

    private StepKernels step(int regime) {
        Node one = formulas.graph().one();
        Map<Moment, Node> start = tape.row(tape.region);
        FilterStep step = new FilterStep(
                dynamics, regime, 0, jumps != null && regime == dynamics.lastRegime() ? jumps.from(start) : start);
        Node weight = counted != null ? counted.region().at(0) : panel.hasGaps() ? one : panel.inSeries(0);
        Node deviance = step.deviance.times(weight);
        List<Node> variances = step.variances.stream()
                .map(variance -> variance.times(weight).plus(one.minus(weight)))
                .toList();
        Map<Node, Node> stores = tape.stores(step.carried, moment -> true);
        Node exact = step.variances.stream()
                .map(Node::log)
                .reduce(step.deviance, Node::plus)
                .times(weight);
        Outcome computed = new Outcome(deviance, stores);
        Function<Node, @Nullable Node> accumulators = slot -> jumps == null ? null : jumps.adjoint(slot);
        StepPrograms programs = scores == null
                ? StepPrograms.of(
                        computed,
                        new Outcome(exact, stores).rewrite(stage::hoist),
                        stage.sum,
                        tape,
                        stage,
                        accumulators)
                : scores.programs(step, computed, new Outcome(exact, stores), tape, stage, accumulators);
        // One logarithm per participant, of a running product whose exponent is set aside at every step. Should
        // the product overflow even so, the exponent and with it the density is NaN.
        Node product = mantissa;
        for (int k = 0; k < variances.size(); k++) {
            product = product.times(variances.get(k));
            if ((k + 1) % FilterStep.VARIANCES_PER_PRODUCT == 0 || k == variances.size() - 1) {
                programs.forward().add(exponent, Elementary.exponent(product));
                product = Elementary.mantissa(product);
            }
        }
        return new StepKernels(
                programs.forward()
                        .store(mantissa, product)
                        .rewrite(stage::hoist)
                        .compile(),
                programs.reverse().rewrite(stage::hoist).compile());
    }

    private final class Filter implements Recursion.Loop {
        private final Frame frame;
        private final Layout layout;
        private final Bands bands = panel.bands();
        private final LaneTable series = panel.table();
        private final int timeEffects = formulas.model().timeEffects().size();
        private final double[] remaining = new double[2];
        private final LaneArray change = LaneArray.ofSlots(1);
        private final Set<FilterPath> paths = EnumSet.noneOf(FilterPath.class);
        private final Jumps.@Nullable Copier copier;
        private final Autocovariances.@Nullable Summation summation;
        private int tapeStride;

        /** The rows of the latest forward pass that came before the steady state, and its passes after them. */
        private int transientSteps;

        private int steadyPasses;

        /** Whether autocovariances then gave the rest. */
        private boolean summed;

        Filter(Frame frame, Layout layout, int groups) {
            this.frame = frame;
            this.layout = layout;
            if (scores != null) {
                scores.allocate(frame, groups);
            }
            LaneArray memory = new LaneArray(bands.largestBlock(groups, this::tapeStride));
            frame.bind(tape.region, memory, 0);
            if (steady != null) {
                frame.bind(steady.converged(), memory, 0);
                frame.allocateLanes(steady.gains(), groups);
                frame.bind(steady.remaining(), remaining, 0, 0);
                frame.bind(steady.change(), change, 0);
            }
            if (counted != null) {
                counted.table().bind(frame, counted.region());
            }
            copier = jumps == null ? null : jumps.new Copier(frame, groups);
            Autocovariances autocovariances = steady == null ? null : steady.autocovariances();
            summation = autocovariances == null ? null : autocovariances.new Summation(frame, groups);
        }

        @Override
        public void forward(Block block, double[] position, double[] gradient) {
            tapeStride = tapeStride(bands.capacity(block.first()));
            if (scores != null) {
                scores.bind(frame, layout, position, gradient);
            }
            if (copier != null) {
                copier.gather(block);
                paths.add(FilterPath.JUMPS);
            }
            int row = 0;
            for (; row < block.length(); row++) {
                int groups = seek(block, row, row);
                if (steady != null && hasConverged(steady, block, groups, row)) {
                    runSteady(steady, block, row);
                    break;
                }

                stepByRow[row].forward().run(frame, groups);
            }
            transientSteps = row;
            paths.add(counted == null ? FilterPath.STEPS : FilterPath.LEFTOVER_STEPS);
        }

        @Override
        public Set<FilterPath> pathsTaken() {
            return paths;
        }

        @Override
        public void forwardAndBackward(Block block, double[] position, double[] gradient) {
            forward(block, position, gradient);
            if (steady != null && transientSteps < block.length()) {
                if (summation != null && summed) {
                    summation.backward(block.first(), seekPass(steady, block, steadyPasses));
                }
                for (int pass = steadyPasses - 1; pass >= 0; pass--) {
                    steady.reverse().run(frame, seekPass(steady, block, pass));
                }
                steady.reverseEntry().run(frame, seekPass(steady, block, 0));
            }
            for (int row = transientSteps - 1; row >= 0; row--) {
                int groups = seek(block, row, row);

                stepByRow[row].reverse().run(frame, groups);
            }
            if (copier != null) {
                copier.scatter(block);
            }
        }

        /** The check is made only where the rest of the grid is a whole number of passes, and the switch is repaid. */
        private boolean hasConverged(SteadyState state, Block block, int groups, int row) {
            if (row <= steadyFrom
                    || !state.groups().get(block.first())
                    || block.length() - row < 2 * Stretch.LONGEST_PASS
                    || (stepByRow.length - row) % Stretch.LONGEST_PASS != 0) {
                return false;
            }
            change.clear();
            state.check().run(frame, groups);
            return change.sumOfSlot(0) == 0;
        }

        private void runSteady(SteadyState state, Block block, int from) {
            paths.add(FilterPath.STEADY_STATE);
            transientSteps = from;
            remaining[0] = block.length() - from;
            remaining[1] = from;
            frame.seek(state.converged(), from * tape.rowSize(), tapeStride);
            state.entry().run(frame, seekPass(state, block, 0));
            Autocovariances rest = state.autocovariances();
            int restFrom = rest != null && rest.serves(block.first()) ? rest.start : -1;
            summed = false;
            steadyPasses = 0;
            for (int t = from; t < block.length(); t += state.steps(), steadyPasses++) {
                int groups = seekPass(state, block, steadyPasses);
                if (t == restFrom && summation != null && summation.forward(block.first(), groups)) {
                    summed = true;
                    paths.add(FilterPath.AUTOCOVARIANCES);
                    return;
                }
                state.forward().run(frame, groups);
            }
        }

        private int seekPass(SteadyState state, Block block, int pass) {
            return seek(block, transientSteps + pass * state.steps(), transientSteps + pass);
        }

        /** Points the frame at a row of the series and one of the tape, and returns how many groups are still going. */
        private int seek(Block block, int row, int taped) {
            frame.seek(tape.region, taped * tape.rowSize(), tapeStride);
            series.seek(frame, panel.series(), block.first(), row);
            if (counted != null) {
                counted.table().seek(frame, counted.region(), block.first(), row);
            }
            if (scores != null) {
                scores.seek(frame, block.first(), row);
            }
            if (copier != null) {
                copier.seek(row);
            }
            if (timeEffects > 0) {
                frame.seek(formulas.timeDeviates(), row * timeEffects);
                frame.seek(stage.timeGradient, row * timeEffects * Lanes.WIDTH);
            }
            return bands.reaching(block.first(), block.groups(), row);
        }

        private int tapeStride(int rows) {
            return Lanes.stagger((rows + 1) * tape.rowSize());
        }
    }
}
