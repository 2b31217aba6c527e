package org.dsembench.harness.report.paper;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/** Box plots of each run's ESS divided by the paper's. */
public record PaperFigure(PaperComparison comparison, Palette colours) {
    public Figure figure() {
        ExperimentRuns experiment = comparison.experiment();
        List<RowPanel> panels = List.of(
                panel("Bulk-ESS", JudgedRun::essBulk, PublishedRow::essBulk),
                panel("Tail-ESS", JudgedRun::essTail, PublishedRow::essTail));
        RowPanel.shareAxis(panels);
        return new Figure(
                ExperimentHeadings.titled(experiment, "ESS divided by the paper's"),
                "Each run's smallest ESS, scaled to the paper's number of draws and divided by the paper's median. The"
                        + " outer dashed lines are a factor of " + PublishedMatch.TOLERANCE + " away. "
                        + PageConventions.marksNote(experiment.cells()),
                Map.of(),
                panels);
    }

    private RowPanel panel(String title, ToDoubleFunction<JudgedRun> ours, ToDoubleFunction<PublishedRow> paper) {
        RowPanel panel = new RowPanel(title, "Ours divided by the paper's, log scale", Scale.LOG)
                .guides(1 / PublishedMatch.TOLERANCE, 1, PublishedMatch.TOLERANCE);
        for (PublishedMatch match : comparison.matches()) {
            CellRuns cell = match.ours();
            double expected = match.drawShare() * paper.applyAsDouble(match.paper());
            panel.heading(cell.condition().toString());
            panel.row(cell.sampler())
                    .remark(PageConventions.remark(cell))
                    .box(
                            colours.colour(cell.sampler()),
                            cell.sample(run -> ours.applyAsDouble(run) / expected)
                                    .values(),
                            PageConventions.style(cell));
        }
        return panel;
    }
}
