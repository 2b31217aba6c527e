package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.Verdicts;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;

/** A whole study at a glance: its opening plot and its short table. */
public final class Overview {
    private static final int MAX_BOXES = 18;

    private final List<ExperimentRuns> experiments;
    private final List<CellRuns> cells;

    Overview(List<ExperimentRuns> experiments) {
        this.experiments = experiments;
        cells = experiments.stream()
                .flatMap(experiment -> experiment.cells().stream())
                .toList();
    }

    List<String> samplers() {
        return cells.stream().map(CellRuns::sampler).distinct().toList();
    }

    RunCounts counts() {
        return RunCounts.of(cells);
    }

    /**
     * The ranking's measure beside the paper's. One experiment of a few cells gets box plots, and any other study one
     * row of dots for each condition.
     */
    Figure figure(Palette colours) {
        ExperimentRuns first = experiments.get(0);
        boolean boxes = experiments.size() == 1 && cells.size() <= MAX_BOXES;
        List<RowPanel> panels = new ArrayList<>();
        for (Measure measure : List.of(Measure.secondsToTarget(first.target()), Measure.efficiency(first.clock()))) {
            panels.add(boxes ? new CellFigures(first, colours).boxes(measure) : dots(measure, colours));
        }
        return new Figure(
                "Efficiency of each sampler",
                (boxes ? CellFigures.BOX_NOTE : "Medians and quartiles over the runs. ")
                        + "The projection counts warm-up once, whatever the length of the run. The ESS "
                        + first.clock().per() + " favours longer runs. "
                        + PageConventions.marksNote(cells),
                boxes ? Map.of() : colours.legend(samplers()),
                panels);
    }

    private RowPanel dots(Measure measure, Palette colours) {
        RowPanel panel = measure.panel();
        for (ExperimentRuns experiment : experiments) {
            panel.heading(ExperimentHeadings.label(experiment));
            experiment.conditions().forEach((condition, samplers) -> {
                panel.row(condition.toString());
                for (CellRuns cell : samplers) {
                    NumberSample values = measure.values().apply(cell);
                    panel.interval(
                            colours.colour(cell.sampler()),
                            values.median(),
                            values.quantile(0.25),
                            values.quantile(0.75),
                            measure.style(cell));
                }
            });
        }
        return panel;
    }

    /** The short table of each experiment, for the terminal. */
    String toText() {
        StringBuilder text = new StringBuilder();
        for (ExperimentRuns experiment : experiments) {
            text.append(Escape.line(ExperimentHeadings.label(experiment)))
                    .append(": seconds to an ESS of " + Numbers.fixed(experiment.target(), 0)
                            + ", and medians over the finished runs\n");
            text.append(table(experiment).toText()).append('\n');
        }
        return text.toString();
    }

    /** The short table for the terminal. It leaves out the counts of runs that are zero throughout. */
    public static Table table(ExperimentRuns experiment) {
        CostClock clock = experiment.clock();
        Map<CellRuns, RankingTables.Row> rows = RankingTables.Row.of(Ranking.byCondition(experiment)).stream()
                .collect(Collectors.toMap(RankingTables.Row::cell, row -> row));
        Columns<RankingTables.Row> ranking = new Columns<RankingTables.Row>()
                .add("", "Rank", RankingTables.Row::rank)
                .add(
                        "",
                        "Projected CPU s",
                        row -> aligned(row.cell(), row.contender().seconds()));
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .include(ranking, cell -> Objects.requireNonNull(rows.get(cell)))
                .text("", "Verdict", Verdicts::word);
        String rate = switch (clock) {
            case WALL -> "ESS/min";
            case CPU -> "ESS/CPU min";
            case EVALUATIONS -> "ESS/1,000 evaluations";
        };
        columns.add(
                        "",
                        rate,
                        cell -> aligned(cell, cell.sample(JudgedRun::efficiency).median()))
                .add(
                        "",
                        "Bulk-ESS",
                        cell -> aligned(cell, cell.sample(JudgedRun::essBulk).median()))
                .number("", "R-hat", 3, cell -> cell.sample(JudgedRun::rhat).median())
                .number(
                        "",
                        "Seconds",
                        cell -> cell.sample(run -> run.cost().wallSeconds()).median());
        if (experiment.cells().stream()
                .anyMatch(cell -> cell.sample(run -> run.health().paretoK()).size() > 0)) {
            columns.number(
                    "",
                    "Pareto k",
                    2,
                    cell -> cell.sample(run -> run.health().paretoK()).median());
        }
        RunCounts total = RunCounts.of(experiment.cells());
        return columns.include(
                        ExperimentHeadings.countColumns()
                                .where(total, count -> !count.exact().equals("0")),
                        CellRuns::counts)
                .of(experiment.cells());
    }

    private static TableCell aligned(CellRuns cell, double value) {
        return TableCell.number(value).marked(cell.unreliable() ? PageConventions.UNRELIABLE : " ");
    }
}
