package org.dsembench.samplers.diagnostics;

import java.util.Arrays;

/** The pooled draws of one variable in ascending order, each with its origin. The buffers are reused. */
final class SortedDraws {
    /** Up to this many draws are sorted by insertion. */
    private static final int FEW = 24;

    /** The draws, which are in ascending order after {@link #sort}. */
    final double[] values;

    /** Each value's index among the unsorted draws. */
    final int[] origins;

    private final double[] spareValues;
    private final int[] spareOrigins;

    /** The items of the radix sort. Each has a key in its upper half, and an index in its lower half. */
    private final long[] items;

    private final long[] spareItems;

    SortedDraws(int size) {
        values = new double[size];
        origins = new int[size];
        spareValues = new double[size];
        spareOrigins = new int[size];
        items = new long[size];
        spareItems = new long[size];
    }

    /** Sorts the draws. If any is not finite, the origins have no meaning, and NaN comes last. */
    void sort(double[] draws) {
        System.arraycopy(draws, 0, values, 0, draws.length);
        for (int i = 0; i < origins.length; i++) {
            origins[i] = i;
        }
        sort(0, draws.length);
    }

    /**
     * The JDK can sort indices by a key only as boxed integers, which is slow. So this is a radix sort on two digits of
     * each value's place between the least and the greatest. Values that share both digits are then sorted among
     * themselves.
     */
    private void sort(int from, int to) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to; i++) {
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
        }
        // The digits are wide enough that only one draw in fifty of a normal distribution shares its key.
        int digitBits = Math.min(15, (Integer.SIZE - Integer.numberOfLeadingZeros(to - from) + 7) / 2);
        double halfRange = greatest / 2 - least / 2;
        double scale = ((1 << (2 * digitBits)) - 1) / halfRange;
        if (!Double.isFinite(halfRange)) {
            Arrays.sort(values, from, to);
        } else if (Double.isInfinite(scale)) {
            sortByInsertion(from, to);
        } else {
            sortByKeys(from, to, least / 2, scale, digitBits);
            sortEqualKeys(from, to);
        }
    }

    private void sortByKeys(int from, int to, double halfLeast, double scale, int digitBits) {
        int[] lowCounts = new int[1 << digitBits];
        int[] highCounts = new int[1 << digitBits];
        for (int i = from; i < to; i++) {
            int key = (int) ((values[i] / 2 - halfLeast) * scale);
            items[i] = ((long) key << Integer.SIZE) | i;
            lowCounts[key & (lowCounts.length - 1)]++;
            highCounts[key >>> digitBits]++;
        }
        distribute(from, to, Integer.SIZE, lowCounts, items, spareItems);
        distribute(from, to, Integer.SIZE + digitBits, highCounts, spareItems, items);
        copyToSpares(from, to);
        for (int i = from; i < to; i++) {
            values[i] = spareValues[(int) items[i]];
            origins[i] = spareOrigins[(int) items[i]];
        }
    }

    /** Orders items by one digit, given how many have each value of it. */
    private static void distribute(int from, int to, int shift, int[] counts, long[] source, long[] target) {
        int start = from;
        for (int digit = 0; digit < counts.length; digit++) {
            int count = counts[digit];
            counts[digit] = start;
            start += count;
        }
        for (int i = from; i < to; i++) {
            target[counts[(int) (source[i] >>> shift) & (counts.length - 1)]++] = source[i];
        }
    }

    /** Finds the runs of equal keys that are out of order, and sorts each. */
    private void sortEqualKeys(int from, int to) {
        for (int i = firstDescent(from + 1, to); i < to; i = firstDescent(i, to)) {
            long key = items[i] >>> Integer.SIZE;
            int start = i;
            while (start > from && items[start - 1] >>> Integer.SIZE == key) {
                start--;
            }
            while (i < to && items[i] >>> Integer.SIZE == key) {
                i++;
            }
            if (i - start <= FEW) {
                sortByInsertion(start, i);
            } else {
                sort(start, i);
                // That has overwritten the run's keys, and the next run must not take the last of them for its own.
                items[i - 1] = key << Integer.SIZE;
            }
        }
    }

    private int firstDescent(int from, int to) {
        int i = from;
        while (i < to && values[i] >= values[i - 1]) {
            i++;
        }
        return i;
    }

    private void sortByInsertion(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            double value = values[i];
            int origin = origins[i];
            int place = i;
            for (; place > from && values[place - 1] > value; place--) {
                values[place] = values[place - 1];
                origins[place] = origins[place - 1];
            }
            values[place] = value;
            origins[place] = origin;
        }
    }

    /** Keeps only the draws whose origin is below {@code size}. They are then the first {@code size} values. */
    void keep(int size) {
        int kept = 0;
        for (int i = 0; size < values.length && i < values.length; i++) {
            if (origins[i] < size) {
                values[kept] = values[i];
                origins[kept++] = origins[i];
            }
        }
    }

    /** Replaces the first {@code size} values by their distances from the centre, still ascending, by merging the two sides. */
    void fold(double centre, int size) {
        copyToSpares(0, size);
        int low = 0;
        for (int place = size - 1; place >= 0; place--) {
            // This is 1 if the low end lies farther out. A branch here would be mispredicted half of the time.
            int takesLow =
                    (int) (Double.doubleToRawLongBits((spareValues[low + place] - centre) - (centre - spareValues[low]))
                            >>> 63);
            int from = low + (place & (takesLow - 1));
            low += takesLow;
            values[place] = Math.abs(spareValues[from] - centre);
            origins[place] = spareOrigins[from];
        }
    }

    private void copyToSpares(int from, int to) {
        System.arraycopy(values, from, spareValues, from, to - from);
        System.arraycopy(origins, from, spareOrigins, from, to - from);
    }
}
