package org.dsembench.samplers.diagnostics;

import java.util.Arrays;

/** The pooled draws of one variable in ascending order, each with its origin. The buffers are reused. */
final class SortedDraws {
    private static final int DIGIT_BITS = 11;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

    /**
     * Each item to be sorted is one long: three digits of the value's key, followed by this many bits for its origin.
     */
    private static final int ORIGIN_BITS = Long.SIZE - 3 * DIGIT_BITS;

    /** The draws, which are in ascending order after {@link #sort}. */
    final double[] values;

    /** Where each value came from, as chain × length + draw. */
    final int[] origins;

    private final double[] spareValues;
    private final int[] spareOrigins;
    private final long[] items;
    private final long[] spareItems;
    private final int[] starts = new int[DIGIT_MASK + 2];

    SortedDraws(int size) {
        values = new double[size];
        origins = new int[size];
        spareValues = new double[size];
        spareOrigins = new int[size];
        items = new long[size];
        spareItems = new long[size];
    }

    /**
     * Pools and sorts the draws. The JDK can sort indices by a key only as boxed integers, which is slow. So this is a
     * radix sort on the leading 33 bits in which the keys differ, after which the few values that share those bits are
     * sorted on the rest.
     */
    void sort(double[][] draws) {
        double[] pooled = spareValues;
        for (int chain = 0; chain < draws.length; chain++) {
            System.arraycopy(draws[chain], 0, pooled, chain * draws[chain].length, draws[chain].length);
        }
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (double value : pooled) {
            least = Math.min(least, key(value));
            most = Math.max(most, key(value));
        }
        int dropped = Math.max(0, ORIGIN_BITS - Long.numberOfLeadingZeros(most - least));
        for (int i = 0; i < pooled.length; i++) {
            spareItems[i] = (((key(pooled[i]) - least) >>> dropped) << ORIGIN_BITS) | i;
        }
        distribute(ORIGIN_BITS, spareItems, items);
        distribute(ORIGIN_BITS + DIGIT_BITS, items, spareItems);
        distribute(ORIGIN_BITS + 2 * DIGIT_BITS, spareItems, items);
        int start = 0;
        for (int end = 1; end <= items.length; end++) {
            if (end == items.length || (items[end] ^ items[start]) >>> ORIGIN_BITS != 0) {
                if (end - start > 1) {
                    sortOnDroppedBits(start, end, least, dropped);
                }
                start = end;
            }
        }
        for (int i = 0; i < items.length; i++) {
            origins[i] = origin(items[i]);
            values[i] = pooled[origins[i]];
        }
    }

    private void distribute(int shift, long[] from, long[] to) {
        Arrays.fill(starts, 0);
        for (long item : from) {
            starts[((int) (item >>> shift) & DIGIT_MASK) + 1]++;
        }
        for (int digit = 1; digit < starts.length; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (long item : from) {
            to[starts[(int) (item >>> shift) & DIGIT_MASK]++] = item;
        }
    }

    private void sortOnDroppedBits(int start, int end, long least, int dropped) {
        for (int i = start; i < end; i++) {
            int origin = origin(items[i]);
            items[i] = (((key(spareValues[origin]) - least) & ((1L << dropped) - 1)) << ORIGIN_BITS) | origin;
        }
        Arrays.sort(items, start, end);
    }

    private static int origin(long item) {
        return (int) item & Integer.MAX_VALUE;
    }

    /** A long that has the same order as the value. NaN comes last. */
    private static long key(double value) {
        long bits = Double.doubleToLongBits(value);
        return bits ^ ((bits >> 63) >>> 1);
    }

    /** Replaces the values by their distances from the centre, still ascending, by merging the two sides. */
    void fold(double centre) {
        int size = values.length;
        System.arraycopy(values, 0, spareValues, 0, size);
        System.arraycopy(origins, 0, spareOrigins, 0, size);
        int low = 0;
        int high = size - 1;
        for (int place = size - 1; place >= 0; place--) {
            int from = centre - spareValues[low] > spareValues[high] - centre ? low++ : high--;
            values[place] = Math.abs(spareValues[from] - centre);
            origins[place] = spareOrigins[from];
        }
    }
}
