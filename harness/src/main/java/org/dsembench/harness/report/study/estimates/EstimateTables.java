package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.recovery.Performance;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.PersonRecovery;

/** The performance measures as tables. */
record EstimateTables(StudyEstimates estimates) {
    private static final String MEASURES =
            "The estimate is the posterior mean, its standard error the posterior SD, and the interval the central 95% one. Each"
                    + " measure is followed by its Monte Carlo standard error. Power is the share of intervals that exclude zero,"
                    + " and NA for a parameter that cannot be on both sides of it. A truth of NA means that the model that"
                    + " generated the data has no parameter of this name.";

    private static final int MAX_TERMINAL_ROWS = 40;

    static final Comparator<Performance> BY_N_AND_T = Comparator.comparing(
            performance -> performance.cell().condition(),
            Comparator.comparingInt(Condition::participants).thenComparingInt(Condition::occasions));

    TitledTable all() {
        return measures(
                "Performance of the estimates",
                "All finished runs count, whether they converged or not. ",
                estimates.all());
    }

    TitledTable converged() {
        return measures(
                "Performance of the estimates in converged runs",
                "The unconverged runs are left out, although they are seldom a random sample of the datasets. ",
                estimates.over(run -> !run.unconverged()));
    }

    private TitledTable measures(String title, String scope, List<Performance> rows) {
        Columns<Performance> columns =
                named().number("truth", "Truth", Performance::truth).number("mean", "Average", Performance::average);
        add(columns, "bias", "Bias", Performance::bias);
        add(columns, "relative_bias", "Relative bias", Performance::relativeBias);
        add(columns, "empirical_se", "Empirical SE", Performance::empiricalError);
        add(columns, "model_se", "Model SE", Performance::modelError);
        add(columns, "rmse", "RMSE", Performance::rootMeanSquaredError);
        add(columns, "coverage", "Coverage", Performance::coverage);
        add(columns, "width", "Width", Performance::width);
        add(columns, "power", "Power", estimates::power);
        add(columns, "bias_of_median", "Bias of the median", Performance::biasOfMedian);
        columns.count("runs", "Runs", performance -> performance.runs().size());
        return ExperimentHeadings.titledTable(
                estimates.experiment(),
                title,
                scope + MEASURES,
                columns,
                performance -> performance.cell().counts(),
                rows);
    }

    /** The power for the effects that the study is about. */
    TitledTable power() {
        Columns<Performance> columns = named().number("truth", "Truth", Performance::truth)
                .number("power", "Power", row -> row.power().value())
                .number("power_low", "From", row -> row.range(row.power()).low())
                .number("power_high", "To", row -> row.range(row.power()).high())
                .count("runs", "Runs", row -> row.runs().size());
        List<String> focal = estimates.focal();
        return ExperimentHeadings.titledTable(
                estimates.experiment(),
                "Power",
                "The share of 95% intervals that exclude zero, with its 95% Monte Carlo interval by Wilson's method.",
                columns,
                row -> row.cell().counts(),
                estimates.all().stream()
                        .filter(row -> focal.contains(row.name())
                                && !Double.isNaN(estimates.power(row).value()))
                        .sorted(BY_N_AND_T)
                        .toList());
    }

    /** The paired differences between each fitted model and the first, on the same datasets. */
    TitledTable pairs() {
        record Pair(Performance model, Performance first) {}
        Columns<Pair> columns = new Columns<Pair>()
                .include(named(), Pair::model)
                .text("versus", "Versus", pair -> pair.first.cell().condition().fitted());
        add(
                columns,
                "estimate_difference",
                "Estimate",
                pair -> pair.model.difference(pair.first, Performance::estimate));
        add(
                columns,
                "squared_error_difference",
                "Squared error",
                pair -> pair.model.difference(pair.first, (performance, run) -> Math.pow(performance.error(run), 2)));
        add(
                columns,
                "coverage_difference",
                "Coverage",
                pair -> pair.model.difference(
                        pair.first, (performance, run) -> performance.covers(run, performance.truth())));
        add(
                columns,
                "power_difference",
                "Power",
                pair -> Double.isNaN(estimates.power(pair.model).value())
                        ? Performance.Value.NONE
                        : pair.model.difference(pair.first, (performance, run) -> 1 - performance.covers(run, 0)));
        return ExperimentHeadings.titledTable(
                estimates.experiment(),
                "Differences between the fitted models",
                "Each entry is a model's value minus the first model's, averaged over the datasets, with its Monte Carlo standard error.",
                columns,
                pair -> pair.model.cell().counts(),
                estimates.all().stream()
                        .flatMap(performance ->
                                estimates
                                        .underFirstModel(performance)
                                        .map(first -> new Pair(performance, first))
                                        .stream())
                        .toList());
    }

