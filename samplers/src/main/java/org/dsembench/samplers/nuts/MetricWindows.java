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
    public static MetricWindows of(int warmup) {
        if (warmup < 20) {
            return new MetricWindows(warmup, List.of());
        } else if (warmup < 150) {
            return new MetricWindows((int) (0.15 * warmup), List.of(warmup - (int) (0.1 * warmup)));
        }
        int last = warmup - 50;
        List<Integer> ends = new ArrayList<>(List.of(100));
        for (int end = 100, size = 50; end < last; size *= 2) {
            end = end + 3L * size > last ? last : end + size;
            ends.add(end);
        }
        return new MetricWindows(75, List.copyOf(ends));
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
