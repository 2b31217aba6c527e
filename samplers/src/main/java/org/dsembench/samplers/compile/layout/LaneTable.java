package org.dsembench.samplers.compile.layout;

import java.util.function.IntUnaryOperator;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;

/** Data for kernels, by group, row, column and lane. Groups with as many rows lie a fixed stride apart. */
public final class LaneTable {
    private final int rowSize;
    private final int[] starts;
    private final LaneArray memory;

    /** Creates a table of zeros, in which {@code rows} gives each group's number of rows. */
    public LaneTable(int groups, IntUnaryOperator rows, int columns) {
        rowSize = columns * Lanes.WIDTH;
        starts = new int[groups + 1];
        for (int group = 0; group < groups; group++) {
            starts[group + 1] = Math.addExact(
                    starts[group], Lanes.paddedStride(Math.multiplyExact(rows.applyAsInt(group), rowSize)));
        }
        memory = new LaneArray(starts[groups]);
    }

    public void set(int lane, int row, int column, double value) {
        memory.set(starts[lane / Lanes.WIDTH] + row * rowSize + column * Lanes.WIDTH + lane % Lanes.WIDTH, value);
    }

    public void bind(Frame frame, Region region) {
        frame.bind(region, memory, stride(0));
    }

    /** Points a bound region at a group's row, so that each pass takes the next group. */
    public void seek(Frame frame, Region region, int group, int row) {
        frame.seek(region, start(group) + row * rowSize, stride(group));
    }

    int start(int group) {
        return starts[group];
    }

    int stride(int group) {
        return starts[group + 1] - starts[group];
    }
}
