package org.dsembench.harness.analysis.recovery;

import java.util.List;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;

/** One population parameter in the finished runs of one cell. */
public record ParameterRuns(CellRuns cell, String name) {
    private static final double NOMINAL_COVERAGE = 0.9;

    public static List<ParameterRuns> of(CellRuns cell) {
        return cell.parameters().stream()
                .map(name -> new ParameterRuns(cell, name))
                .toList();
    }

    /** An ESS per unit of the report's clock. */
    public NumberSample rates(JudgedRun.Statistic ess) {
        return cell.sample(run -> run.rate(run.estimate(ess, name)));
    }

    public double truth() {
        return cell.truth(name);
    }

    /** The posterior mean less the true value. */
    public NumberSample errors() {
        return cell.sample(this::error);
    }

    public Performance.Value rootMeanSquaredError() {
        return new Performance(cell, name, truth(), List.copyOf(cell.finished())).rootMeanSquaredError();
    }

    /** The share of runs whose central 90% interval holds the true value. */
    public double coverage() {
        return cell.sample(run -> run.estimate(JudgedRun.Statistic.Q5, name) <= truth()
                                && truth() <= run.estimate(JudgedRun.Statistic.Q95, name)
                        ? 1
                        : 0)
                .mean();
    }

    /** Where all intervals or none hold the truth, the binomial formula gives zero, so the nominal share stands in. */
    public double coverageMcse() {
        int runs = cell.finished().size();
        double share = coverage() > 0 && coverage() < 1 ? coverage() : NOMINAL_COVERAGE;
        return runs < 2 ? Double.NaN : Math.sqrt(share * (1 - share) / runs);
    }

    private double error(JudgedRun run) {
        return run.estimate(JudgedRun.Statistic.MEAN, name) - truth();
    }
}
