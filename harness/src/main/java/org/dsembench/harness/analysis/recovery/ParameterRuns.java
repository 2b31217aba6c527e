package org.dsembench.harness.analysis.recovery;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.samplers.diagnostics.Summary;

/** One population parameter in the finished runs of one cell. */
public record ParameterRuns(CellRuns cell, String name) {

    public static List<ParameterRuns> of(CellRuns cell) {
        return cell.parameters().stream()
                .map(name -> new ParameterRuns(cell, name))
                .toList();
    }

    /** Each run's ESS of this parameter, divided by the run's cost on the report's clock. */
    public NumberSample rates(ToDoubleFunction<Summary> ess) {
        return cell.sample(run -> run.rate(ess.applyAsDouble(run.summary(name))));
    }

    public double truth() {
        return cell.truth(name);
    }

    /** How well the finished runs estimate the true value. */
    public Performance performance() {
        return new Performance(cell, name, truth(), List.copyOf(cell.finished()));
    }
}
