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

    /** The columns of a fit's summaries. */
    public static final List<String> WITH_MEANING = Stream.of(List.of("variable"), STATISTICS, List.of("meaning"))
            .flatMap(List::stream)
            .toList();

    /** The widths of an interval beyond which its numbers are written with exponents. */
    private static final double MIN_WIDTH = 1e-9;

    private static final double MAX_WIDTH = 1e12;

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
        Table table = new Table(WITH_MEANING);
        summaries.forEach((variable, summary) -> table.add(variable, cells(summary), meaning.apply(variable)));
        return table;
    }

    /**
     * One statistic of a summary. People see it with the decimals that give the width of the 95% interval two digits,
     * as in 58.5 [56.1, 60.9] and 0.412 [0.387, 0.436]. What could be a correlation or a probability has at least two.
     */
    public static TableCell estimate(Summary summary, double value) {
        double width = summary.upper95() - summary.lower95();
        int minDecimals = summary.lower95() >= -1 && summary.upper95() <= 1 ? 2 : 0;
        return width > MIN_WIDTH && width < MAX_WIDTH
                ? TableCell.number(value, Math.max(minDecimals, 1 - (int) Math.floor(Math.log10(width))))
                : TableCell.number(value);
    }

    /** The cells under {@link #STATISTICS}. */
    public static List<TableCell> cells(Summary summary) {
        return List.of(
                estimate(summary, summary.mean()),
                estimate(summary, summary.sd()),
                estimate(summary, summary.q5()),
                estimate(summary, summary.q95()),
                TableCell.number(summary.mcseMean()),
                TableCell.number(summary.rhat(), 3),
                TableCell.number(summary.essBulk(), 0),
                TableCell.number(summary.essTail(), 0),
                estimate(summary, summary.median()),
                estimate(summary, summary.lower95()),
                estimate(summary, summary.upper95()),
                TableCell.number(summary.mcseSd()));
    }
}
