package org.dsembench.samplers.compile.filter.step;

import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.LaneArray;

/**
 * Keeps a recursion finite in the lanes that no longer need it. A lane goes on for as many rows as any other of its
 * group. Its results there are multiplied by zero, but under an explosive transition they would overflow, and zero times
 * infinity is NaN. So every few rows, an idle lane's values are set to zero if they have become huge. Their adjoints
 * are zero, so the gradient is unchanged.
 */
public final class IdleLanes {
    private static final int ROWS_PER_CHECK = 16;
    private static final double HUGE = 1e30;

    /** For each group and each row that is checked, a bit for every idle lane. */
    private final int[][] lanes;

    /**
     * Finds the lanes to check.
     *
     * @param rows each group's number of rows
     * @param isIdle for each lane, whether nothing depends on the values that a row starts from
     */
    public IdleLanes(int groups, IntUnaryOperator rows, IntFunction<IntPredicate> isIdle) {
        lanes = new int[groups][];
        for (int group = 0; group < groups; group++) {
            lanes[group] = new int[Math.max(0, rows.applyAsInt(group) - 1) / ROWS_PER_CHECK + 1];
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                IntPredicate idle = isIdle.apply(group * Lanes.WIDTH + lane);
                for (int check = 1; check < lanes[group].length; check++) {
                    lanes[group][check] |= idle.test(check * ROWS_PER_CHECK) ? 1 << lane : 0;
                }
            }
        }
    }

    /** Whether {@link #clearIfHuge} is due before a row. */
    public static boolean isChecked(int row) {
        return row % ROWS_PER_CHECK == 0;
    }

    /** Checks a group's row, whose {@code size} elements start at an index of the memory. */
    public void clearIfHuge(int group, int row, LaneArray memory, int start, int size) {
        for (int idle = lanes[group][row / ROWS_PER_CHECK]; idle != 0; idle &= idle - 1) {
            int first = start + Integer.numberOfTrailingZeros(idle);
            double total = 0;
            for (int at = first; at < start + size; at += Lanes.WIDTH) {
                total += Math.abs(memory.get(at));
            }
            for (int at = first; total > HUGE && at < start + size; at += Lanes.WIDTH) {
                memory.set(at, 0);
            }
        }
    }
}
