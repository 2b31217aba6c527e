package org.dsembench.harness.catalog.program.draws;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;

/**
 * Names for a table without a header. Mplus's BPARAMETERS begins with the chain and the iteration; the rest are V1, V2
 * and so on.
 *
 * @param firstRow 1 if the first row only numbers the columns, as pandas does, else 0
 */
record UnnamedColumns(List<String> names, int firstRow) {
    static UnnamedColumns of(DelimitedTable table) {
        int width = table.names().size();
        int offset = table.cell(0, 0).isEmpty() ? 1 : 0;
        boolean numbered = IntStream.of(0, 1)
                .anyMatch(start -> width - offset > 1 + start
                        && IntStream.range(offset, width)
                                .allMatch(column ->
                                        table.cell(0, column).equals(String.valueOf(column - offset + start))));
        int first = numbered ? 1 : 0;
        List<String> names = new ArrayList<>();
        if (width > 2 && isWhole(table, first, 0) && countsWithin(table, first, 1, row -> table.cell(row, 0))) {
            names.addAll(List.of("chain", "draw"));
        } else if (width > 1 && countsWithin(table, first, 0, row -> "")) {
            names.add("draw");
        } else if (width == 2
                && isWhole(table, first, 0)
                && table.rows() > first + 2
                && table.number(first + 1, 0) > table.number(first, 0)
                && table.number(first + 2, 0) > table.number(first + 1, 0)) {
            throw new InputException(
                    table.file()
                            + " looks like a CODA chain, with several variables end to end. Give its index file too. If it is a plain table, give --names.");
        }
        IntStream.rangeClosed(1, width - names.size()).forEach(variable -> names.add("V" + variable));
        return new UnnamedColumns(names, first);
    }

    String note() {
        return (firstRow > 0 ? "The header only numbers the columns" : "There is no header")
                + ", so the columns are taken as " + ShortList.of(names, 4, ", ")
                + "; --names gives others. Any warm-up is included; --discard leaves it out.";
    }

    private static boolean isWhole(DelimitedTable table, int first, int column) {
        return IntStream.range(first, table.rows())
                .mapToDouble(row -> table.number(row, column))
                .allMatch(value -> value == Math.rint(value));
    }

    /** Whether a column of whole numbers rises within each group of rows, of which some have several. */
    private static boolean countsWithin(DelimitedTable table, int first, int column, IntFunction<String> group) {
        Map<String, Double> latest = new HashMap<>();
        for (int row = first; row < table.rows(); row++) {
            Double before = latest.put(group.apply(row), table.number(row, column));
            if (before != null && before >= table.number(row, column)) {
                return false;
            }
        }
        return isWhole(table, first, column) && 2 * latest.size() <= table.rows() - first;
    }
}
