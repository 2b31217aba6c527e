package org.dsembench.harness.report.study;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.Projection;
import org.dsembench.harness.io.text.Numbers;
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
    static Measure rate(String title, ToDoubleFunction<JudgedRun> rate) {
        return new Measure(title, true, true, cell -> cell.sample(rate));
    }

    static Measure efficiency(CostClock clock) {
        return rate("Smallest bulk-ESS " + clock.per(), JudgedRun::efficiency);
    }

    static Measure secondsToTarget(double target) {
        return new Measure(
                "Projected CPU seconds to an ESS of " + Numbers.fixed(target, 0),
                false,
                true,
                cell -> cell.sample(run -> Projection.of(run, target).cost()));
    }

    RowPanel panel() {
        return new RowPanel(title, "Log scale; " + (higherIsBetter ? "higher" : "lower") + " is better", Scale.LOG);
    }

    MarkStyle style(CellRuns cell) {
        return restsOnEss || cell.disagrees() ? PageConventions.style(cell) : MarkStyle.SOLID;
    }

    /** The line under a cell's box. */
    String remark(CellRuns cell) {
        return PageConventions.remark(cell, restsOnEss && cell.approximate() ? "approximate: no ESS" : "");
    }
}
