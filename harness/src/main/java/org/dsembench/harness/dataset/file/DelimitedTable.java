package org.dsembench.harness.dataset.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;

/**
 * A table as people save it: separated by commas, semicolons, tabs or blanks, with either decimal mark, and perhaps
 * with title rows, empty rows, {@code #} comments or R's row names. A gzip archive, a sheet of a workbook or an SPSS
 * file is read as the text that it would be exported to. Rows and columns are counted from 0.
 */
public final class DelimitedTable {
    /** Reading holds about this many bytes of heap for each byte of the file. */
    private static final int HEAP_PER_BYTE = 8;

    private static final int MAXIMUM_BYTES = 2_000_000_000;

    private final String file;
    private final TableShape shape;
    private final DecimalMarks marks;
    private final TableBody body;
    private final List<String> notes;
    private final Set<String> notedAssumptions = new HashSet<>();

    /** Which mark is the decimal one. The other may then group thousands. */
    public enum DecimalMark {
        DETECT,
        POINT,
        COMMA
    }

    /** What a table holds, which decides which irregularities are allowed. */
    public enum Origin {
        /** A user's data. Rows may end early, as in the exports of diary platforms. */
        DATA,
        /** A user's draws. The header may be absent, and then the names are empty. */
        DRAWS,
        /** The output of an external sampler, in the format that the manual prescribes. */
        PROGRAM
    }

    /**
     * What the caller knows of the file.
     *
     * @param expected names that the header probably has, which tell it from a title
     * @param names the columns of a file without a header; empty to read them from the file
     * @param sheet the name or number of a workbook's sheet; empty for the one that has the expected names
     */
    public record Hints(
            Origin origin, Collection<String> expected, List<String> names, DecimalMark decimal, String sheet) {
        public Hints {
            expected = expected.stream().map(CellText::folded).collect(Collectors.toSet());
        }

        public static Hints expecting(String... names) {
            return new Hints(Origin.PROGRAM, List.of(names), List.of(), DecimalMark.DETECT, "");
        }

        boolean expects(String name) {
            return expected.contains(CellText.folded(name));
        }

        /** How many of the expected names a row has. */
        int matches(Row row) {
            return (int) row.cells().stream()
                    .filter(this::expects)
                    .map(CellText::folded)
                    .distinct()
                    .count();
        }
    }

    /**
     * A line without data: a comment, which starts with {@code #}, or a repeat of the header.
     *
     * @param row the number of rows above it
     * @param text its first few cells
     */
    public record NonDataLine(int row, String text) {}

    private DelimitedTable(List<RowSource> candidates, Hints hints) {
        shape = TableShape.of(candidates, hints);
        RowSource source = shape.source();
        file = source.name();
        marks = new DecimalMarks(source.delimiter(), hints);
        body = new TableBody(shape, hints.origin(), marks);
        notes = new ArrayList<>(source.notes());
        notes.addAll(shape.notes());
        notes.addAll(body.notes());
    }

    public static DelimitedTable read(Path path, Hints hints) {
        return new DelimitedTable(RowSource.open(path, maximumBytes(), hints), hints);
    }

