package org.dsembench.harness.model.generate;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Days;

/** Blanks responses completely at random. The shares are exact, so that all replicates have as much data. */
final class Missingness {
    private Missingness() {}

    /** Blanks the nights, then a share of the prompts, and then a share of the responses that are left. */
    static void apply(double[][][] responses, Condition condition, Days days, UniformRandomProvider random) {
        for (double[][] column : responses) {
            for (double[] series : column) {
                Arrays.setAll(series, t -> days.isAtNight(t) ? Double.NaN : series[t]);
            }
        }
        int prompts = condition.occasions();
        int rows = condition.participants() * prompts;
        select(rows, condition.value(Condition.MISSING), random, row -> {
            for (double[][] column : responses) {
                column[(int) row / prompts][days.occasionOf((int) row % prompts)] = Double.NaN;
            }
        });
        double share = condition.value(Condition.MISSING_ITEMS);
        if (share > 0) {
            int[] left = new int[rows];
            int count = 0;
            for (int row = 0; row < rows; row++) {
                if (!Double.isNaN(responses[0][row / prompts][days.occasionOf(row % prompts)])) {
                    left[count++] = row;
                }
            }
            int width = responses.length;
            select((long) count * width, share, random, k -> {
                int row = left[(int) (k / width)];
                responses[(int) (k % width)][row / prompts][days.occasionOf(row % prompts)] = Double.NaN;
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
