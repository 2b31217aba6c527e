package org.dsembench.harness.tools.fit.page;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.diagnostics.Summary;

/** Estimates as people read them: the 95% interval, the chief diagnostics, and the warnings that concern each row. */
final class EstimateTable {
    private EstimateTable() {}

    /**
     * A row for each summary.
     *
     * @param meaning gives a variable's meaning in the user's own names, or an empty string if that would add nothing
     */
    static Table of(Map<String, Summary> summaries, UnaryOperator<String> meaning, List<Warning> warnings) {
        Columns<Map.Entry<String, Summary>> columns = new Columns<Map.Entry<String, Summary>>()
                .text("variable", "variable", Map.Entry::getKey)
                .number("mean", "mean", row -> row.getValue().mean())
                .number("sd", "sd", row -> row.getValue().sd())
                .number("median", "median", row -> row.getValue().median())
                .number("q2.5", "q2.5", row -> row.getValue().lower95())
                .number("q97.5", "q97.5", row -> row.getValue().upper95())
                .number("rhat", "rhat", 3, row -> row.getValue().rhat())
                .number("ess_bulk", "ess_bulk", 0, row -> row.getValue().essBulk())
                .number("ess_tail", "ess_tail", 0, row -> row.getValue().essTail());
        if (summaries.keySet().stream().anyMatch(name -> !meaning.apply(name).isEmpty())) {
            columns.text("meaning", "meaning", row -> meaning.apply(row.getKey()));
        }
        if (summaries.keySet().stream()
                .anyMatch(name -> !Warning.topicsOf(name, warnings).isEmpty())) {
            columns.text("warning", "warning", row -> Warning.topicsOf(row.getKey(), warnings));
        }
        return columns.of(summaries.entrySet());
    }
}
