package org.dsembench.samplers.compile.layout;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * How many rows each group has, and how many it is given in memory. One kernel call takes several groups a fixed stride
 * apart, so successive groups of similar length form a <em>band</em>, and all get the rows of its longest.
 */
public final class Bands {
    private final int[] lengths;
    private final int[] longestFrom;
    private final int[] capacities;
    private final long[] rowsBefore;

    /** Forms the bands for groups with these lengths, on a time grid of {@code rows} rows. */
    Bands(int[] lengths, int rows) {
        this.lengths = lengths;
        longestFrom = new int[lengths.length + 1];
        for (int group = lengths.length - 1; group >= 0; group--) {
            longestFrom[group] = Math.max(lengths[group], longestFrom[group + 1]);
        }
        capacities = new int[lengths.length];
        rowsBefore = new long[lengths.length + 1];
        int longest = longestFrom[0];
        for (int group = 0; group < lengths.length; group++) {
            longest = longestFrom[group] < longest / 2 ? longestFrom[group] : longest;
            // A pass of several steps may run past the end of a series, though never past the grid's.
            capacities[group] = Math.min(rows, longest + Stretch.LONGEST_PASS - 1);
            rowsBefore[group + 1] = rowsBefore[group] + capacities[group];
        }
    }

    /** The length of the longest series in {@code groups} successive groups. */
    public int length(int first, int groups) {
        return Arrays.stream(lengths, first, first + groups).max().orElse(0);
    }

    /** The length of the longest series in this group or any later one. A group's loop may run that far. */
    public int longestFrom(int group) {
        return longestFrom[group];
    }

    /** The number of groups, counted from {@code first}, up to the last one whose series reaches a row. */
    public int groupsReaching(int first, int groups, int row) {
        int count = groups;
        while (count > 0 && lengths[first + count - 1] <= row) {
            count--;
        }
        return count;
    }

    /** The number of rows that a group has in memory. */
    public int rowsInMemory(int group) {
        return capacities[group];
    }

    /** The rows that all earlier groups have in memory. */
    public long rowsBefore(int group) {
        return rowsBefore[group];
    }

    /** The group after the last of this one's band. */
    public int endOfBand(int group) {
        int end = group + 1;
        while (end < capacities.length && capacities[end] == capacities[group]) {
            end++;
        }
        return end;
    }

    /**
     * The largest number of elements that a block of up to {@code groups} groups takes. The {@code stride} gives one
     * group's elements from its rows in memory.
     */
    public long largestBlock(int groups, IntUnaryOperator stride) {
        long largest = 0;
        for (int first = 0; first < capacities.length; first = endOfBand(first)) {
            largest = Math.max(
                    largest, (long) Math.min(groups, endOfBand(first) - first) * stride.applyAsInt(capacities[first]));
        }
        return largest;
    }
}
