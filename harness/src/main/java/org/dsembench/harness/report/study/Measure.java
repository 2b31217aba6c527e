package org.dsembench.harness.report.study;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/**
 * Something by which cells are plotted, on a logarithmic scale.
 *
 * @param restsOnEss whether runs that have not converged make it unreliable
 */
record Measure(String title, boolean higherIsBetter, boolean restsOnEss, Function<CellRuns, NumberSample> values) {
    static final String ACCURATE = "A run is accurate once its error against the reference stays under "
            + Accuracy.TARGET + "; one that never is lies off the scale. ";

    static Measure rate(String title, ToDoubleFunction<JudgedRun> rate) {
        return new Measure(title, true, true, cell -> cell.sample(rate));
    }

    static Measure efficiency(CostClock clock) {
        return rate("Smallest bulk-ESS " + clock.per(), JudgedRun::efficiency);
    }

    static Measure costToAccuracy(CostClock clock) {
        return new Measure(
                PageConventions.capitalised(clock.accuracyUnits()) + " to accuracy",
                false,
                false,
                cell -> cell.scores(clock::read));
    }

    RowPanel panel() {
        return new RowPanel(title, "Log scale; " + (higherIsBetter ? "higher" : "lower") + " is better", Scale.LOG);
    }

    MarkStyle style(CellRuns cell) {
        return restsOnEss || cell.disagrees() ? PageConventions.style(cell) : MarkStyle.SOLID;
    }

    /** The line under a cell's box. */
    String remark(CellRuns cell) {
        NumberSample own = values.apply(cell);
        if (restsOnEss) {
            return PageConventions.remark(cell, cell.approximate() ? "approximate: no ESS" : "");
        }
        return PageConventions.remark(
                cell, own.infinite() > 0 ? "never in " + own.infinite() + " of " + own.size() : "");
    }
}
