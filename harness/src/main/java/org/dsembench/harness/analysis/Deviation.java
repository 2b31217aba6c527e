package org.dsembench.harness.analysis;

import java.util.List;
import java.util.stream.DoubleStream;
import org.dsembench.samplers.diagnostics.Summary;

/** How far a run's posterior lies from that of the reference or the baseline on the same dataset. */
public enum Deviation {
    /** The difference of the posterior means, in posterior SDs of the reference or the baseline. */
    MEAN,
    /** The run's posterior SD divided by that of the reference or the baseline. */
    SD_RATIO;

    /** One value for each of these parameters in each of the cell's runs that is judged against another run. */
    public DoubleStream values(CellRuns cell, List<String> parameters) {
        return cell.finished().stream()
                .filter(run -> !run.isBaseline())
                .flatMapToDouble(run -> run.judgedAgainst().stream()
                        .flatMapToDouble(other -> parameters.stream()
                                .mapToDouble(name -> between(run.summary(name), other.summary(name)))));
    }

    /**
     * The largest error of a run's posterior means and SDs, in posterior SDs of the reference or the baseline. NaN if the
     * run is not judged against another.
     */
    public static double largest(JudgedRun run) {
        return new NumberSample(run.judgedAgainst().stream()
                        .filter(other -> !run.isBaseline())
                        .flatMapToDouble(other -> run.estimates().stream().mapToDouble(estimate -> {
                            Summary reference = other.summary(estimate.variable());
                            return Math.max(
                                    Math.abs(MEAN.between(estimate.summary(), reference)),
                                    Math.abs(SD_RATIO.between(estimate.summary(), reference) - 1));
                        })))
                .max();
    }

    private double between(Summary summary, Summary reference) {
        return (this == MEAN ? summary.mean() - reference.mean() : summary.sd()) / reference.sd();
    }
}
