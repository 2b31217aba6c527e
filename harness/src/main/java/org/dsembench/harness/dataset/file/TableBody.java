package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.DelimitedTable.NonDataLine;
import org.dsembench.harness.dataset.file.DelimitedTable.Origin;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.jspecify.annotations.Nullable;

/** The rows of data under a table's header, parted from its comments, empty rows, totals and footnotes. */
final class TableBody implements TableContent {
    /** This keeps each setting in Stan's comments, but not the whole of its mass matrix. */
    private static final int KEPT_CELLS_OF_A_COMMENT = 8;

    private final String file;
    private final TableShape shape;
    private final DecimalMarks marks;
    private final boolean mayEndEarly;
    private final Footnotes footnotes;
    private final BitSet linesOfEmptyCells = new BitSet();
    private final BitSet blankLines = new BitSet();
    private final List<NonDataLine> nonDataLines = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    private final PackedCells cells = new PackedCells();
    private int[] lines = new int[64];
    private int rows;
    private @Nullable Row unfinished;
    private int shortRows;
    private long firstShortLine;

    /** Reads all the rows, and shows each cell to {@code marks}. */
    TableBody(TableShape shape, Origin origin, DecimalMarks marks) {
        this.shape = shape;
        this.marks = marks;
        RowSource source = shape.source();
        file = source.name();
        notes.addAll(source.notes());
        notes.addAll(shape.notes());
        // If blanks separate the cells, nothing shows which cell a short row lacks.
        mayEndEarly = origin == Origin.DATA && source.delimiter() != Delimiter.BLANKS;
        footnotes = new Footnotes(shape.names().size(), mayEndEarly, origin == Origin.DATA);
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
        SummaryRows summaries = new SummaryRows(this, shape.names().size());
        int rowsOfData = summaries.rowsOfData(file);
        for (int row = rowsOfData; row < rows; row++) {
            notes.add("Skipped line " + line(row) + ", a row headed " + CellText.quote(summaries.heading(row)) + ".");
        }
        rows = rowsOfData;
        if (rows == 0) {
            throw new InputException(file + " has a header but no rows");
        }
    }

    @Override
    public String file() {
        return file;
    }

    @Override
    public String format() {
        return shape.source().format();
    }

    @Override
    public List<String> names() {
        return shape.names();
    }

    @Override
    public ColumnMetadata metadata(int column) {
        List<ColumnMetadata> metadata = shape.source().metadata();
        return column < metadata.size() ? metadata.get(column) : ColumnMetadata.NONE;
    }

    @Override
    public boolean hasHeader() {
        return !shape.headers().isEmpty();
    }

    @Override
    public long headerLine() {
        return shape.headerLine();
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int line(int row) {
        return lines[row];
    }

    @Override
    public String cell(int row, int column) {
        return cells.get((long) row * shape.names().size() + column);
    }

    /** About how much of the heap the rows take, with their text, which has a delimiter after each cell. */
    @Override
    public long bytes() {
        return 2 * cells.characters() + cells.size() * (1 + Integer.BYTES) + (long) lines.length * Integer.BYTES;
    }

    @Override
    public int emptyRowsAbove(int row) {
        return countAbove(row, linesOfEmptyCells);
    }

    @Override
    public int blankLinesAbove(int row) {
        return countAbove(row, blankLines);
    }

    @Override
    public List<NonDataLine> nonDataLines() {
        return nonDataLines;
    }

    /** Sentences on whatever was skipped or assumed. */
    @Override
    public List<String> notes() {
        return notes;
    }

    private int countAbove(int row, BitSet marked) {
        return marked.get(row == 0 ? (int) shape.firstLine() : lines[row - 1], lines[row])
                .cardinality();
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
        // Only rows that end early can have more cells than the file has bytes.
        if (cells.size() + width > DelimitedTable.maximumBytes()) {
            throw InputException.at(
                    file,
                    row.line(),
                    String.format(
                            Locale.ROOT,
                            "the table passes the limit of %,d cells. Keep only the columns that you need.",
                            DelimitedTable.maximumBytes()));
        }
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, 2 * rows);
        }
        for (int column = 0; column < width; column++) {
            String cell = row.cells().get(column);
            marks.observe(column, cell);
            cells.add(cell);
        }
        lines[rows++] = (int) row.line();
    }
}
