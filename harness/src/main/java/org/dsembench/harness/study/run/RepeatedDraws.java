package org.dsembench.harness.study.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;

/**
 * How often a run's draws repeat. A Markov chain on real numbers may stay where it is, but never returns to a point that
 * it has left. Draws that do were resampled, whether or not the sampler says so.
 *
 * @param distinct the number of different draws
 * @param moves the number of draws that differ from the one before
 * @param effectiveSize Kish's effective sample size: n² over the sum of the squared numbers of copies
 */
record RepeatedDraws(int distinct, int moves, double effectiveSize) {
    /** The moves per distinct draw that are tolerated, because a program that rounds its draws may hit a point twice. */
    private static final double RETURNS_BY_CHANCE = 1.2;

    /** An odd constant with well-mixed bits: 2⁶⁴ over the golden ratio. */
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    static RepeatedDraws in(List<Chain> chains, int quantities) {
        int length = chains.get(0).size();
        long[] hashes = new long[chains.size() * length];
        for (int c = 0; c < chains.size(); c++) {
            for (int q = 0; q < quantities; q++) {
                double[] draws = chains.get(c).draws(q);
                for (int i = 0; i < length; i++) {
                    hashes[c * length + i] = Long.rotateLeft(hashes[c * length + i] * MIXER, Integer.SIZE)
                            + Double.doubleToLongBits(draws[i]);
                }
            }
        }
        int moves = streaks(hashes).length;
        Arrays.sort(hashes);
        int[] copies = streaks(hashes);
        double squares = Arrays.stream(copies)
                .mapToDouble(count -> (double) count * count)
                .sum();
        return new RepeatedDraws(copies.length, moves, (double) hashes.length * hashes.length / squares);
    }

    boolean showResampling() {
        return moves > RETURNS_BY_CHANCE * distinct;
    }

    /** The lengths of the stretches of equal values. */
    private static int[] streaks(long[] values) {
        IntStream.Builder lengths = IntStream.builder();
        int start = 0;
        for (int i = 1; i <= values.length; i++) {
            if (i == values.length || values[i] != values[start]) {
                lengths.add(i - start);
                start = i;
            }
        }
        return lengths.build().toArray();
    }
}
