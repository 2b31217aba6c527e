package org.dsembench.harness.catalog.program.draws;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;

/**
 * A table with several rows for each draw. ggmcmc, tidybayes' gather_draws and pandas' melt name the variable in one
 * column and give its value in another. tidybayes' spread_draws and xarray have a column for each variable, and a row
 * for each combination of indices.
 */
final class LongLayout {
    private static final Set<String> NAME_COLUMNS =
            Set.of("parameter", "parameters", "param", "variable", ".variable", "var", "name", "key", "term");
    private static final Set<String> VALUE_COLUMNS = Set.of("value", ".value", "values", "estimate");

    private final DelimitedTable table;
    private final Optional<Integer> nameColumn;

    /** The rows of each draw. */
    private final Collection<List<Integer>> draws;

    private final List<Integer> indexColumns = new ArrayList<>();

    /** For each column of values, the index columns on which they depend. */
    private final Map<Integer, List<Integer>> indicesOfValues = new LinkedHashMap<>();

    private LongLayout(DelimitedTable table, Optional<Integer> nameColumn, Collection<List<Integer>> draws) {
        this.table = table;
        this.nameColumn = nameColumn;
        this.draws = draws;
    }

    /**
     * The table's layout, or nothing if it has one row for each draw.
     *
     * @param columns the columns that are not bookkeeping
     * @param textColumns those of them that hold no number
     */
    static Optional<LongLayout> of(
            DelimitedTable table,
            Collection<List<Integer>> chains,
            OptionalInt drawColumn,
            List<Integer> columns,
            List<Integer> textColumns) {
        Optional<Integer> valueColumn = named(table, columns, VALUE_COLUMNS);
        Optional<Integer> nameColumn = valueColumn.flatMap(found -> named(table, textColumns, NAME_COLUMNS));
        List<List<Integer>> draws = drawColumn.isEmpty()
                ? List.of()
                : chains.stream()
                        .flatMap(rows -> grouped(rows, row -> table.cell(row, drawColumn.getAsInt())).values().stream())
                        .toList();
        LongLayout layout = new LongLayout(table, nameColumn, draws);
        layout.findIndices(columns, textColumns, valueColumn);
        if (nameColumn.isPresent()) {
            layout.indicesOfValues.put(valueColumn.orElseThrow(), layout.indexColumns);
        } else if (!layout.indexColumns.isEmpty()) {
            columns.stream()
                    .filter(column -> !textColumns.contains(column) && !layout.indexColumns.contains(column))
                    .forEach(column -> layout.indicesOfValues.put(column, layout.indicesThatMatter(column)));
        }
        return Optional.of(layout).filter(found -> !found.indicesOfValues.isEmpty());
    }

    /** Where one variable's draws are: a column, and the rows of one chain. */
    record Cells(int column, List<Integer> rows) {}

    /** The cells of each variable among one chain's rows. A variable is named as {@code theta[1,2]} is. */
    Map<String, Cells> variables(List<Integer> chainRows) {
        Map<String, Cells> variables = new LinkedHashMap<>();
        indicesOfValues.forEach((column, indices) -> grouped(chainRows, row -> name(row, column, indices))
                .forEach((name, rows) -> {
                    // A variable is repeated along the indices that it lacks, so the first of each will do.
                    List<Integer> lacking = indexColumns.stream()
                            .filter(index -> !indices.contains(index))
                            .toList();
                    List<String> first = cells(rows.get(0), lacking);
                    variables.put(
                            name,
                            new Cells(
                                    column,
                                    rows.stream()
                                            .filter(row -> cells(row, lacking).equals(first))
                                            .toList()));
                }));
        return variables;
    }

    String note() {
        return "The draws are in long form, with the variables told apart by "
                + keyColumns().stream().map(table::title).collect(Collectors.joining(" and ")) + ".";
    }

    /** An index has the same labels or whole numbers in every draw, and tells more of a draw's rows apart. */
    private void findIndices(List<Integer> columns, List<Integer> textColumns, Optional<Integer> valueColumn) {
        List<Integer> first = draws.stream().findFirst().orElse(List.of());
        if (first.size() < 2) {
            return;
        }
        for (int column : columns) {
            List<Integer> keys = keyColumns();
            List<Integer> moreKeys =
                    Stream.concat(keys.stream(), Stream.of(column)).toList();
            boolean isLabel = textColumns.contains(column)
                    || first.stream()
                            .map(row -> table.cell(row, column))
                            .allMatch(cell -> CellText.isMissing(cell) || cell.matches("-?\\d+([.,]0+)?"));
            Set<List<String>> labels = distinct(first, List.of(column));
            if (isLabel
                    && !valueColumn.equals(Optional.of(column))
                    && distinct(first, moreKeys).size() > distinct(first, keys).size()
                    && draws.stream()
                            .allMatch(rows -> distinct(rows, List.of(column)).equals(labels))) {
                indexColumns.add(column);
            }
        }
    }

    /** The indices along which a column's value changes within some draw. */
    private List<Integer> indicesThatMatter(int column) {
        List<Integer> indices = new ArrayList<>(indexColumns);
        for (Integer index : indexColumns) {
            List<Integer> others =
                    indices.stream().filter(other -> !other.equals(index)).toList();
            if (draws.stream().allMatch(rows -> isDeterminedBy(others, column, rows))) {
                indices.remove(index);
            }
        }
        return indices;
    }

    private boolean isDeterminedBy(List<Integer> indices, int column, List<Integer> rows) {
        Map<List<String>, String> values = new HashMap<>();
        return rows.stream()
                .allMatch(row -> values.computeIfAbsent(cells(row, indices), unused -> table.cell(row, column))
                        .equals(table.cell(row, column)));
    }

    private List<Integer> keyColumns() {
        return Stream.concat(nameColumn.stream(), indexColumns.stream()).toList();
    }

    private String name(int row, int column, List<Integer> indices) {
        String subscripts = cells(row, indices).stream()
                .filter(cell -> !CellText.isMissing(cell))
                .map(cell -> cell.replaceFirst("^(-?\\d+)[.,]0+$", "$1"))
                .collect(Collectors.joining(","));
        return nameColumn
                        .map(names -> table.cell(row, names))
                        .orElse(table.names().get(column))
                + (subscripts.isEmpty() ? "" : "[" + subscripts + "]");
    }

    private Set<List<String>> distinct(List<Integer> rows, List<Integer> columns) {
        return rows.stream().map(row -> cells(row, columns)).collect(Collectors.toSet());
    }

    private List<String> cells(int row, List<Integer> columns) {
        return columns.stream().map(column -> table.cell(row, column)).toList();
    }

    private static Map<String, List<Integer>> grouped(List<Integer> rows, Function<Integer, String> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    private static Optional<Integer> named(DelimitedTable table, List<Integer> columns, Set<String> names) {
        return columns.stream()
                .filter(column -> names.contains(table.names().get(column).toLowerCase(Locale.ROOT)))
                .findFirst();
    }
}
