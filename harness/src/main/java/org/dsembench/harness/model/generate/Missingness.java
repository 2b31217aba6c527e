package org.dsembench.harness.model.generate;

import java.util.function.LongConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.model.descriptor.Condition;

/** Blanks responses completely at random. The shares are exact, so that all replicates have as much data. */
final class Missingness {
    private Missingness() {}

    /** Blanks whole occasions, and then a share of the responses that are left. */
    static void apply(double[][][] responses, Condition condition, UniformRandomProvider random) {
        int occasions = condition.occasions();
        int rows = condition.participants() * occasions;
        select(rows, condition.value(Condition.MISSING), random, row -> {
            for (double[][] column : responses) {
                column[(int) row / occasions][(int) row % occasions] = Double.NaN;
            }
        });
        double share = condition.value(Condition.MISSING_ITEMS);
        if (share > 0) {
            int[] left = new int[rows];
            int count = 0;
            for (int row = 0; row < rows; row++) {
                if (!Double.isNaN(responses[0][row / occasions][row % occasions])) {
                    left[count++] = row;
                }
            }
            int width = responses.length;
            select((long) count * width, share, random, k -> {
                int row = left[(int) (k / width)];
                responses[(int) (k % width)][row / occasions][row % occasions] = Double.NaN;
            });
        }
    }

    /** Knuth's selection sampling: each subset of the right size is equally likely. One unit always remains. */
    private static void select(long units, double share, UniformRandomProvider random, LongConsumer chosen) {
        long wanted = Math.min(Math.round(share * units), units - 1);
        for (long unit = 0; wanted > 0; unit++) {
            if (random.nextLong(units - unit) < wanted) {
                chosen.accept(unit);
                wanted--;
            }
        }
    }
}
