package org.dsembench.harness.dataset.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * A table as people save it: separated by commas, semicolons, tabs or blanks, with either decimal mark, and perhaps
 * with title rows, empty rows, {@code #} comments or R's row names. A gzip archive, a sheet of a workbook or an SPSS
 * file is read as the text that it would be exported to. Rows and columns are counted from 0.
 */
public final class DelimitedTable {
    /** Reading holds about this many bytes of heap for each byte of the file. */
    private static final int HEAP_PER_BYTE = 8;

    private static final int MAXIMUM_BYTES = 2_000_000_000;

    /** This keeps each setting in Stan's comments, but not the whole of its mass matrix. */
    private static final int KEPT_CELLS_OF_A_COMMENT = 8;

    private static final Pattern TOTALS = Pattern.compile(
            "(?i)(?:(?:grand )?totals?|sum|mean|average|median|count|sd|summe|gesamt|totaal|mittelwert|gemiddelde|moyenne|minimum|maximum):?");

    private final String file;
    private final boolean mayEndEarly;
    private final TableShape shape;
    private final DecimalMarks marks;
    private final Footnotes footnotes;
    private final BitSet linesOfEmptyCells = new BitSet();
    private final BitSet blankLines = new BitSet();
    private final List<String> notes;
    private final Set<String> notedAssumptions = new HashSet<>();
    private final List<NonDataLine> nonDataLines = new ArrayList<>();

    // All cells end to end: a String per cell would take several times the memory.
    private final StringBuilder cells = new StringBuilder();
    private int[] ends = new int[1024];
    private int[] lines = new int[64];
    private int rows;
    private @Nullable Row unfinished;
    private int shortRows;
    private long firstShortLine;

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
        // If blanks separate the cells, nothing shows which cell a short row lacks.
        mayEndEarly = hints.origin() == Origin.DATA && source.delimiter() != Delimiter.BLANKS;
        marks = new DecimalMarks(source.delimiter(), hints);
        notes = new ArrayList<>(source.notes());
        notes.addAll(shape.notes());
        footnotes = new Footnotes(shape.names().size(), mayEndEarly, hints.origin() == Origin.DATA);
        source.splitter().accept(row -> {
            if (row.filledWidth() == 0) {
                (row.cells().size() >= shape.names().size() ? linesOfEmptyCells : blankLines).set((int) row.line());
            } else if (row.line() >= shape.firstLine()) {
                accept(row);
            } else if (row.startsWithHash()) {
                addNonDataLine(row);
            }
            return true;
        });
        if (unfinished != null) {
            throw wrongWidth(unfinished);
        }
        if (shortRows > 0) {
            notes.add("%s early, the first on line %s. The cells that %s are taken as empty ones at the end."
                    .formatted(
                            shortRows == 1 ? "1 row ends" : shortRows + " rows end",
                            firstShortLine,
                            shortRows == 1 ? "it lacks" : "they lack"));
        }
        footnotes.release().stream()
                .findFirst()
                .ifPresent(first -> notes.add("Skipped the text below the table, from line " + first.line() + "."));
        while (endsInTotals()) {
            rows--;
            notes.add("Skipped line " + line(rows) + ", a row headed " + CellText.quote(cell(rows, firstFilled(rows)))
                    + ".");
        }
        if (rows == 0) {
            throw new InputException(file + " has a header but no rows");
        }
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
        return rows;
    }

    /** The line of the file on which a row starts, counted from 1. */
    public int line(int row) {
        return lines[row];
    }

    /**
     * The number of rows of empty cells between a row and the one before it, or the header. A blank line of text has one
     * cell, so it counts only in a table of one column.
     */
    public int emptyRowsAbove(int row) {
        return countAbove(row, linesOfEmptyCells);
    }

    /** The number of blank lines above a row that {@link #emptyRowsAbove} does not count. */
    public int blankLinesAbove(int row) {
        return countAbove(row, blankLines);
    }

    private int countAbove(int row, BitSet marked) {
        return marked.get(row == 0 ? (int) shape.firstLine() : lines[row - 1], lines[row])
                .cardinality();
    }

    /** Throws an {@link InputException} if a column has a workbook's formula without its result. */
    public void requireCalculated(int column) {
        for (int row = 0; row < rows; row++) {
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
        int index = row * shape.names().size() + column;
        return cells.substring(ends[index], ends[index + 1]);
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
        return Collections.unmodifiableList(nonDataLines);
    }

    /** Sentences on whatever was skipped or assumed, including in the calls of {@link #number} so far. */
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }

    /** Whether the last row is a spreadsheet's row of totals, which would otherwise pass for one more person. */
    private boolean endsInTotals() {
        if (rows == 0) {
            return false;
        }
        int column = firstFilled(rows - 1);
        String label = cell(rows - 1, column);
        return TOTALS.matcher(label).matches()
                && IntStream.range(0, rows - 1)
                        .noneMatch(row -> cell(row, column).equals(label));
    }

    private int firstFilled(int row) {
        return IntStream.range(0, shape.names().size())
                .filter(column -> !cell(row, column).isEmpty())
                .findFirst()
                .orElse(0);
    }

    private void accept(Row row) {
        int width = shape.names().size();
        boolean comment = row.startsWithHash()
                && (!fits(row)
                        || row.count(CellText::isNumeric) == 0
                        || row.cells().get(0).matches("(?s)#(\\s.*)?"));
        if (comment || shape.headers().contains(row.cells())) {
            addNonDataLine(row);
        } else if (shape.wrapped()) {
            continueRow(row, width);
        } else if (!footnotes.holds(row)) {
            for (Row held : footnotes.release()) {
                if (footnotes.isRemarkBeside(held, row.cells())) {
                    throw InputException.at(
                            file,
                            held.line(),
                            "found text in the middle of the table, with data on line " + row.line()
                                    + " below it. Delete the text, or start its line with #.");
                }
                addData(held);
            }
            addData(row);
        }
    }

    private boolean fits(Row row) {
        int width = shape.names().size();
        return (row.cells().size() >= width || mayEndEarly) && row.filledWidth() <= width;
    }

    private void addData(Row row) {
        int width = shape.names().size();
        if (!fits(row)) {
            throw wrongWidth(row);
        } else if (row.cells().size() < width && shortRows++ == 0) {
            firstShortLine = row.line();
        }
        append(row.padded(width), width);
        footnotes.observe(row.padded(width));
    }

    private void addNonDataLine(Row row) {
        nonDataLines.add(new NonDataLine(
                rows, row.cells().stream().limit(KEPT_CELLS_OF_A_COMMENT).collect(Collectors.joining(" "))));
    }

    private void continueRow(Row line, int width) {
        Row row = unfinished == null
                ? line
                : new Row(
                        unfinished.line(),
                        Stream.concat(unfinished.cells().stream(), line.cells().stream())
                                .toList());
        unfinished = row.cells().size() < width ? row : null;
        if (row.cells().size() > width) {
            throw wrongWidth(row);
        } else if (unfinished == null) {
            append(row, width);
        }
    }

    private InputException wrongWidth(Row row) {
        Delimiter delimiter = shape.source().delimiter();
        int width = shape.names().size();
        String cause;
        if (shape.wrapped()) {
            cause = "a row may go on over several lines, but must end where a line does";
        } else if (row.cells().size() < width) {
            cause = "a missing value needs " + (delimiter == Delimiter.BLANKS ? "NA" : "NA or an empty cell");
        } else {
            cause = "a cell that holds " + delimiter.plural() + " needs quotes";
        }
        return InputException.at(
                file,
                row.line(),
                "the row has %s cells separated by %s, but there are %s column names; %s"
                        .formatted(row.cells().size(), delimiter.plural(), width, cause));
    }

    private void append(Row row, int width) {
        int start = rows * width;
        if (start + width >= ends.length) {
            ends = Arrays.copyOf(ends, (int) Math.min(MAXIMUM_BYTES + 1L, start + start / 2L) + width + 1);
        }
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, 2 * rows);
        }
        for (int column = 0; column < width; column++) {
            String cell = row.cells().get(column);
            marks.observe(column, cell);
            ends[start + column + 1] = cells.append(cell).length();
        }
        lines[rows++] = (int) row.line();
    }
}
