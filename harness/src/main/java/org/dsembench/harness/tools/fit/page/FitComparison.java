package org.dsembench.harness.tools.fit.page;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.report.study.Agreement;
import org.dsembench.harness.report.study.CellTables;
import org.dsembench.harness.report.study.Finding;
import org.dsembench.harness.report.study.Overview;
import org.dsembench.harness.report.study.RankingFigures;
import org.dsembench.harness.report.study.RankingTables;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Several samplers on one dataset, as in the paper's Section 5.2 and Online Resource 5. Such a fit is a study with one
 * replicate, so its finding and most of its tables are those of a study.
 */
final class FitComparison {
    private final ExperimentRuns experiment;
    private final Palette colours;

    /** The cells of the samplers that finished. Each has one run. */
    private final List<CellRuns> finished;

    private final List<String> parameters;

    FitComparison(ExperimentRuns experiment, Palette colours) {
        this.experiment = experiment;
        this.colours = colours;
        finished = experiment.cells().stream()
                .filter(cell -> !cell.finished().isEmpty())
                .toList();
        parameters = finished.get(0).parameters();
    }

    String finding() {
        return Finding.of(List.of(experiment));
    }

    void addTo(Page page) {
        page.table("ranking", RankingTables.pooled(List.of(experiment)));
        page.figure("cost-by-ess", RankingFigures.pooledCosts(List.of(experiment), colours));
        page.figure("efficiency-by-group", groupFigure());
        page.table("efficiency", CellTables.efficiency(experiment));
        page.table("efficiency-by-group", groupTable());
        page.table("time-to-target", CellTables.timeToTarget(experiment));
        page.foldedTable("ess", CellTables.effectiveSize(experiment));
        page.foldedTable("wall-time", CellTables.wallTime(experiment));
        page.foldedTable("convergence", CellTables.convergence(experiment));
        page.figure("agreement", agreementFigure());
        page.table("agreement", new Agreement(experiment).table());
    }

    /** The short tables and the finding, for the terminal. */
    String toText() {
        TitledTable groups = groupTable();
        return Overview.table(experiment).toText() + "\n" + groups.title() + "\n"
                + groups.table().toText()
                + (finished.stream().anyMatch(CellRuns::unreliable) ? PageConventions.UNRELIABLE_NOTE + "\n" : "")
                + (finished.stream().anyMatch(cell -> cell.disagrees() && !cell.approximate())
                        ? PageConventions.WRONG_NOTE + "\n"
                        : "")
                + Escape.line(finding()) + "\n";
    }

    private Figure groupFigure() {
        List<RowPanel> panels = List.of(
                groupPanel("Bulk-ESS per minute", Summary::essBulk),
                groupPanel("Tail-ESS per minute", Summary::essTail));
        RowPanel.shareAxis(panels);
        return new Figure(
                "Efficiency by parameter group",
                "One dot for each parameter. " + PageConventions.marksNote(finished),
                legend(finished),
                panels);
    }

    private RowPanel groupPanel(String title, ToDoubleFunction<Summary> ess) {
        RowPanel panel = new RowPanel(title, "Log scale; higher is better", Scale.LOG);
        PageConventions.groups(parameters).forEach((group, members) -> {
            panel.row(group);
            finished.forEach(cell -> panel.dots(
                    colours.colour(cell.sampler()), rates(cell, members, ess).values(), PageConventions.style(cell)));
        });
        return panel;
    }

    private TitledTable groupTable() {
        Columns<Map.Entry<String, List<String>>> columns = new Columns<Map.Entry<String, List<String>>>()
                .text("group", "Group", Map.Entry::getKey)
                .count("parameters", "Parameters", group -> group.getValue().size());
        for (CellRuns cell : finished) {
            columns.add(
                    cell.sampler(),
                    cell.sampler(),
                    group -> PageConventions.marked(
                            cell,
                            rates(cell, group.getValue(), Summary::essBulk).min()));
        }
        return new TitledTable(
                "Smallest bulk-ESS per minute in each parameter group",
                PageConventions.UNRELIABLE_NOTE,
                columns.of(PageConventions.groups(parameters).entrySet()));
    }

    /** Plots the other samplers against the baseline, or against the first sampler if no run can be the baseline. */
    private Figure agreementFigure() {
        CellRuns base = finished.stream()
                .filter(cell -> run(cell).isBaseline())
                .findFirst()
                .orElse(finished.get(0));
        List<CellRuns> compared =
                finished.stream().filter(cell -> !cell.equals(base)).toList();
        return new Figure(
                "Agreement with " + base.sampler(),
                "One dot for each parameter. Samplers that found the same posterior lie on the dashed line.",
                legend(compared),
                List.of(
                        scatter("Posterior means", Summary::mean, base, compared),
                        scatter("Posterior SDs", Summary::sd, base, compared)));
    }

    private XyPanel scatter(String title, ToDoubleFunction<Summary> statistic, CellRuns base, List<CellRuns> compared) {
        XyPanel panel = new XyPanel(title, base.sampler(), "Other samplers", 390);
        panel.diagonal();
        compared.forEach(
                cell -> panel.points(colours.colour(cell.sampler()), values(base, statistic), values(cell, statistic)));
        return panel;
    }

    private double[] values(CellRuns cell, ToDoubleFunction<Summary> statistic) {
        return parameters.stream()
                .map(run(cell)::summary)
                .mapToDouble(statistic)
                .toArray();
    }

    private Map<String, Color> legend(List<CellRuns> cells) {
        return colours.legend(cells.stream().map(CellRuns::sampler).toList());
    }

    private static NumberSample rates(CellRuns cell, List<String> names, ToDoubleFunction<Summary> ess) {
        JudgedRun run = run(cell);
        return NumberSample.of(names, name -> run.rate(ess.applyAsDouble(run.summary(name))));
    }

    private static JudgedRun run(CellRuns cell) {
        return cell.finished().iterator().next();
    }
}
