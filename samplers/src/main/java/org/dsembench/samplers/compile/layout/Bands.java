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

    /** Bands for groups with these lengths, on a grid of so many rows. */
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

    /** The longest series in so many groups. */
    public int length(int first, int groups) {
        return Arrays.stream(lengths, first, first + groups).max().orElse(0);
    }

    /** The most rows that a group is taken through, since it goes on while a later one does. */
    public int longestFrom(int group) {
        return longestFrom[group];
    }

    /** How many of these groups, from the first on, take in all that reach a row. */
    public int groupsReaching(int first, int groups, int row) {
        int count = groups;
        while (count > 0 && lengths[first + count - 1] <= row) {
            count--;
        }
        return count;
    }

    /** The rows that a group has in memory. */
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

    /** The most elements that up to so many groups of one band take, given a group's for each capacity. */
    public long largestBlock(int groups, IntUnaryOperator stride) {
        long largest = 0;
        for (int first = 0; first < capacities.length; first = endOfBand(first)) {
            largest = Math.max(
                    largest, (long) Math.min(groups, endOfBand(first) - first) * stride.applyAsInt(capacities[first]));
        }
        return largest;
    }
}
