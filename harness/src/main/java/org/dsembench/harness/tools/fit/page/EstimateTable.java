package org.dsembench.harness.tools.fit.page;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.samplers.diagnostics.Summary;

/** Estimates as people read them: the 95% interval, the chief diagnostics, and the warnings that concern each row. */
final class EstimateTable {
    private final Map<String, Summary> summaries;
    private final Columns<Map.Entry<String, Summary>> columns =
            new Columns<Map.Entry<String, Summary>>().text("variable", "variable", Map.Entry::getKey);

    private EstimateTable(Map<String, Summary> summaries) {
        this.summaries = summaries;
    }

    /** The meanings come before the numbers, where a narrow screen still shows them. */
    static Table forPage(Map<String, Summary> summaries, Legend legend, List<Warning> warnings) {
        return new EstimateTable(summaries)
                .meanings(legend)
                .statistics()
                .warnings(warnings)
                .table();
    }

    /** The meanings come last, so that a narrow terminal wraps only them. */
    static Table forTerminal(Map<String, Summary> summaries, Legend legend, List<Warning> warnings) {
        return new EstimateTable(summaries)
                .statistics()
                .warnings(warnings)
                .meanings(legend)
                .table();
    }

    /** The lower triangle of a correlation matrix, as medians with 95% intervals. Its CSV file has the medians alone. */
    static Table correlations(SamplerFit fit, Legend.Matrix matrix) {
        Map<List<String>, TableCell> cells = new HashMap<>();
        for (Legend.Entry entry : matrix.entries()) {
            Summary r = fit.summary(entry.parameter());
            String interval = " [%s, %s]"
                    .formatted(
                            SummaryTable.estimate(r, r.lower95()).shown(),
                            SummaryTable.estimate(r, r.upper95()).shown());
            cells.put(
                    List.of(entry.row(), entry.column()),
                    SummaryTable.estimate(r, r.median()).marked(interval));
        }
        List<String> members = List.copyOf(matrix.members().keySet());
        Columns<String> columns = new Columns<String>().add("variable", "variable", row -> member(matrix, row));
        for (String column : members.subList(0, members.size() - 1)) {
            columns.add(
                    column,
                    member(matrix, column).shown(),
                    row -> cells.getOrDefault(List.of(row, column), TableCell.EMPTY));
        }
        return columns.of(members.subList(1, members.size()));
    }

    private static TableCell member(Legend.Matrix matrix, String name) {
        String meaning = matrix.members().getOrDefault(name, "");
        return TableCell.text(name).marked(meaning.isEmpty() ? "" : ": " + meaning);
    }

    private EstimateTable meanings(Legend legend) {
        columns.text("meaning", "meaning", row -> legend.meaning(row.getKey()));
        return this;
    }

    private EstimateTable statistics() {
        estimate("median", Summary::median);
        estimate("q2.5", Summary::lower95);
        estimate("q97.5", Summary::upper95);
        estimate("mean", Summary::mean);
        estimate("sd", Summary::sd);
        columns.number("rhat", "rhat", 3, row -> row.getValue().rhat())
                .number("ess_bulk", "ess_bulk", 0, row -> row.getValue().essBulk())
                .number("ess_tail", "ess_tail", 0, row -> row.getValue().essTail());
        return this;
    }

    private void estimate(String name, ToDoubleFunction<Summary> statistic) {
        columns.add(name, name, row -> SummaryTable.estimate(row.getValue(), statistic.applyAsDouble(row.getValue())));
    }

    private EstimateTable warnings(List<Warning> warnings) {
        if (summaries.keySet().stream()
                .anyMatch(name -> !Warning.topicsOf(name, warnings).isEmpty())) {
            columns.text("warning", "warning", row -> Warning.topicsOf(row.getKey(), warnings));
        }
        return this;
    }

    private Table table() {
        return columns.of(summaries.entrySet());
    }
}
