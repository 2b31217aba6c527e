package org.dsembench.samplers.compile.jvm;

import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Region;

/** Where each region of a graph lies. One thread uses a frame, for all of that graph's kernels. */
public final class Frame {
    final double[][] arrays;
    final int[] bases;
    final int[] strides;

    /** Where each region was bound, from which {@link #seek} counts. */
    private final int[] starts;

    /** A frame for the graph's kernels. Adding a kernel or a region to the graph after this throws. */
    public Frame(Graph graph) {
        int regions = graph.seal();
        arrays = new double[regions][];
        bases = new int[regions];
        strides = new int[regions];
        starts = new int[regions];
        bind(graph.scratch(), new LaneArray(graph.scratchSize()), 0);
    }

    /** Puts a region at {@code pass * stride} in aligned memory. */
    public void bind(Region region, LaneArray array, int stride) {
        bind(region, array.memory, Lanes.ORIGIN, stride);
    }

    /** Puts a region at {@code base + pass * stride} in an array. */
    public void bind(Region region, double[] array, int base, int stride) {
        if (array.length > BytecodeKernel.Code.INDEX_MASK) {
            throw new IllegalArgumentException("a kernel takes arrays of up to 8 GB");
        }
        arrays[region.id()] = array;
        starts[region.id()] = base;
        move(region, base, stride);
    }

    /** Gives a region new memory for its allocated slots and a number of passes, and returns that memory. */
    public LaneArray allocate(Region region, int passes) {
        LaneArray memory = new LaneArray((long) passes * region.seal());
        bind(region, memory, region.size());
        return memory;
    }

    /** Moves a region to {@code offset} elements after the place where it was bound. */
    public void seek(Region region, int offset) {
        seek(region, offset, strides[region.id()]);
    }

    public void seek(Region region, int offset, int stride) {
        move(region, starts[region.id()] + offset, stride);
    }

    /** Checks only the signs of the base and the stride. A kernel checks the upper bounds when it runs. */
    private void move(Region region, int base, int stride) {
        if ((base | stride) < 0) {
            throw new IndexOutOfBoundsException("a region's base and stride must not be negative");
        }
        bases[region.id()] = base;
        strides[region.id()] = stride;
    }
}
