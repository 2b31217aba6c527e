package org.dsembench.harness.report.study;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.diagnostics.Convergence;

/** The figures that have one row for each sampler under each condition. */
final class CellFigures {

    static final String BOX_NOTE = "Boxes span the quartiles of the runs, whiskers extend up to 1.5 × IQR,"
            + " and dots are the runs beyond them. An arrowhead marks a run that is off the scale. ";

    private final ExperimentRuns experiment;
    private final Palette colours;

    CellFigures(ExperimentRuns experiment, Palette colours) {
        this.experiment = experiment;
        this.colours = colours;
    }

    Figure efficiency() {
        String per = experiment.clock().per();
        List<RowPanel> panels = List.of(
                boxes(Measure.rate("Bulk-ESS " + per, JudgedRun::efficiency)),
                boxes(Measure.rate("Tail-ESS " + per, JudgedRun::tailEfficiency)));
        RowPanel.shareAxis(panels);
        return figure("Efficiency", BOX_NOTE + PageConventions.marksNote(experiment.cells()), panels);
    }

    Figure perEvaluation() {
        return figure(
                "Algorithm and implementation",
                "An evaluation is a gradient or a sweep. The ESS per evaluation depends on the algorithm only, and not on its implementation. "
                        + PageConventions.marksNote(experiment.cells()),
                List.of(
                        boxes(Measure.rate("Bulk-ESS per 1,000 evaluations", run -> 1000 * run.essPerEvaluation())),
                        boxes(new Measure(
                                "CPU microseconds per evaluation",
                                false,
                                false,
                                cell -> cell.sample(JudgedRun::microsecondsPerEvaluation)))));
    }

    Figure rhat() {
        RowPanel largest = new RowPanel(
                        "Largest R-hat of each run", "Distance from 1 on a log scale; lower is better", Scale.RHAT)
                .guides(Convergence.RHAT_LIMIT);
        RowPanel shares = new RowPanel(
                "Runs under 1.01 (dark), 1.05 and 1.10 (light)", "Share of the runs that ended", Scale.SHARE);
        rows(
                largest,
                PageConventions::remark,
                (cell, colour) ->
                        largest.box(colour, cell.sample(JudgedRun::rhat).values(), MarkStyle.SOLID));
        rows(
                shares,
                PageConventions::remark,
                (cell, colour) -> shares.bars(
                        colour,
                        CellTables.RHAT_THRESHOLDS.stream()
                                .mapToDouble(cell::shareUnder)
                                .toArray()));
        return figure("R-hat", BOX_NOTE + "The dashed line is at 1.01.", List.of(largest, shares));
    }

    Figure divergences() {
        return figure(
                "Divergences and tree depth",
                "Counts after warm-up, over all chains. The dot is the mean of the runs, and the line spans them all. A"
                        + " sampler without trajectories has none of either.",
                List.of(
                        countPanel("Divergences per run", Health::divergences),
                        countPanel("Tree-depth hits per run", Health::treeDepthHits)));
    }

    private RowPanel countPanel(String title, ToLongFunction<Health> count) {
        RowPanel panel = new RowPanel(title, "Scale of log(1 + count); lower is better", Scale.COUNT);
        rows(panel, PageConventions::remark, (cell, colour) -> {
            NumberSample counts = cell.sample(run -> (double) count.applyAsLong(run.health()));
            panel.interval(colour, counts.mean(), counts.min(), counts.max(), MarkStyle.SOLID);
        });
        return panel;
    }

    RowPanel boxes(Measure measure) {
        RowPanel panel = measure.panel();
        rows(
                panel,
                measure::remark,
                (cell, colour) -> panel.box(colour, measure.values().apply(cell).values(), measure.style(cell)));
        return panel;
    }

    private void rows(RowPanel panel, Function<CellRuns, String> remark, BiConsumer<CellRuns, Color> mark) {
        experiment.conditions().forEach((condition, cells) -> {
            panel.heading(condition.toString());
            for (CellRuns cell : cells) {
                panel.row(cell.sampler()).remark(remark.apply(cell));
                mark.accept(cell, colours.colour(cell.sampler()));
            }
        });
    }

    private Figure figure(String title, String caption, List<RowPanel> panels) {
        return new Figure(ExperimentHeadings.titled(experiment, title), caption, Map.of(), panels);
    }
}
