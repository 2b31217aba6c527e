package org.dsembench.samplers.nuts;

import java.util.ArrayList;
import java.util.List;

/**
 * Stan's schedule for the metric: 75 iterations, then windows that double from 25, then 50. A window stretches when
 * the next would not fit.
 *
 * @param start the iterations before the first window
 * @param ends the number of iterations done at the end of each window
 */
public record MetricWindows(int start, List<Integer> ends) {
    private static final int INITIAL_BUFFER = 75;
    private static final int FIRST_WINDOW = 25;
    private static final int FINAL_BUFFER = 50;

    /** A warm-up with fewer iterations than this does not adapt the metric. */
    private static final int SHORTEST = 20;

    /** The buffers' shares of a warm-up that is too short for their usual lengths. */
    private static final double INITIAL_SHARE = 0.15;

    private static final double FINAL_SHARE = 0.1;

    public static MetricWindows of(int warmup) {
        if (warmup < SHORTEST) {
            return new MetricWindows(warmup, List.of());
        } else if (warmup < INITIAL_BUFFER + FIRST_WINDOW + FINAL_BUFFER) {
            return new MetricWindows((int) (INITIAL_SHARE * warmup), List.of(warmup - (int) (FINAL_SHARE * warmup)));
        }
        int last = warmup - FINAL_BUFFER;
        List<Integer> ends = new ArrayList<>(List.of(INITIAL_BUFFER + FIRST_WINDOW));
        for (int end = ends.get(0), size = 2 * FIRST_WINDOW; end < last; size *= 2) {
            end = end + 3L * size > last ? last : end + size;
            ends.add(end);
        }
        return new MetricWindows(INITIAL_BUFFER, List.copyOf(ends));
    }

    /** Whether the draw of an iteration, counted from 0, goes into the estimate. */
    public boolean observes(int iteration) {
        return iteration >= start && !ends.isEmpty() && iteration < ends.get(ends.size() - 1);
    }

    /** Whether the metric changes after an iteration, counted from 0. */
    public boolean closes(int iteration) {
        return ends.contains(iteration + 1);
    }
}
