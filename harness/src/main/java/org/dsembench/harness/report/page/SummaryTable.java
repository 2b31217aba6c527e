package org.dsembench.harness.report.page;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.samplers.diagnostics.Summary;

/** The layout of {@code summary.csv}. */
public final class SummaryTable {
    /** The columns that follow {@code variable}. */
    public static final List<String> STATISTICS = List.of(
            "mean",
            "sd",
            "q5",
            "q95",
            "mcse_mean",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "median",
            "q2.5",
            "q97.5",
            "mcse_sd");

    private SummaryTable() {}

    /** One row per variable, in the map's order. */
    public static Table of(Map<String, Summary> summaries) {
        Table table = new Table(
                Stream.concat(Stream.of("variable"), STATISTICS.stream()).toList());
        summaries.forEach((variable, summary) -> table.add(variable, cells(summary)));
        return table;
    }

    /** The same table with a last column, {@code meaning}, which says what each variable is in the model. */
    public static Table of(Map<String, Summary> summaries, UnaryOperator<String> meaning) {
        Table table = new Table(Stream.of(List.of("variable"), STATISTICS, List.of("meaning"))
                .flatMap(List::stream)
                .toList());
        summaries.forEach((variable, summary) -> table.add(variable, cells(summary), meaning.apply(variable)));
        return table;
    }

    /** The cells under {@link #STATISTICS}. */
    public static List<TableCell> cells(Summary summary) {
        return List.of(
                TableCell.number(summary.mean()),
                TableCell.number(summary.sd()),
                TableCell.number(summary.q5()),
                TableCell.number(summary.q95()),
                TableCell.number(summary.mcseMean()),
                TableCell.number(summary.rhat(), 3),
                TableCell.number(summary.essBulk(), 0),
                TableCell.number(summary.essTail(), 0),
                TableCell.number(summary.median()),
                TableCell.number(summary.lower95()),
                TableCell.number(summary.upper95()),
                TableCell.number(summary.mcseSd()));
    }
}
