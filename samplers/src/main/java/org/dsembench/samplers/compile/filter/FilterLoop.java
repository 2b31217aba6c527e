package org.dsembench.samplers.compile.filter;

import java.util.EnumSet;
import java.util.Set;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.shortcut.Autocovariances;
import org.dsembench.samplers.compile.filter.shortcut.Jumps;
import org.dsembench.samplers.compile.filter.step.IdleLanes;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Bands;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.compile.limited.ScoreRows;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.compile.recursion.Recursion.Block;
import org.jspecify.annotations.Nullable;

/**
 * One thread's run of a {@link FilterPass} along the rows of a block, forwards and then in reverse.
 *
 * <p>Each kernel call takes several groups through one step. The groups are independent, so the processor overlaps
 * them, which hides the latency of the recursion. A group drops out after its own last row.
 */
final class FilterLoop implements Recursion.Loop {
    private final Frame frame;
    private final Layout layout;
    private final Formulas formulas;
    private final PersonStage stage;
    private final Tape tape;
    private final LaneArray memory;
    private final IdleLanes idle;
    private final FilterPath path;
    private final Bands bands;
    private final LaneTable series;
    private final StepKernels[] stepByRow;
    private final FilterPass.@Nullable Counted counted;
    private final @Nullable ScoreRows scores;
    private final @Nullable SteadyState steady;
    private final int steadyFrom;
    private final int timeEffects;
    private final double[] remaining = new double[2];
    private final LaneArray change = LaneArray.ofSlots(1);
    private final Set<FilterPath> paths = EnumSet.noneOf(FilterPath.class);
    private final Jumps.@Nullable Copier copier;
    private final Autocovariances.@Nullable Summation summation;
    private int tapeStride;

    /** In the latest forward pass, the number of rows before the steady state and the number of passes within it. */
    private int transientSteps;

    private int steadyPasses;

    /** Whether {@link Autocovariances} gave the remaining occasions of the latest forward pass. */
    private boolean usedAutocovariances;

    FilterLoop(FilterPass pass, Frame frame, Layout layout, int groups) {
        this.frame = frame;
        this.layout = layout;
        formulas = pass.formulas;
        stage = pass.stage;
        tape = pass.tape;
        bands = pass.series.bands();
        series = pass.series.table();
        stepByRow = pass.stepByRow;
        counted = pass.counted;
        scores = pass.scores;
        steady = pass.steady;
        steadyFrom = pass.steadyFrom;
        timeEffects = layout.timeStride();
        if (scores != null) {
            scores.allocate(frame, groups);
        }
        path = pass.path();
        idle = pass.idle;
        memory = new LaneArray(bands.largestBlock(groups, this::tapeStride));
        frame.bind(tape.region(), memory, 0);
        if (steady != null) {
            frame.bind(steady.converged(), memory, 0);
            frame.allocate(steady.gains(), groups);
            frame.bind(steady.remaining(), remaining, 0, 0);
            frame.bind(steady.change(), change, 0);
        }
        if (counted != null) {
            counted.table().bind(frame, counted.region());
        }
        copier = pass.jumps == null ? null : pass.jumps.new Copier(frame, groups);
        Autocovariances autocovariances = steady == null ? null : steady.autocovariances();
        summation = autocovariances == null ? null : autocovariances.new Summation(frame, groups);
    }

    @Override
    public void forward(Block block, double[] position, double[] gradient) {
        tapeStride = tapeStride(bands.rowsInMemory(block.first()));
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
            for (int group = 0; IdleLanes.isChecked(row) && group < groups; group++) {
                int start = group * tapeStride + row * tape.rowSize();
                idle.clearIfHuge(block.first() + group, row, memory, start, tape.rowSize());
            }
            stepByRow[row].forward().run(frame, groups);
        }
        transientSteps = row;
        paths.add(path);
    }

    @Override
    public Set<FilterPath> pathsTaken() {
        return paths;
    }

    @Override
    public void forwardAndBackward(Block block, double[] position, double[] gradient) {
        forward(block, position, gradient);
        if (steady != null && transientSteps < block.length()) {
            if (summation != null && usedAutocovariances) {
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

    /**
     * Whether the filter can switch to the steady state. It checks only where the remaining rows are a whole number of
     * passes, and are enough to repay the switch.
     */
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
        Autocovariances autocovariances = state.autocovariances();

        usedAutocovariances = false;
        steadyPasses = 0;
        for (int t = from; t < block.length(); t += state.steps(), steadyPasses++) {
            int groups = seekPass(state, block, steadyPasses);
            if (autocovariances != null
                    && autocovariances.startsAt(block.first(), t)
                    && summation != null
                    && summation.forward(block.first(), groups)) {
                usedAutocovariances = true;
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
    private int seek(Block block, int row, int tapeRow) {
        frame.seek(tape.region(), tapeRow * tape.rowSize(), tapeStride);
        series.seek(frame, formulas.panel().series(), block.first(), row);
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
            frame.seek(stage.timeGradient(), row * timeEffects * Lanes.WIDTH);
        }
        return bands.groupsReaching(block.first(), block.groups(), row);
    }

    private int tapeStride(int rows) {
        return Lanes.paddedStride((rows + 1) * tape.rowSize());
    }
}
