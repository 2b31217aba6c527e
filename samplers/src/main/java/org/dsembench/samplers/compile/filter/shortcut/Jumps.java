package org.dsembench.samplers.compile.filter.shortcut;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesRows;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion.Block;
import org.jspecify.annotations.Nullable;

/**
 * Takes the filter over the empty occasions before a row in one step. Each lane has a gap of its own, so its entries of the
 * {@link TransitionPowers} are copied out for each row, and their adjoints are added back.
 */
public final class Jumps {

    private final TransitionPowers powers;
    private final WorkRows copies;

    /** For each group, row and lane, the index at which the transition over its gap starts in the group's table. */
    private final int[][] sources;

    private final int rowSize;

    public Jumps(MultiStepTransition oneStep, PersonStage stage, SeriesTable series, SeriesRows rows) {
        PanelData panel = series.panel();
        int[][] skipped = new int[panel.groups()][];
        Arrays.setAll(
                skipped,
                group -> IntStream.range(0, series.bands().longestFrom(group) * Lanes.WIDTH)
                        .map(k -> rows.skipped(panel.personIn(group * Lanes.WIDTH + k % Lanes.WIDTH), k / Lanes.WIDTH))
                        .toArray());
        int[] longest = IntStream.range(0, panel.groups() * Lanes.WIDTH)
                .map(lane -> IntStream.range(0, skipped[lane / Lanes.WIDTH].length / Lanes.WIDTH)
                        .map(row -> skipped[lane / Lanes.WIDTH][row * Lanes.WIDTH + lane % Lanes.WIDTH])
                        .max()
                        .orElse(0))
                .toArray();
        powers = new TransitionPowers(oneStep, stage, longest);
        copies = new WorkRows(stage.sum().graph(), powers.columns());
        rowSize = powers.columns() * Lanes.WIDTH;
        sources = Arrays.stream(skipped)
                .map(gaps -> IntStream.range(0, gaps.length)
                        .map(k -> gaps[k] * rowSize + k % Lanes.WIDTH)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The moments after the current row's jump. */
    public Map<Moment, Node> momentsAfterJump(Map<Moment, Node> moments) {
        return powers.powerIn(copies).apply(moments);
    }

    /** The accumulator for the adjoint of a slot that {@link #momentsAfterJump} reads, or null for any other slot. */
    public @Nullable Node adjoint(Node slot) {
        return copies.adjoint(slot);
    }

    public Stream<Kernel> kernels() {
        return powers.kernels();
    }

    /** One thread's copies of the transitions, with one for each row and lane. */
    public final class Copier {
        private final TransitionPowers.Table table;
        private final WorkRows.Storage rows;

        public Copier(Frame frame, int groups) {
            table = powers.new Table(frame, groups);
            rows = copies.new Storage(frame, groups, sources[0].length / Lanes.WIDTH);
        }

        public void seek(int row) {
            rows.seek(0, row);
        }

        /** Computes a block's powers, and copies out those of every row. */
        public void gather(Block block) {
            table.run(block, false);
            for (int group = 0; group < block.groups(); group++) {
                for (int column = 0; column < rowSize; column += Lanes.WIDTH) {
                    table.storage.valueMemory.gather(
                            table.storage.index(group, 0) + column,
                            sources[block.first() + group],
                            rows.valueMemory,
                            rows.index(group, 0) + column,
                            rowSize);
                }
            }
        }

        /** Takes the copies' adjoints back through the powers. */
        public void scatter(Block block) {
            for (int group = 0; group < block.groups(); group++) {
                for (int column = 0; column < rowSize; column += Lanes.WIDTH) {
                    table.storage.adjointMemory.scatter(
                            table.storage.index(group, 0) + column,
                            sources[block.first() + group],
                            rows.adjointMemory,
                            rows.index(group, 0) + column,
                            rowSize);
                }
            }
            rows.adjointMemory.clear();
            table.run(block, true);
        }
    }
}