    /** The size of the largest file that this process can read as a table, before and after unpacking. */
    public static int maximumBytes() {
        return (int) Math.min(MAXIMUM_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
    }

    public static DelimitedTable of(TextFile text, Hints hints) {
        return new DelimitedTable(DelimitedText.rowSources(text), hints);
    }

    /** About how much of the heap the table takes, with the text that it was read from. */
    public long bytes() {
        return body.bytes();
    }

    public String file() {
        return file;
    }

    /** The columns' names as written. They may be empty, and may repeat. */
    public List<String> names() {
        return Collections.unmodifiableList(shape.names());
    }

    /** The columns of this name in any letter case; if some are spelled exactly so, only those. */
    public List<Integer> columnsNamed(String name) {
        String folded = CellText.folded(name);
        List<Integer> alike = IntStream.range(0, shape.names().size())
                .filter(column -> CellText.folded(shape.names().get(column)).equals(folded))
                .boxed()
                .toList();
        List<Integer> exact = alike.stream()
                .filter(column -> shape.names().get(column).equals(name))
                .toList();
        return exact.isEmpty() ? alike : exact;
    }

    public ColumnMetadata metadata(int column) {
        List<ColumnMetadata> metadata = shape.source().metadata();
        return column < metadata.size() ? metadata.get(column) : ColumnMetadata.NONE;
    }

    /** The line of the header, or of the first row if the file has none. */
    public long headerLine() {
        return shape.headerLine();
    }

    public int rows() {
        return body.rows();
    }

    /** The line of the file on which a row starts, counted from 1. */
    public int line(int row) {
        return body.line(row);
    }

    /**
     * The number of rows of empty cells between a row and the one before it, or the header. A blank line of text has one
     * cell, so it counts only in a table of one column.
     */
    public int emptyRowsAbove(int row) {
        return body.emptyRowsAbove(row);
    }

    /** The number of blank lines above a row that {@link #emptyRowsAbove} does not count. */
    public int blankLinesAbove(int row) {
        return body.blankLinesAbove(row);
    }

    /** Throws an {@link InputException} if a column has a workbook's formula without its result. */
    public void requireCalculated(int column) {
        for (int row = 0; row < rows(); row++) {
            if (cell(row, column).equals(CellText.UNCALCULATED)) {
                throw InputException.at(
                        file,
                        line(row),
                        "column " + title(column)
                                + " has a formula that was never calculated, so the file lacks its result."
                                + " Open the file in a spreadsheet, recalculate all formulas and save it again.");
            }
        }
    }

    /** The cell's text, without quotes and without blanks at its ends. */
    public String cell(int row, int column) {
        return body.cell(row, column);
    }

    /** The cell's value: NaN if it {@linkplain CellText#isMissing is missing}, and infinite for {@code Inf}. */
    public double number(int row, int column) {
        String cell = cell(row, column);
        try {
            double value = CellText.isMissing(cell) ? Double.NaN : marks.parse(column, cell);
            marks.assumption(cell, value)
                    .filter(notedAssumptions::add)
                    .ifPresent(sentence -> notes.add(
                            sentence + ", as with " + describeCell(row, column) + " on line " + line(row) + "."));
            return value;
        } catch (NumberFormatException e) {
            throw fault(row, column, String.valueOf(e.getMessage()));
        }
    }

    /**
     * Throws an {@link InputException} if a column's answers are lists of choices, which would otherwise pass for
     * decimals.
     */
    public void refuseLists(int column, int[] rowsToCheck) {
        Arrays.stream(rowsToCheck)
                .filter(row -> cell(row, column).contains(","))
                .findFirst()
                .ifPresent(first -> {
                    List<String> filled = Arrays.stream(rowsToCheck)
                            .mapToObj(row -> cell(row, column))
                            .filter(cell -> !CellText.isMissing(cell))
                            .toList();
                    if (marks.seemsToList(column, filled)) {
                        throw fault(
                                first,
                                column,
                                "looks like a list of choices, which is not one number. Make a column of 0 and 1 for each choice. If the commas are decimal marks, give --decimal comma.");
                    }
                });
    }

    /** An error about one cell, with words that continue "'x' in column 'y' ...". */
    public InputException fault(int row, int column, String predicate) {
        return InputException.at(file, line(row), describeCell(row, column) + " " + predicate);
    }

    /** A column as messages call it: by its name in quotes, or failing that by its position. */
    public String title(int column) {
        String name = shape.names().get(column);
        return name.isEmpty() ? "no. " + (column + 1) : CellText.quote(name);
    }

    private String describeCell(int row, int column) {
        return CellText.quote(cell(row, column)) + " in column " + title(column);
    }

    /** The kind of file that was recognised, in words. */
    public String format() {
        return shape.source().format();
    }

    public boolean hasHeader() {
        return !shape.headers().isEmpty();
    }

    public List<NonDataLine> nonDataLines() {
        return Collections.unmodifiableList(body.nonDataLines());
    }

    /** Sentences on whatever was skipped or assumed, including in the calls of {@link #number} so far. */
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }
}
