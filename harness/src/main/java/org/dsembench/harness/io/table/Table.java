package org.dsembench.harness.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Named columns and rows of cells. */
public final class Table {
    private final List<String> names;
    private final List<String> header;
    private final List<List<TableCell>> rows = new ArrayList<>();

    public Table(List<String> header) {
        this(header, header);
    }

    /** A table whose columns have names in a CSV file and titles everywhere else. */
    public Table(List<String> names, List<String> titles) {
        this.names = List.copyOf(names);
        this.header = List.copyOf(titles);
    }

    public Table(String... header) {
        this(List.of(header));
    }

    /** Adds a row, each value as by {@link TableCell#of}. A collection among them gives one cell per element. */
    public Table add(@Nullable Object... values) {
        List<TableCell> row = cells(values);
        if (row.size() != header.size()) {
            throw new IllegalArgumentException(row.size() + " cells for the columns " + header);
        }
        rows.add(row);
        return this;
    }

    static List<TableCell> cells(@Nullable Object... values) {
        List<TableCell> cells = new ArrayList<>();
        for (Object value : values) {
            if (value instanceof Collection<?> several) {
                several.forEach(element -> cells.add(TableCell.of(element)));
            } else {
                cells.add(TableCell.of(value));
            }
        }
        return cells;
    }

    public List<String> header() {
        return header;
    }

    public List<List<TableCell>> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** The first {@code count} rows, or all if there are fewer. */
    public Table head(int count) {
        Table head = new Table(names, header);
        rows.stream().limit(count).forEach(head.rows::add);
        return head;
    }

    /** The titles of the columns that are 0 in every row. */
    public List<String> columnsOfZeros() {
        return IntStream.range(0, header.size())
                .filter(this::isZeros)
                .mapToObj(header::get)
                .toList();
    }

    public Table withoutColumnsOfZeros() {
        List<Integer> kept = IntStream.range(0, header.size())
                .filter(column -> !isZeros(column))
                .boxed()
                .toList();
        Table table = new Table(
                kept.stream().map(names::get).toList(),
                kept.stream().map(header::get).toList());
        rows.forEach(row -> table.rows.add(kept.stream().map(row::get).toList()));
        return table;
    }

    private boolean isZeros(int column) {
        return !rows.isEmpty()
                && isNumeric(column)
                && rows.stream().allMatch(row -> row.get(column).exact().equals("0"));
    }

    boolean isNumeric(int column) {
        return rows.stream().allMatch(row -> row.get(column).numeric());
    }

    /** Writes the exact values, atomically. */
    public void writeCsv(Path file) {
        Csv.write(file, names, csv -> rows.forEach(csv::add));
    }

    /** Aligned columns for a terminal, ending in a line break. */
    public String toText() {
        return TableText.plain(this);
    }

    public String toMarkdown() {
        return TableText.markdown(this);
    }

    /** A {@code tabular} environment that needs no package. */
    public String toLatex() {
        return TableText.latex(this);
    }

    /** A {@code table} element, whose numeric cells have the class {@code n}. */
    public String toHtml() {
        return TableText.html(this);
    }
}
