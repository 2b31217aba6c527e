package org.dsembench.samplers.compile.filter.shortcut;

import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.jspecify.annotations.Nullable;

/**
 * Rows of values that kernels compute for each group of a block, and beside them their adjoints. Those are zero between
 * evaluations, since every {@link StepKernels} clears the adjoints of what it stored.
 */
final class WorkRows {
    private final Region values;
    private final Region adjoints;
    private final int rowSize;

    WorkRows(Graph graph, int columns) {
        values = graph.region();
        adjoints = graph.region();
        rowSize = columns * Lanes.WIDTH;
    }

    /** A column of the row that the region points at, or of a later one. */
    Node slot(int row, int column) {
        return values.at(row * rowSize + column * Lanes.WIDTH);
    }

    /** The accumulator of one of these slots, and null for any other. */
    @Nullable
    Node adjoint(Node slot) {
        return slot.isSlotOf(values) ? adjoints.at(slot.offset()) : null;
    }

    /** One thread's rows. */
    final class Storage {
        final LaneArray valueMemory;
        final LaneArray adjointMemory;
        private final Frame frame;
        private final int stride;

        Storage(Frame frame, int groups, int rows) {
            this.frame = frame;
            stride = Lanes.paddedStride(Math.multiplyExact(rows, rowSize));
            valueMemory = new LaneArray((long) groups * stride);
            adjointMemory = new LaneArray((long) groups * stride);
            frame.bind(values, valueMemory, stride);
            frame.bind(adjoints, adjointMemory, stride);
        }

        /** Where a row starts, for a group counted within its block. */
        int index(int group, int row) {
            return group * stride + row * rowSize;
        }

        void seek(int group, int row) {
            frame.seek(values, index(group, row));
            frame.seek(adjoints, index(group, row));
        }
    }
}
