package org.dsembench.harness.dataset.file;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.io.text.TextFile;

/**
 * A table as people save it: separated by commas, semicolons, tabs or blanks, with either decimal mark, and perhaps
 * with title rows, empty rows, {@code #} comments or R's row names. A gzip archive, a sheet of a workbook or an SPSS
 * file is read as the text that it would be exported to, and so is a data frame. Rows and columns are counted from 0.
 */
public final class DelimitedTable {
    /** Reading holds about this many bytes of heap for each byte of the file. */
    private static final int HEAP_PER_BYTE = 8;

    private static final int MAXIMUM_BYTES = 2_000_000_000;
    private static final int RANKS_SHOWN = 12;

    /** The clients give this in place of a path when they send a {@link DataFrame} on standard input. */
    private static final String DATA_FRAME = "(data frame)";

    private final String file;
    private final DecimalMarks marks;
    private final TableContent body;
    private final List<String> notes;
    private final Set<String> notedAssumptions = new HashSet<>();
    private final BitSet rankedColumns = new BitSet();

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

    private DelimitedTable(TableContent body, DecimalMarks marks) {
        this.body = body;
        this.marks = marks;
        file = body.file();
        notes = new ArrayList<>(body.notes());
    }

    private static DelimitedTable recognised(List<RowSource> candidates, Hints hints) {
        TableShape shape = TableShape.of(candidates, hints);
        DecimalMarks marks = new DecimalMarks(shape.source().delimiter(), hints);
        return new DelimitedTable(new TableBody(shape, hints.origin(), marks), marks);
    }

    /** Reads a {@link DataFrame}, and nothing of what follows it on the stream. The hints' names and sheet do not apply. */
    static DelimitedTable ofDataFrame(InputStream stream, Hints hints) {
        return new DelimitedTable(
                new DataFrame(stream, maximumBytes(), hints.decimal()), new DecimalMarks(Delimiter.COMMA, hints));
    }

    public static DelimitedTable read(Path path, Hints hints) {
        return path.toString().equals(DATA_FRAME)
                ? ofDataFrame(new FileInputStream(FileDescriptor.in), hints)
                : recognised(RowSource.open(path, maximumBytes(), hints), hints);
    }

    /** The size of the largest file that this process can read as a table, before and after unpacking. */
    public static int maximumBytes() {
        return (int) Math.min(MAXIMUM_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
    }

    public static DelimitedTable of(TextFile text, Hints hints) {
        return recognised(DelimitedText.rowSources(text), hints);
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
        return Collections.unmodifiableList(body.names());
    }

    /** The columns of this name in any letter case; if some are spelled exactly so, only those. */
    public List<Integer> columnsNamed(String name) {
        String folded = CellText.folded(name);
        List<Integer> alike = IntStream.range(0, body.names().size())
                .filter(column -> CellText.folded(body.names().get(column)).equals(folded))
                .boxed()
                .toList();
        List<Integer> exact = alike.stream()
                .filter(column -> body.names().get(column).equals(name))
                .toList();
        return exact.isEmpty() ? alike : exact;
    }

    public ColumnMetadata metadata(int column) {
        return body.metadata(column);
    }

    /** Whether the table came from R or Python, which keep missing values apart from text such as NA. */
    public boolean isDataFrame() {
        return body instanceof DataFrame;
    }

    /** The line of the header, or of the first row if the file has none. */
    public long headerLine() {
        return body.headerLine();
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
        for (int row = 0; row < rows() && !isDataFrame(); row++) {
            if (cell(row, column).equals(CellText.UNCALCULATED)) {
                throw fault(
                        row,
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

    /** Whether the cell is {@linkplain CellText#isMissing missing}. An ordered category such as None is not. */
    public boolean isMissing(int row, int column) {
        String cell = cell(row, column);
        return CellText.isMissing(cell) && !metadata(column).ranks().containsKey(cell);
    }

    /** The cell's value: NaN if it is missing, infinite for {@code Inf}, and the rank of a factor's word. */
    public double number(int row, int column) {
        String cell = cell(row, column);
        Integer rank = metadata(column).ranks().get(cell);
        if (rank != null) {
            noteRanks(column);
            return rank;
        }
        try {
            double value = CellText.isMissing(cell) ? Double.NaN : marks.parse(column, cell);
            marks.assumption(cell, value)
                    .filter(notedAssumptions::add)
                    .ifPresent(sentence ->
                            notes.add(sentence + ", as with " + describeCell(row, column) + " on " + place(row) + "."));
            return value;
        } catch (NumberFormatException e) {
            throw fault(row, column, String.valueOf(e.getMessage()));
        }
    }

    private void noteRanks(int column) {
        if (!rankedColumns.get(column)) {
            rankedColumns.set(column);
            List<String> ranks = metadata(column).valueLabels().entrySet().stream()
                    .map(label -> CellText.quote(label.getValue()) + " is "
                            + label.getKey().intValue())
                    .toList();
            notes.add(
                    "Column " + title(column) + " is read as numbers: " + ShortList.of(ranks, RANKS_SHOWN, ", ") + ".");
        }
    }

    /**
     * Throws an {@link InputException} if a column's answers are lists of choices, which would otherwise pass for
     * decimals.
     */
    public void refuseLists(int column, int[] rowsToCheck) {
        Arrays.stream(rowsToCheck)
                .filter(row ->
                        metadata(column).ranks().isEmpty() && cell(row, column).contains(","))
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

    /** Where a row stands, such as "line 8" in a file or "row 7" in a data frame. */
    public String place(int row) {
        return body.place(row);
    }

    /** An error about one row. */
    public InputException fault(int row, String message) {
        return new InputException(file + ", " + place(row) + ": " + message);
    }

    /** An error about one cell, with words that continue "'x' in column 'y' ...". */
    public InputException fault(int row, int column, String predicate) {
        return fault(row, describeCell(row, column) + " " + predicate);
    }

    /** A column as messages call it: by its name in quotes, or failing that by its position. */
    public String title(int column) {
        String name = body.names().get(column);
        return name.isEmpty() ? "no. " + (column + 1) : CellText.quote(name);
    }

    private String describeCell(int row, int column) {
        return CellText.quote(cell(row, column)) + " in column " + title(column);
    }

    /** The kind of file that was recognised, in words. */
    public String format() {
        return body.format();
    }

    public boolean hasHeader() {
        return body.hasHeader();
    }

    public List<NonDataLine> nonDataLines() {
        return Collections.unmodifiableList(body.nonDataLines());
    }

    /** Sentences on whatever was skipped or assumed, including in the calls of {@link #number} so far. */
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }
}
