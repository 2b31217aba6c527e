package org.dsembench.samplers.compile.jvm;

import java.util.Arrays;
import org.dsembench.samplers.compile.graph.Lanes;

/** Zeroed memory for kernels, whose element 0 lies on a cache line's boundary. */
public final class LaneArray {
    final double[] memory;

    public LaneArray(long size) {
        memory = Lanes.allocate(size);
    }

    private LaneArray(double[] memory) {
        this.memory = memory;
    }

    /** Allocates a number of slots, each of which holds one value for each of {@link Lanes#WIDTH} lanes. */
    public static LaneArray ofSlots(long slots) {
        return new LaneArray(slots * Lanes.WIDTH);
    }

    public double get(int index) {
        return memory[Lanes.ORIGIN + index];
    }

    public void set(int index, double value) {
        memory[Lanes.ORIGIN + index] = value;
    }

    /** Overwrites this array with another of the same size. */
    public void copyFrom(LaneArray other) {
        System.arraycopy(other.memory, 0, memory, 0, memory.length);
    }

    /** A new array whose elements lie a fraction of the way from this one's to those of another of its size. */
    public LaneArray towards(LaneArray other, double fraction) {
        double[] between = new double[memory.length];
        for (int k = 0; k < between.length; k++) {
            between[k] = memory[k] + fraction * (other.memory[k] - memory[k]);
        }
        return new LaneArray(between);
    }

    public LaneArray copy() {
        return new LaneArray(memory.clone());
    }

    public void clear() {
        Arrays.fill(memory, 0);
    }

    /** The sum of a slot's lanes, in a fixed order. */
    public double sumOfSlot(int slot) {
        return Lanes.sum(memory, Lanes.ORIGIN + slot * Lanes.WIDTH);
    }

    /** The sum of the first {@code count} elements, in a fixed order. */
    public double sumOfFirst(int count) {
        return Lanes.sum(memory, Lanes.ORIGIN, count);
    }

    /** Copies the elements at {@code base} plus each offset into successive lanes of slots that lie {@code stride} apart. */
    public void gather(int base, int[] offsets, LaneArray slots, int first, int stride) {
        double[] own = memory;
        double[] other = slots.memory;
        int from = Lanes.ORIGIN + base;
        for (int k = 0, slot = Lanes.ORIGIN + first; k < offsets.length; k += Lanes.WIDTH, slot += stride) {
            // The lanes are written out, because HotSpot does not unroll a loop over them, which takes 1.5 times as
            // long.
            other[slot] = own[from + offsets[k]];
            other[slot + 1] = own[from + offsets[k + 1]];
            other[slot + 2] = own[from + offsets[k + 2]];
            other[slot + 3] = own[from + offsets[k + 3]];
            other[slot + 4] = own[from + offsets[k + 4]];
            other[slot + 5] = own[from + offsets[k + 5]];
            other[slot + 6] = own[from + offsets[k + 6]];
            other[slot + 7] = own[from + offsets[k + 7]];
        }
    }

    /** The transpose of {@link #gather}: adds each lane of the slots to the element that it would come from. */
    public void scatter(int base, int[] offsets, LaneArray slots, int first, int stride) {
        double[] own = memory;
        double[] other = slots.memory;
        int to = Lanes.ORIGIN + base;
        for (int k = 0, slot = Lanes.ORIGIN + first; k < offsets.length; k += Lanes.WIDTH, slot += stride) {
            own[to + offsets[k]] += other[slot];
            own[to + offsets[k + 1]] += other[slot + 1];
            own[to + offsets[k + 2]] += other[slot + 2];
            own[to + offsets[k + 3]] += other[slot + 3];
            own[to + offsets[k + 4]] += other[slot + 4];
            own[to + offsets[k + 5]] += other[slot + 5];
            own[to + offsets[k + 6]] += other[slot + 6];
            own[to + offsets[k + 7]] += other[slot + 7];
        }
    }
}
