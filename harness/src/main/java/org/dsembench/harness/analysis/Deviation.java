package org.dsembench.harness.analysis;

import java.util.List;
import java.util.stream.DoubleStream;

/** How far a run's posterior lies from others' on the same dataset. */
public enum Deviation {
    /** The posterior mean less theirs, in their posterior SDs. */
    MEAN,
    /** The posterior SD over theirs. */
    SD_RATIO;

    /** One value for each of these parameters on each dataset that another of the condition's cells finished too. */
    public DoubleStream fromAverage(CellRuns cell, List<CellRuns> condition, List<String> parameters) {
        return cell.finished().stream().flatMapToDouble(run -> {
            List<JudgedRun> runs = condition.stream()
                    .flatMap(peer -> peer.finished(run.replicate()).stream())
                    .filter(run::sawTheDataOf)
                    .toList();
            return runs.size() < 2
                    ? DoubleStream.empty()
                    : parameters.stream().mapToDouble(name -> of(run, runs, name));
        });
    }

    /** One value for each of these parameters on each dataset where another run is the reference or the baseline. */
    public DoubleStream fromYardstick(CellRuns cell, List<String> parameters) {
        return cell.finished().stream()
                .filter(run -> !run.isBaseline())
                .flatMapToDouble(run -> run.yardstick().stream()
                        .flatMapToDouble(yardstick ->
                                parameters.stream().mapToDouble(name -> of(run, List.of(yardstick), name))));
    }

    private double of(JudgedRun run, List<JudgedRun> others, String parameter) {
        double numerator = this == SD_RATIO
                ? run.estimate(JudgedRun.Statistic.SD, parameter)
                : run.estimate(JudgedRun.Statistic.MEAN, parameter)
                        - average(others, JudgedRun.Statistic.MEAN, parameter);
        return numerator / average(others, JudgedRun.Statistic.SD, parameter);
    }

    /** Over the runs that have the parameter. */
    private static double average(List<JudgedRun> runs, JudgedRun.Statistic statistic, String parameter) {
        double sum = 0;
        int count = 0;
        for (JudgedRun run : runs) {
            double value = run.estimate(statistic, parameter);
            if (!Double.isNaN(value)) {
                sum += value;
                count++;
            }
        }
        return sum / count;
    }
}
