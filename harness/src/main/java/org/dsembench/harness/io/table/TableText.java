package org.dsembench.harness.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.dsembench.harness.io.text.Escape;

/** Lays a table out for people. */
final class TableText {
    /** A text of more characters than this may wrap on a page, so that it does not push the numbers off the screen. */
    private static final int LONG_TEXT = 24;

    private TableText() {}

    static String plain(Table table) {
        return padded(table, Escape::line).stream()
                .map(row -> String.join("  ", row).stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    static String markdown(Table table) {
        List<List<String>> lines = padded(table, Escape::markdown);
        List<String> rule = new ArrayList<>();
        for (String title : lines.get(0)) {
            rule.add("-".repeat(Math.max(1, title.length() - 1)) + (table.isNumeric(rule.size()) ? ":" : "-"));
        }
        lines.add(1, rule);
        return lines.stream()
                .map(row -> "| " + String.join(" | ", row) + " |\n")
                .collect(Collectors.joining());
    }

    static String latex(Table table) {
        StringBuilder text = new StringBuilder("\\begin{tabular}{");
        for (int column = 0; column < table.header().size(); column++) {
            text.append(table.isNumeric(column) ? 'r' : 'l');
        }
        text.append("}\n\\hline\n");
        List<List<String>> lines = padded(table, Escape::latex);
        for (int i = 0; i < lines.size(); i++) {
            text.append(String.join(" & ", lines.get(i))).append(i == 0 ? " \\\\\n\\hline\n" : " \\\\\n");
        }
        return text.append("\\hline\n\\end{tabular}\n").toString();
    }

    static String html(Table table) {
        // Where the second column says what each row means, a narrow screen shows numbers in the first one's place.
        boolean described = table.header().indexOf("meaning") == 1;
        StringBuilder text =
                new StringBuilder(described ? "<table class=\"described\">" : "<table>").append("\n<thead><tr>");
        for (int column = 0; column < table.header().size(); column++) {
            text.append(table.isNumeric(column) ? "<th class=\"n\">" : "<th>")
                    .append(Escape.html(table.header().get(column)))
                    .append("</th>");
        }
        text.append("</tr></thead>\n<tbody>\n");
        for (List<TableCell> row : table.rows()) {
            text.append("<tr>");
            for (TableCell cell : row) {
                String shown = cell.shown();
                text.append(
                                cell.numeric()
                                        ? "<td class=\"n\">"
                                        : shown.length() > LONG_TEXT ? "<td class=\"w\">" : "<td>")
                        .append(Escape.html(shown))
                        .append("</td>");
            }
            text.append("</tr>\n");
        }
        return text.append("</tbody>\n</table>\n").toString();
    }

    /** The header and the rows, escaped, with each column at one width. */
    private static List<List<String>> padded(Table table, UnaryOperator<String> escape) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(new ArrayList<>(table.header().stream().map(escape).toList()));
        for (List<TableCell> row : table.rows()) {
            lines.add(new ArrayList<>(
                    row.stream().map(TableCell::shown).map(escape).toList()));
        }
        for (int column = 0; column < table.header().size(); column++) {
            int width = 0;
            for (List<String> line : lines) {
                width = Math.max(width, line.get(column).length());
            }
            boolean right = table.isNumeric(column);
            for (List<String> line : lines) {
                String text = line.get(column);
                String gap = " ".repeat(width - text.length());
                line.set(column, right ? gap + text : text + gap);
            }
        }
        return lines;
    }
}
