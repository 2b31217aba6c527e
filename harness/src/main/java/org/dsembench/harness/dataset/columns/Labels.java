package org.dsembench.harness.dataset.columns;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.NaturalOrder;
import org.dsembench.harness.io.text.TextFile;

/** The distinct values that a column has on rows with responses, in natural order: the people, or the periods. */
public final class Labels {
    private final List<String> names;
    private final int[] indices;

    /** Whether the labels are all initials, among which NA is one more and not a missing value. */
    private final boolean areInitials;

    private final boolean isDataFrame;

    /** A column of -1 gives every row the same label. */
    public Labels(ModelRows modelRows, int column, String meaning) {
        DelimitedTable table = modelRows.table();
        indices = new int[table.rows()];
        isDataFrame = table.isDataFrame();
        areInitials = column >= 0 && areInitials(modelRows, column);
        if (column < 0) {
            names = List.of("1");
            return;
        }
        Set<String> distinct = new HashSet<>();
        modelRows.answered().forEach(row -> {
            String cell = table.cell(row, column);
            if (isBlank(cell)) {
                throw table.fault(
                        row,
                        "the row has responses, but column " + table.title(column) + " does not name " + meaning
                                + (cell.isEmpty() ? "" : ", since " + CellText.quote(cell) + " is taken as missing")
                                + ". Fill it in, or delete the row."
                                + (cell.startsWith("N") ? " If that is a real name, change it to another." : ""));
            }
            distinct.add(table.cell(row, column));
        });
        names = NaturalOrder.sorted(distinct);
        Map<String, Integer> index = new HashMap<>();
        names.forEach(name -> index.put(name, index.size()));
        Arrays.setAll(indices, row -> index.getOrDefault(table.cell(row, column), -1));
        refuseGarbled(table, column, distinct);
    }

    /**
     * A file joined from parts in different encodings garbles the accented labels of one part. One person would then
     * count as two, or two as one.
     */
    private void refuseGarbled(DelimitedTable table, int column, Set<String> labels) {
        for (String name : names) {
            String garbled = CellText.trim(new String(name.getBytes(StandardCharsets.UTF_8), TextFile.WINDOWS_1252));
            boolean twoSpellings = !garbled.equals(name) && labels.contains(garbled);
            if (twoSpellings || name.contains("\uFFFD")) {
                throw new InputException(
                        table.file() + ": column " + table.title(column) + " has "
                                + (twoSpellings
                                        ? "both " + CellText.quote(name) + " and its garbled form "
                                                + CellText.quote(garbled)
                                        : "an unreadable letter in " + CellText.quote(name))
                                + ". The file may be joined from parts in different encodings. Save each part as UTF-8, and join them again.");
            }
        }
    }

    private static boolean areInitials(ModelRows modelRows, int column) {
        List<String> others = modelRows
                .answered()
                .mapToObj(row -> modelRows.table().cell(row, column))
                .distinct()
                .filter(cell -> !cell.equals("NA"))
                .toList();
        return others.stream().allMatch(cell -> cell.matches("\\p{Lu}{2,4}"))
                && others.stream().anyMatch(cell -> cell.length() == 2);
    }

    /** Whether a label is missing. Unlike for numbers, letter case matters, because Nan and Na are names. */
    boolean isBlank(String cell) {
        if (isDataFrame) {
            return cell.isEmpty();
        }
        return cell.isEmpty()
                || (cell.equals("NA") && !areInitials)
                || cell.equals("NaN")
                || cell.equals(".")
                || CellText.isSpreadsheetError(cell);
    }

    public List<String> names() {
        return names;
    }

    public int size() {
        return names.size();
    }

    /** The labels that these rows have, in order. */
    public List<String> on(Stream<Integer> rows) {
        return rows.map(this::of).distinct().sorted().map(names::get).toList();
    }

    /** The index of a row's label, or -1 if no row with responses has it. */
    public int of(int row) {
        return indices[row];
    }
}
