package org.dsembench.harness.report;

import java.util.List;
import java.util.stream.IntStream;

/** One population parameter in the finished runs of one cell. */
record ParameterRuns(CellRuns cell, String name, int index) {
    private static final double NOMINAL_COVERAGE = 0.9;

    static List<ParameterRuns> of(CellRuns cell) {
        List<String> names = cell.parameters();
        return IntStream.range(0, names.size())
                .mapToObj(i -> new ParameterRuns(cell, names.get(i), i))
                .toList();
    }

    /** Of an ESS. */
    Sample perMinute(Run.Statistic ess) {
        return cell.sample(run -> run.perMinute(run.estimate(ess, index)));
    }

    double truth() {
        return cell.truth(index);
    }

    /** The posterior mean less the true value. */
    Sample errors() {
        return cell.sample(this::error);
    }

    double rootMeanSquaredError() {
        return Math.sqrt(squaredErrors().mean());
    }

    /** By the delta method, from the standard error of the mean squared error. */
    double rootMeanSquaredErrorMcse() {
        return squaredErrors().standardError() / (2 * rootMeanSquaredError());
    }

    /** The share of runs whose central 90% interval holds the true value. */
    double coverage() {
        return cell.sample(run -> run.estimate(Run.Statistic.Q5, index) <= truth()
                                && truth() <= run.estimate(Run.Statistic.Q95, index)
                        ? 1
                        : 0)
                .mean();
    }

    /** Where all intervals or none hold the truth, the binomial formula gives zero, so the nominal share stands in. */
    double coverageMcse() {
        int runs = cell.finished().size();
        double share = coverage() > 0 && coverage() < 1 ? coverage() : NOMINAL_COVERAGE;
        return runs < 2 ? Double.NaN : Math.sqrt(share * (1 - share) / runs);
    }

    private Sample squaredErrors() {
        return cell.sample(run -> error(run) * error(run));
    }

    private double error(Run run) {
        return run.estimate(Run.Statistic.MEAN, index) - truth();
    }
}
