package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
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
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.PersonRecovery;

/** The performance measures as tables. */
record EstimateTables(StudyEstimates estimates) {
    private static final String MEASURES = "Of the posterior mean, the posterior SD and the central 95% interval. Each"
            + " measure is followed by its Monte Carlo standard error. Power is the share of intervals that exclude zero,"
            + " and NA for a parameter that cannot be on both sides of it. A truth of NA means that the model that"
            + " generated the data has no parameter of this name.";

    private static final int MOST_TERMINAL_ROWS = 40;

    TitledTable all() {
        return measures("Performance of the estimates", "Over all finished runs, converged or not. ", estimates.all());
    }

    TitledTable converged() {
        return measures(
                "Performance of the estimates in converged runs",
                "Without the unconverged runs, which are seldom a random sample of the datasets. ",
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
        columns.count("runs", "Runs", one -> one.runs().size());
        return ExperimentHeadings.exhibit(
                estimates.experiment(),
                title,
                scope + MEASURES,
                columns,
                one -> one.cell().tally(),
                rows);
    }

    /** Each fitted model beside the first, on the same datasets. */
    TitledTable pairs() {
        record Pair(Performance own, Performance first) {}
        Columns<Pair> columns = new Columns<Pair>()
                .include(named(), Pair::own)
                .text("versus", "Versus", pair -> pair.first.cell().condition().fitted());
        add(columns, "estimate_difference", "Estimate", pair -> pair.own.less(pair.first, Performance::estimate));
        add(
                columns,
                "squared_error_difference",
                "Squared error",
                pair -> pair.own.less(pair.first, (one, run) -> Math.pow(one.error(run), 2)));
        add(
                columns,
                "coverage_difference",
                "Coverage",
                pair -> pair.own.less(pair.first, (one, run) -> one.covers(run, one.truth())));
        add(
                columns,
                "power_difference",
                "Power",
                pair -> Double.isNaN(estimates.power(pair.own).value())
                        ? Performance.Value.NONE
                        : pair.own.less(pair.first, (one, run) -> 1 - one.covers(run, 0)));
        return ExperimentHeadings.exhibit(
                estimates.experiment(),
                "Differences between the fitted models",
                "Each is the mean over the datasets of a model's value less that of the first model, with its Monte Carlo standard error.",
                columns,
                pair -> pair.own.cell().tally(),
                estimates.all().stream()
                        .flatMap(one -> estimates.underFirstModel(one).map(first -> new Pair(one, first)).stream())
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
        return ExperimentHeadings.exhibit(
                estimates.experiment(),
                "Recovery of each person's parameters",
                "The participants' posterior means and central 95% intervals against their true values, within each dataset and then averaged over the datasets, with Monte Carlo standard errors.",
                columns,
                row -> row.cell.tally(),
                rows);
    }

    /** For the terminal. A long one keeps to the parameters that the design varies, and then to its first rows. */
    String text() {
        List<String> varied = estimates.varied();
        List<Performance> rows = estimates.byName().values().stream()
                .flatMap(List::stream)
                .filter(one ->
                        estimates.all().size() <= MOST_TERMINAL_ROWS || varied.isEmpty() || varied.contains(one.name()))
                .toList();
        Table table = new Columns<Performance>()
                .text("", "Parameter", Performance::name)
                .include(
                        ExperimentHeadings.factorColumns(estimates.experiment()),
                        one -> one.cell().condition())
                .number("", "Truth", 3, Performance::truth)
                .number("", "Bias", 3, one -> one.bias().value())
                .number("", "RMSE", 3, one -> one.rootMeanSquaredError().value())
                .number("", "Coverage", 2, one -> one.coverage().value())
                .number("", "Power", 2, one -> estimates.power(one).value())
                .count("", "Runs", one -> one.runs().size())
                .count("", "Unconverged", one -> (double) one.cell().tally().unconverged())
                .of(rows)
                .head(MOST_TERMINAL_ROWS);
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
