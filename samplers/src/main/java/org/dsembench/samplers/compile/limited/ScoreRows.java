package org.dsembench.samplers.compile.limited;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.step.Step;
import org.dsembench.samplers.compile.filter.step.StepPrograms;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesRows;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.jspecify.annotations.Nullable;

/**
 * What ordinal, binary and censored responses add to a {@code FilterPass}: a normal score for each, which is a
 * coordinate of the position.
 *
 * <p>The forward pass writes each latent response where the gradient has its score, and the reverse pass replaces it by
 * the derivative. The normal integrals are most of a step's work, so they go on a tape and are not computed twice.
 */
public final class ScoreRows {
    /** The values on the tape for each response: the log mass, the quantile, and their five slopes. */
    public static final int TAPED_VALUES = 7;

    private final Formulas formulas;
    private final PanelData panel;
    private final SeriesTable series;
    private final double scale;
    private final Region results;
    private final Region integrals;
    private final int rowSize;

    /** @param scale the factor that turns the deviance into the log density */
    public ScoreRows(Formulas formulas, SeriesTable series, double scale) {
        this.series = series;
        this.formulas = formulas;
        this.scale = scale;
        panel = formulas.panel();
        results = formulas.graph().region();
        integrals = formulas.graph().region();
        rowSize = formulas.limited().size() * Lanes.WIDTH;
    }

    /** The number of elements that the scores take in a position. */
    public long size() {
        return series.bands().rowsBefore(panel.groups()) * rowSize;
    }

    public void forEach(Recursion.ScoreVisitor visitor) {
        for (int lane = 0; lane < panel.data().participants(); lane++) {
            int group = lane / Lanes.WIDTH;
            for (int row = 0; row < series.bands().length(group, 1); row++) {
                int occasion = series.occasion(lane, row);
                for (int variable : formulas.limited()) {
                    int indicator = formulas.indicator(variable);
                    if (occasion != SeriesRows.NONE && panel.responses().isBounded(lane, occasion, indicator)) {
                        visitor.visit(
                                indicator,
                                lane,
                                occasion,
                                start(group, row) + formulas.score(variable, 0).offset() + lane % Lanes.WIDTH);
                    }
                }
            }
        }
    }

    /**
     * Builds the forward and reverse passes of a step with limited responses. Unlike in {@link StepPrograms#of}, the
     * outcome {@code exact} has not been hoisted yet.
     */
    public StepPrograms programs(
            Step step,
            Outcome computed,
            Outcome exact,
            Tape tape,
            PersonStage stage,
            Function<Node, @Nullable Node> accumulators) {
        Map<Node, Node> taped = new LinkedHashMap<>();
        integrals.rewind();
        Outcome reverse = exact.rewrite(roots -> {
                    for (Node node : Graph.reachable(roots)) {
                        for (int k = 0;
                                node.op() == Op.WITH_SLOPES && k < node.inputs().size();
                                k += 2) {
                            taped.computeIfAbsent(node.input(k), unused -> integrals.allocate());
                        }
                    }
                    return Graph.substitute(roots, taped);
                })
                .rewrite(stage::hoist);
        StepPrograms programs = StepPrograms.of(computed, reverse, stage.sum(), tape, stage, accumulators);
        taped.forEach((value, slot) -> programs.forward().store(slot, value));
        Node zero = formulas.graph().zero();
        Map<Node, Node> derivatives =
                Derivatives.backward(reverse.seeds(tape), slot -> slot.isSlotOf(formulas.scores()) ? zero : null);
        step.latentResponses().forEach((variable, latent) -> {
            Node score = formulas.score(variable, 0);
            programs.forward().store(results.at(score.offset()), latent);
            programs.reverse()
                    .store(
                            results.at(score.offset()),
                            derivatives.getOrDefault(score, zero).times(scale));
        });
        return programs;
    }

    /** Allocates a frame's tape of normal integrals, for blocks of up to {@code groups} groups. */
    public void allocate(Frame frame, int groups) {
        frame.bind(integrals, new LaneArray(series.bands().largestBlock(groups, this::tapeStride)), 0);
    }

    public void bind(Frame frame, Layout layout, double[] position, double[] gradient) {
        frame.bind(formulas.scores(), position, layout.stateBase(), 0);
        frame.bind(results, gradient, layout.stateBase(), 0);
    }

    /** Points the frame at a row of the block that starts with a group. */
    public void seek(Frame frame, int group, int row) {
        int rows = series.bands().rowsInMemory(group);
        frame.seek(formulas.scores(), start(group, row), rows * rowSize);
        frame.seek(results, start(group, row), rows * rowSize);
        frame.seek(integrals, row * integrals.size(), tapeStride(rows));
    }

    private int start(int group, int row) {
        return Math.toIntExact((series.bands().rowsBefore(group) + row) * rowSize);
    }

    private int tapeStride(int rows) {
        return Lanes.paddedStride(rows * integrals.size());
    }
}
