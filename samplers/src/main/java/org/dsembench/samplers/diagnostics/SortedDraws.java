package org.dsembench.samplers.diagnostics;

import java.util.Arrays;

/** The pooled draws of one variable in ascending order, each with its origin. The buffers are reused. */
final class SortedDraws {
    private static final int DIGIT_BITS = 11;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

    /** Ascending after {@link #sort}. */
    final double[] values;

    /** For each value, chain × length + draw. */
    final int[] origins;

    private final double[] spareValues;
    private final int[] spareOrigins;
    private final int[] starts = new int[DIGIT_MASK + 2];

    SortedDraws(int size) {
        values = new double[size];
        origins = new int[size];
        spareValues = new double[size];
        spareOrigins = new int[size];
    }

    /** A radix sort, because the JDK can sort indices by a key only in boxes. */
    void sort(double[][] draws) {
        for (int chain = 0; chain < draws.length; chain++) {
            System.arraycopy(draws[chain], 0, values, chain * draws[chain].length, draws[chain].length);
        }
        Arrays.setAll(origins, i -> i);
        for (int shift = 0; shift < Long.SIZE; shift += 2 * DIGIT_BITS) {
            distribute(shift, values, origins, spareValues, spareOrigins);
            distribute(shift + DIGIT_BITS, spareValues, spareOrigins, values, origins);
        }
    }

    private void distribute(int shift, double[] from, int[] fromOrigins, double[] to, int[] toOrigins) {
        Arrays.fill(starts, 0);
        for (double value : from) {
            starts[digit(value, shift) + 1]++;
        }
        for (int digit = 1; digit < starts.length; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (int i = 0; i < from.length; i++) {
            int place = starts[digit(from[i], shift)]++;
            to[place] = from[i];
            toOrigins[place] = fromOrigins[i];
        }
    }

    /** A digit of the unsigned integer that has the same order as the value. */
    private static int digit(double value, int shift) {
        long bits = Double.doubleToRawLongBits(value);
        return (int) ((bits ^ ((bits >> 63) | Long.MIN_VALUE)) >>> shift) & DIGIT_MASK;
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
