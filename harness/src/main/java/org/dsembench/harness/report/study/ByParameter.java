package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.recovery.ParameterRuns;
import org.dsembench.harness.analysis.recovery.Performance;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.samplers.diagnostics.Summary;

/** Each population parameter's efficiency, and how well its true value is recovered. */
final class ByParameter {
    private static final int MAX_PANELS = 12;

    private final ExperimentRuns experiment;
    private final Palette colours;
    private final String per;

    /** Each condition's parameters, and each parameter's samplers. */
    private final Map<Condition, Map<String, List<ParameterRuns>>> conditions = new LinkedHashMap<>();

    private final List<ParameterRuns> all;

    ByParameter(ExperimentRuns experiment, Palette colours) {
        this.experiment = experiment;
        this.colours = colours;
        per = experiment.clock().per();
        experiment
                .conditions()
                .forEach((condition, cells) -> cells.stream()
                        .flatMap(cell -> ParameterRuns.of(cell).stream())
                        .forEach(parameter -> conditions
                                .computeIfAbsent(condition, unused -> new LinkedHashMap<>())
                                .computeIfAbsent(parameter.name(), unused -> new ArrayList<>())
                                .add(parameter)));
        all = conditions.values().stream()
                .flatMap(byName -> byName.values().stream())
                .flatMap(List::stream)
                .toList();
    }

    boolean hasTruths() {
        return all.stream().anyMatch(parameter -> !Double.isNaN(parameter.truth()));
    }

    Figure figure(String measure, ToDoubleFunction<Summary> ess) {
        List<RowPanel> panels = new ArrayList<>();
        conditions.entrySet().stream().limit(MAX_PANELS).forEach(condition -> {
            RowPanel panel =
                    new RowPanel(condition.getKey().toString(), measure + " " + per + ", log scale", Scale.LOG);
            condition.getValue().forEach((name, samplers) -> {
                panel.row(name);
                for (ParameterRuns parameter : samplers) {
                    NumberSample rates = parameter.rates(ess);
                    CellRuns cell = parameter.cell();
                    panel.interval(
                            colours.colour(cell.sampler()),
                            rates.median(),
                            rates.quantile(0.25),
                            rates.quantile(0.75),
                            PageConventions.style(cell));
                }
            });
            panels.add(panel);
        });
        RowPanel.shareAxis(panels);
        String cut = conditions.size() > MAX_PANELS
                ? " The table has the conditions after the first " + MAX_PANELS + "."
                : "";
        return new Figure(
                ExperimentHeadings.titled(experiment, measure + " " + per + " by parameter"),
                "Medians and quartiles over the runs. " + PageConventions.marksNote(experiment.cells()) + cut,
                colours.legend(experiment.samplers()),
                panels);
    }

    TitledTable efficiency() {
        Columns<ParameterRuns> values = new Columns<ParameterRuns>()
                .add(
                        "ess_bulk_" + PageConventions.columnName(per),
                        "Bulk-ESS " + per,
                        p -> PageConventions.marked(
                                p.cell(), p.rates(Summary::essBulk).median()))
                .add(
                        "ess_tail_" + PageConventions.columnName(per),
                        "Tail-ESS " + per,
                        p -> PageConventions.marked(
                                p.cell(), p.rates(Summary::essTail).median()));
        return titledTable(
                "Efficiency by parameter",
                "Medians over the finished runs. " + PageConventions.UNRELIABLE_NOTE,
                values,
                all);
    }

    TitledTable recovery() {
        Columns<ParameterRuns> values = new Columns<ParameterRuns>()
                .number("truth", "Truth", ParameterRuns::truth)
                .include(
                        new Columns<Performance>()
                                .number("bias", "Bias", 4, p -> p.bias().value())
                                .number("bias_mcse", "MCSE", 4, p -> p.bias().mcse())
                                .number(
                                        "rmse",
                                        "RMSE",
                                        4,
                                        p -> p.rootMeanSquaredError().value())
                                .number(
                                        "rmse_mcse",
                                        "MCSE",
                                        4,
                                        p -> p.rootMeanSquaredError().mcse())
                                .number(
                                        "coverage",
                                        "Coverage",
                                        2,
                                        p -> p.coverage90().value())
                                .number(
                                        "coverage_mcse",
                                        "MCSE",
                                        2,
                                        p -> p.coverage90().mcse()),
                        ParameterRuns::performance);
        return titledTable(
                "Bias, RMSE and coverage",
                "The bias and RMSE of the posterior mean and the coverage of the central 90% interval, over all finished runs, converged or not. Each is"
                        + " followed by its Monte Carlo standard error, which is rough with few replicates. If the"
                        + " coverage is 0 or 1, its standard error is computed from the nominal 0.9.",
                values,
                all.stream()
                        .filter(parameter -> !Double.isNaN(parameter.truth()))
                        .toList());
    }

    /**
     * A table with a row for each parameter. A cell in which no run finished has no parameters, but gets one row for
     * its counts.
     */
    private TitledTable titledTable(
            String title, String note, Columns<ParameterRuns> values, List<ParameterRuns> parameters) {
        record Row(CellRuns cell, Optional<ParameterRuns> parameter) {}
        Columns<Row> columns = new Columns<Row>()
                .include(ExperimentHeadings.cellColumns(experiment), Row::cell)
                .text(
                        "variable",
                        "Parameter",
                        row -> row.parameter.map(ParameterRuns::name).orElse(""))
                .includeIfPresent(values, Row::parameter);
        List<Row> rows = Stream.concat(
                        parameters.stream().map(parameter -> new Row(parameter.cell(), Optional.of(parameter))),
                        experiment.cells().stream()
                                .filter(cell -> cell.finished().isEmpty())
                                .map(cell -> new Row(cell, Optional.empty())))
                .toList();
        return ExperimentHeadings.titledTable(experiment, title, note, columns, row -> row.cell.counts(), rows);
    }
}
