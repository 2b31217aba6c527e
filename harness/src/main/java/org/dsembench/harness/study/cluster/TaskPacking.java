package org.dsembench.harness.study.cluster;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.plan.Forecast;

/**
 * Runs packed into tasks, in their order, so that each task is long compared with the cost of starting it.
 *
 * @param longestSeconds the expected time of the longest task, or 0 if unknown
 */
public record TaskPacking(List<List<PlannedRun>> tasks, double longestSeconds) {
    /** The usual length of a task. Little is lost when one is killed, and short jobs start sooner. */
    public static final double TASK_SECONDS = 20 * 60;

    /** The factor on the expected time. Datasets differ, and a cluster's nodes may be slower than the machine that made the estimate. */
    private static final int SAFETY = 3;

    private static final int START_MINUTES = 5;

    /** The time for generating and compiling a model's code, which a task does once for each cell. */
    private static final double COMPILE_SECONDS = 4;

    public static TaskPacking byCount(List<PlannedRun> runs, int perTask) {
        return new TaskPacking(
                IntStream.range(0, (runs.size() + perTask - 1) / perTask)
                        .mapToObj(task -> runs.subList(task * perTask, Math.min(runs.size(), (task + 1) * perTask)))
                        .toList(),
                0);
    }

    /**
     * Fills each task up to its usual length. A longer run gets a task of its own.
     *
     * @param limitMinutes the tasks' time limit, or 0 if it is still to be chosen
     */
    public static TaskPacking byTime(
            List<PlannedRun> runs, Map<Cell, Forecast> forecasts, int cpus, long limitMinutes) {
        double target = limitMinutes == 0 ? TASK_SECONDS : Math.min(TASK_SECONDS, 60.0 * limitMinutes / SAFETY);
        List<List<PlannedRun>> tasks = new ArrayList<>();
        Set<Cell> compiled = new HashSet<>();
        double seconds = Double.POSITIVE_INFINITY;
        double longest = 0;
        for (PlannedRun run : runs) {
            Forecast forecast = Objects.requireNonNull(forecasts.get(run.cell()));
            double cost = forecast.coreSeconds() / cpus;
            if (seconds + cost + COMPILE_SECONDS > target) {
                tasks.add(new ArrayList<>());
                compiled.clear();
                seconds = 0;
            }
            tasks.get(tasks.size() - 1).add(run);
            seconds += cost + (compiled.add(run.cell()) ? COMPILE_SECONDS : 0);
            // A chain cannot be spread over cores.
            longest = Math.max(longest, Math.max(seconds, forecast.chainSeconds()));
        }
        return new TaskPacking(tasks, longest);
    }

    /** The time limit to ask for, or 0 if the tasks' length is unknown. */
    public long minutesToAsk() {
        return longestSeconds == 0 ? 0 : (long) Math.ceil(SAFETY * longestSeconds / 60) + START_MINUTES;
    }
}
