package org.dsembench.samplers.kernel;

/** Where each region of a graph lies. One thread uses a frame, for all of that graph's kernels. */
public final class Frame {
    final double[][] arrays;
    final int[] bases;
    final int[] strides;

    /** A frame for the kernels that have been compiled from the graph so far. */
    public Frame(Graph graph) {
        arrays = new double[graph.regionCount()][];
        bases = new int[graph.regionCount()];
        strides = new int[graph.regionCount()];
        bind(graph.scratch(), Lanes.allocate(graph.scratchSize()), Lanes.ORIGIN, 0);
    }

    /** Puts a region at {@code base + pass * stride} in an array. */
    public void bind(Region region, double[] array, int base, int stride) {
        if (array.length > Kernel.Code.INDEX_MASK) {
            throw new IllegalArgumentException("a kernel takes arrays of up to 8 GB");
        }
        arrays[region.id()] = array;
        move(region, base, stride);
    }

    /** Gives a region fresh memory for so many passes, with the slots allocated in it, and returns that memory. */
    public double[] allocate(Region region, int passes) {
        double[] memory = Lanes.allocate((long) passes * region.size());
        bind(region, memory, Lanes.ORIGIN, region.size());
        return memory;
    }

    public void move(Region region, int base) {
        move(region, base, strides[region.id()]);
    }

    /** Neither may be negative. A kernel checks the rest of its bounds when it runs. */
    public void move(Region region, int base, int stride) {
        if ((base | stride) < 0) {
            throw new IndexOutOfBoundsException("a region's base and stride must not be negative");
        }
        bases[region.id()] = base;
        strides[region.id()] = stride;
    }
}
