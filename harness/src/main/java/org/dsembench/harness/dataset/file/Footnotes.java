package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.RowSource.Row;

/**
 * Tells the notes under a table from its data. A row that looks like a note is held back: it is one if no data follow
 * it.
 */
final class Footnotes {
    /** What may be read as a number or a time although it has letters. */
    private static final Pattern VALUE_WITH_LETTERS =
            Pattern.compile("(?i)true|false|[-+]?inf(?:inity)?|.*\\d:\\d\\d.*|\\d\\d?[- ]?[a-z]{3}[- ]?\\d+");

    private final int width;
    private final boolean mayEndEarly;
    private final boolean isUsersData;
    private final BitSet columnsWithWords = new BitSet();
    private final BitSet columnsWithGaps = new BitSet();
    private final List<Row> held = new ArrayList<>();
    private List<String> lastData = List.of();

    /** Only a user's data may have notes that fill several cells. */
    Footnotes(int width, boolean mayEndEarly, boolean isUsersData) {
        this.width = width;
        this.mayEndEarly = mayEndEarly;
        this.isUsersData = isUsersData;
    }

    /** Holds the row back if it looks like a note, and says whether it did. */
    boolean holds(Row row) {
        boolean isNote = !lastData.isEmpty()
                && (isRemarkBeside(row, lastData) || (isUsersData && breaksWithColumns(row.padded(width))));
        if (isNote) {
            held.add(row);
        }
        return isNote;
    }

    /** The rows that are held back, which are then forgotten. */
    List<Row> release() {
        List<Row> rows = List.copyOf(held);
        held.clear();
        return rows;
    }

    /** Learns from a row of data what each column holds. */
    void observe(Row data) {
        lastData = data.cells();
        for (int column = 0; isUsersData && column < width; column++) {
            if (lastData.get(column).isEmpty()) {
                columnsWithGaps.set(column);
            } else if (!columnsWithWords.get(column) && isWords(lastData.get(column))) {
                columnsWithWords.set(column);
            }
        }
    }

    /** Whether a row is prose, and not a missed occasion with only the neighbouring row's id, or a time stamp. */
    boolean isRemarkBeside(Row row, List<String> neighbour) {
        if (row.cells().stream().anyMatch(CellText::isNumeric) || startsLike(row, neighbour)) {
            return false;
        }
        boolean alone = row.count(cell -> !cell.isEmpty()) == 1;
        if (row.cells().size() < width) {
            return !mayEndEarly || alone || row.count(cell -> cell.matches("(?s)\\d.*")) == 0;
        }
        return width > 2 && alone && row.count(cell -> cell.contains(" ")) == 1;
    }

    /** Whether a row has words where the table has none, and either no value or one value in a row with new gaps. */
    private boolean breaksWithColumns(Row row) {
        List<String> cells = row.cells();
        String first = cells.get(row.firstFilled());
        if (held.isEmpty() && (!isWords(first) || startsLike(row, lastData) || (width == 1 && !first.contains(" ")))) {
            return false;
        }
        int values = row.count(cell -> !CellText.isMissing(cell) && !isWords(cell));
        boolean isCaption = first.endsWith(":") || first.endsWith("=");
        if (values > 1 || isCaption) {
            return values <= 1;
        }
        return IntStream.range(0, cells.size())
                        .anyMatch(column -> !columnsWithWords.get(column) && isWords(cells.get(column)))
                && (values == 0
                        || IntStream.range(0, width)
                                .anyMatch(column -> cells.get(column).isEmpty() && !columnsWithGaps.get(column)));
    }

    private static boolean startsLike(Row row, List<String> other) {
        int column = row.firstFilled();
        return column < other.size() && row.cells().get(column).equals(other.get(column));
    }

    private static boolean isWords(String cell) {
        // This runs on every cell, and most are numbers, so it avoids a pattern until it has seen a letter.
        for (int i = 0; i < cell.length(); i++) {
            if (Character.isLetter(cell.charAt(i))) {
                return CellText.isText(cell)
                        && !VALUE_WITH_LETTERS.matcher(cell).matches();
            }
        }
        return false;
    }
}
