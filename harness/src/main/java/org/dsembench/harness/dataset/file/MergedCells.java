package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dsembench.harness.dataset.file.RowSource.Row;

/** A workbook stores a merged cell's value in its top left corner only, but shows it for all its rows and columns. */
final class MergedCells {
    private MergedCells() {}

    /**
     * The rows with each merged value repeated downwards. A number in a row of data is repeated sideways too, but text
     * is not, because it is a title or a heading.
     */
    static List<Row> fill(List<Row> rows, List<CellRangeAddress> ranges) {
        if (ranges.isEmpty() || rows.isEmpty()) {
            return rows;
        }
        NavigableMap<Long, Row> stored = new TreeMap<>();
        rows.forEach(row -> stored.put(row.line(), row));
        NavigableMap<Long, Row> filled = new TreeMap<>(stored);
        int width = rows.stream().mapToInt(Row::filledWidth).max().orElseThrow();
        for (CellRangeAddress range : ranges) {
            Row top = stored.get(range.getFirstRow() + 1L);
            int first = range.getFirstColumn();
            if (top == null || first >= top.cells().size()) {
                continue;
            }
            String value = top.cells().get(first);
            boolean sideways = CellText.isNumeric(value) && top.count(CellText::isNumeric) > 1;
            int last = sideways ? Math.min(range.getLastColumn(), width - 1) : first;
            for (long line = top.line(); line <= Math.min(range.getLastRow() + 1L, stored.lastKey()); line++) {
                List<String> cells = new ArrayList<>(filled.getOrDefault(line, new Row(line, List.of()))
                        .padded(last + 1)
                        .cells());
                cells.subList(first, last + 1).replaceAll(hidden -> value);
                filled.put(line, new Row(line, cells));
            }
        }
        // A row whose cells are all merged with those above is only the lower half of a tall row.
        return filled.values().stream()
                .filter(row -> stored.containsKey(row.line())
                        || row.count(cell -> !cell.isEmpty()) == 1
                        || !row.cells()
                                .equals(filled.getOrDefault(row.line() - 1, row).cells()))
                .toList();
    }
}
