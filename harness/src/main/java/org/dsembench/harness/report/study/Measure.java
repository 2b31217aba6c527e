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
 * A statistic of runs that is plotted for each cell on a logarithmic scale.
 *
 * @param restsOnEss whether it depends on the ESS, so that runs that have not converged make it unreliable
 */
record Measure(String title, boolean higherIsBetter, boolean restsOnEss, Function<CellRuns, NumberSample> values) {
    static final String ACCURACY_NOTE =
            "A run counts as accurate once its squared standardised difference from the reference posterior stays under "
                    + Accuracy.TARGET + ". Runs that never become accurate lie off the scale. ";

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
        NumberSample sample = values.apply(cell);
        if (restsOnEss) {
            return PageConventions.remark(cell, cell.approximate() ? "approximate: no ESS" : "");
        }
        return PageConventions.remark(
                cell, sample.infiniteCount() > 0 ? "never in " + sample.infiniteCount() + " of " + sample.size() : "");
    }
}
