package org.dsembench.harness.dataset.file;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;

/** Finds a spreadsheet's totals, means and the like at the end of a table, which would otherwise pass for people. */
final class SummaryRows {
    private static final int MOST_ROWS = 30;

    /** These abbreviations may as well be a person's name or initials. */
    private static final String ABBREVIATION = "n|m|min|max|sd|se|sem|md|mw|var|iqr";

    private static final Pattern NAME_OR_STATISTIC = Pattern.compile("(?i)" + ABBREVIATION);
    private static final Pattern STATISTIC = Pattern.compile("(?i)(?:(?:grand|column|overall|sample|total|valid) )?(?:"
            + ABBREVIATION
            + "|(?:total|sum|mean|average|median|count)s?|avg|mode|minimum|maximum|lowest|highest|range|variance"
            + "|std|(?:std?|standard)\\.? ?(?:dev|deviation|error)"
            + "|summe|gesamt|anzahl|mittelwert|totaal|gemiddelde|moyenne"
            + ")[.:]?(?: \\(.*\\))?");

    private final TableBody body;
    private final int width;

    SummaryRows(TableBody body, int width) {
        this.body = body;
        this.width = width;
    }

    /** The number of rows above the summaries. A row that may be either data or a summary is refused. */
    int rowsOfData(String file) {
        int end = body.rows();
        int top = end;
        while (top > Math.max(0, end - MOST_ROWS) && hasOwnHeading(top - 1)) {
            top--;
        }
        // Where every row has a name of its own, only the name of a statistic tells.
        boolean namesTell = top > Math.max(0, end - MOST_ROWS);
        int first = IntStream.range(top, end)
                .filter(row -> is(STATISTIC, row) || (namesTell && standsApart(row)))
                .findFirst()
                .orElse(end);
        List<Integer> abbreviated = IntStream.range(first, end)
                .filter(row -> is(NAME_OR_STATISTIC, row))
                .boxed()
                .toList();
        for (int row = first; row < end; row++) {
            if (!is(STATISTIC, row) || (abbreviated.equals(List.of(first)) && !standsApart(first))) {
                throw InputException.at(
                        file,
                        body.line(row),
                        "the row headed " + CellText.quote(heading(row))
                                + " may be a summary of the table, and not data. If so, delete it or start its line"
                                + " with #. If it is data, move it to the top of the table.");
            }
        }
        return first;
    }

    /** The first cell of a row that is not empty. */
    String heading(int row) {
        return body.cell(row, firstFilled(row));
    }

    private boolean is(Pattern pattern, int row) {
        return pattern.matcher(heading(row)).matches();
    }

    /** Whether a row begins with words that no earlier row has in that column. */
    private boolean hasOwnHeading(int row) {
        int column = firstFilled(row);
        String heading = heading(row);
        return (is(STATISTIC, row) || (CellText.isText(heading) && heading.matches("\\p{L}\\D*")))
                && IntStream.range(0, row)
                        .noneMatch(other -> body.cell(other, column).equals(heading));
    }

    /** Whether a row is the first under an empty line, or is empty in a column that has text in all rows above. */
    private boolean standsApart(int row) {
        return row > 1
                && ((isUnderEmptyLine(row) && IntStream.range(1, row).noneMatch(this::isUnderEmptyLine))
                        || IntStream.range(0, width)
                                .filter(column -> body.cell(row, column).isEmpty())
                                .anyMatch(column -> IntStream.range(0, row)
                                        .allMatch(other -> CellText.isText(body.cell(other, column)))));
    }

    private boolean isUnderEmptyLine(int row) {
        return body.line(row) > body.line(row - 1) + 1 && body.blankLinesAbove(row) + body.emptyRowsAbove(row) > 0;
    }

    private int firstFilled(int row) {
        return IntStream.range(0, width)
                .filter(column -> !body.cell(row, column).isEmpty())
                .findFirst()
                .orElse(0);
    }
}