    TitledTable people() {
        record Row(CellRuns cell, String name, List<PersonRecovery> runs) {
            Performance.Value mean(ToDoubleFunction<PersonRecovery> value) {
                return Performance.Value.mean(NumberSample.of(runs, value));
            }
        }
        List<Row> rows = new ArrayList<>();
        for (CellRuns cell : estimates.experiment().cells()) {
            cell.finished().stream()
                    .flatMap(run -> run.stored().people().stream())
                    .collect(Collectors.groupingBy(PersonRecovery::variable, LinkedHashMap::new, Collectors.toList()))
                    .forEach((name, runs) -> rows.add(new Row(cell, name, runs)));
        }
        Columns<Row> columns = new Columns<Row>()
                .include(ExperimentHeadings.cellColumns(estimates.experiment()), Row::cell)
                .text("variable", "Parameter", Row::name);
        add(columns, "correlation", "Correlation", row -> row.mean(PersonRecovery::correlation));
        add(columns, "bias", "Bias", row -> row.mean(PersonRecovery::bias));
        add(columns, "rmse", "RMSE", row -> row.mean(PersonRecovery::rootMeanSquaredError));
        add(columns, "coverage", "Coverage", row -> row.mean(PersonRecovery::coverage));
        return ExperimentHeadings.titledTable(
                estimates.experiment(),
                "Recovery of each person's parameters",
                "The participants' posterior means and central 95% intervals against their true values, within each dataset and then averaged over the datasets, with Monte Carlo standard errors.",
                columns,
                row -> row.cell.counts(),
                rows);
    }

    /**
     * The table for the terminal. If it is long, it shows only the effects of interest or those that the design
     * varies, and then only its first rows.
     */
    String text() {
        List<String> shown = estimates.focal().isEmpty() ? estimates.varied() : estimates.focal();
        List<Performance> rows = estimates.byName().values().stream()
                .flatMap(named -> named.stream().sorted(BY_N_AND_T))
                .filter(performance -> estimates.all().size() <= MAX_TERMINAL_ROWS
                        || shown.isEmpty()
                        || shown.contains(performance.name()))
                .toList();
        Table table = new Columns<Performance>()
                .text("", "Parameter", Performance::name)
                .include(
                        ExperimentHeadings.factorColumns(estimates.experiment()),
                        performance -> performance.cell().condition())
                .number("", "Truth", 3, Performance::truth)
                .number("", "Bias", 3, performance -> performance.bias().value())
                .number(
                        "",
                        "RMSE",
                        3,
                        performance -> performance.rootMeanSquaredError().value())
                .number("", "Coverage", 2, performance -> performance.coverage().value())
                .number(
                        "",
                        "Power",
                        2,
                        performance -> estimates.power(performance).value())
                .count("", "Runs", performance -> performance.runs().size())
                .count("", "Unconverged", performance ->
                        (double) performance.cell().counts().unconverged())
                .of(rows)
                .head(MAX_TERMINAL_ROWS);
        int left = estimates.all().size() - table.rows().size();
        return Escape.line(ExperimentHeadings.label(estimates.experiment())) + ": posterior means and 95% intervals\n"
                + table.toText() + (left > 0 ? "The report has " + left + " more rows.\n" : "");
    }

    private Columns<Performance> named() {
        return new Columns<Performance>()
                .include(ExperimentHeadings.cellColumns(estimates.experiment()), Performance::cell)
                .text("variable", "Parameter", Performance::name);
    }

    private static <T> void add(Columns<T> columns, String name, String title, Function<T, Performance.Value> measure) {
        columns.number(name, title, row -> measure.apply(row).value())
                .number(name + "_mcse", "MCSE", row -> measure.apply(row).mcse());
    }
}
