package org.dsembench.harness.dataset.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileBytes;
import org.dsembench.harness.io.files.FileFormat;
import org.dsembench.harness.io.text.ShortList;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook. A line is a row of the sheet, and dates become ISO text. */
final class ExcelFile {
    /** How far down a sheet its header is looked for. */
    private static final int HEADER_ROWS = 50;

    /**
     * The bytes that each cell counts towards the limit on size. Empty cells take no room in the file, but do in a
     * table.
     */
    private static final int BYTES_PER_CELL = 4;

    /** The parts of a number format that are shown as they are, or are colours, locales or elapsed hours. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^]]*+]|general");

    /** Hours, minutes or seconds in brackets do not wrap round, as in {@code [h]:mm}. */
    private static final Pattern DURATION = Pattern.compile("\\[(?:h++|m++|s++)]");

    private static final Pattern ISO_DURATION =
            Pattern.compile("P(?:\\d{1,5}D)?T(?=\\d)(?:\\d{1,6}H)?(?:\\d{1,6}M)?(?:\\d{1,9}(?:\\.\\d{1,9})?S)?");

    private static final int BUILT_IN_DURATION = 46;
    private static final int SECONDS_PER_DAY = 86_400;

    private final String name;
    private final WorkbookArchive archive;
    private final int limit;
    private final DelimitedTable.Hints hints;

    private ExcelFile(String name, WorkbookArchive archive, int limit, DelimitedTable.Hints hints) {
        this.archive = archive;
        this.name = name;
        this.limit = limit;
        this.hints = hints;
    }

    static RowSource read(String name, byte[] bytes, int limit, DelimitedTable.Hints hints) {
        try {
            return new ExcelFile(name, new WorkbookArchive(name, bytes, limit), limit, hints).read();
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // The library allocates whatever a damaged address or index asks for.
            throw FileBytes.damaged(name, FileFormat.ZIP, e);
        }
    }

    private RowSource read() throws IOException {
        if (!archive.isWorkbook()) {
            throw FileFormat.ZIP.refusal(name);
        }
        try (ReadableWorkbook book = new ReadableWorkbook(
                new ByteArrayInputStream(archive.withDatesAsText()), new ReadingOptions(archive.hasStyles(), true))) {
            List<Sheet> sheets = book.getSheets().toList();
            Sheet sheet = hints.sheet().isEmpty() ? likeliestSheet(sheets) : requestedSheet(sheets);
            List<String> notes = sheets.size() > 1 && hints.sheet().isEmpty()
                    ? List.of("The workbook has the sheets " + names(sheets) + ". --sheet picks another.")
                    : List.of();
            BitSet uncalculated = uncalculatedColumns(sheet);
            List<Row> rows = rows(sheet, Long.MAX_VALUE, uncalculated);
            List<CellRangeAddress> merged = archive.mergedRanges(sheet);
            requireRoom(rows, merged);
            return RowSource.ofCells(
                    name,
                    "Excel, sheet " + CellText.quote(sheet.getName()),
                    MergedCells.fill(rows, merged),
                    notes,
                    List.of());
        }
    }

    /** A merged cell takes a few bytes in the file, but its value is repeated on each of its rows. */
    private void requireRoom(List<Row> rows, List<CellRangeAddress> merged) {
        long lastLine = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line();
        long width = rows.stream().mapToInt(Row::filledWidth).max().orElse(0);
        long longest = rows.stream()
                .flatMap(row -> row.cells().stream())
                .mapToInt(String::length)
                .max()
                .orElse(0);
        long repeats = merged.stream()
                .mapToLong(range -> Math.max(0, Math.min(range.getLastRow(), lastLine) - range.getFirstRow()))
                .sum();
        if (repeats * (width + longest) > (long) limit * BYTES_PER_CELL) {
            throw FileBytes.unpacksPast(name, limit);
        }
    }

    /** The columns whose formulas all have the result 0 or none, which is what libraries write in place of a result. */
    private BitSet uncalculatedColumns(Sheet sheet) throws IOException {
        BitSet columns = new BitSet();
        if (archive.wasCalculated()) {
            return columns;
        }
        BitSet withResults = new BitSet();
        try (var rows = sheet.openStream()) {
            rows.forEach(row -> row.stream()
                    .filter(cell -> cell != null && cell.getFormula() != null)
                    .forEach(cell -> (Objects.toString(cell.getRawValue(), "").matches("0?") ? columns : withResults)
                            .set(cell.getColumnIndex())));
        }
        columns.andNot(withResults);
        return columns;
    }

    private Sheet requestedSheet(List<Sheet> sheets) {
        return Stream.concat(
                        sheets.stream()
                                .filter(sheet ->
                                        CellText.folded(sheet.getName()).equals(CellText.folded(hints.sheet()))),
                        sheets.stream().filter(sheet -> hints.sheet().equals(String.valueOf(sheet.getIndex() + 1))))
                .findFirst()
                .orElseThrow(() -> new InputException("--sheet: " + name + " has no sheet "
                        + CellText.quote(hints.sheet()) + "; its sheets are " + names(sheets)));
    }

    /** The first visible sheet with the most of the expected names in one row, and failing that with any number. */
    private Sheet likeliestSheet(List<Sheet> sheets) throws IOException {
        Sheet best = sheets.get(0);
        int bestScore = -1;
        for (Sheet sheet : sheets) {
            if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
                List<Row> top = rows(sheet, HEADER_ROWS, new BitSet());
                int score = 2 * top.stream().mapToInt(hints::matches).max().orElse(0)
                        + (top.stream().anyMatch(row -> row.count(CellText::isNumeric) > 0) ? 1 : 0);
                best = score > bestScore ? sheet : best;
                bestScore = Math.max(score, bestScore);
            }
        }
        return best;
    }

    private List<Row> rows(Sheet sheet, long maxRows, BitSet uncalculatedColumns) throws IOException {
        List<Row> rows = new ArrayList<>();
        long line = 0;
        long width = 0;
        long characters = 0;
        try (var stream = sheet.openStream()) {
            for (var stored = stream.limit(maxRows).iterator(); stored.hasNext(); ) {
                var next = stored.next();
                line = Math.max(line + 1, next.getRowNum());
                Row row = new Row(
                        line,
                        next.stream()
                                .map(cell -> text(cell, uncalculatedColumns))
                                .toList());
                width = Math.max(width, row.filledWidth());
                if (row.filledWidth() > 0) {
                    rows.add(new Row(line, List.copyOf(row.cells().subList(0, row.filledWidth()))));
                }
                // Any number of cells may share one stored string, so the size of the file does not bound this.
                characters += row.cells().stream().mapToLong(String::length).sum();
                if (Math.max(characters, width * rows.size() * BYTES_PER_CELL) > limit) {
                    throw FileBytes.unpacksPast(name, limit);
                }
            }
        }
        return rows;
    }

    private String text(@Nullable Cell cell, BitSet uncalculatedColumns) {
        if (cell == null) {
            return "";
        } else if (cell.getFormula() != null
                && (cell.getRawValue() == null || uncalculatedColumns.get(cell.getColumnIndex()))) {
            return CellText.UNCALCULATED;
        } else if (cell.getValue() instanceof BigDecimal number) {
            return number(cell, number.doubleValue());
        }
        String text =
                CellText.trim(cell.getValue() != null ? cell.getText() : Objects.toString(cell.getRawValue(), ""));
        // A cell of the ISO type may hold a duration, such as PT8H.
        return ISO_DURATION.matcher(text).matches() && cell.getType() != CellType.STRING
                ? CellText.clock(Duration.parse(text).toMillis() / 1000.0)
                : text;
    }

    private String number(Cell cell, double value) {
        String code = Objects.toString(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT);
        String format = LITERALS.matcher(code).replaceAll("");
        int builtIn = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        // The East Asian date formats have numbers but no stated code.
        boolean date =
                format.matches(".*[dy].*") || (builtIn >= 27 && builtIn <= 36) || (builtIn >= 50 && builtIn <= 58);
        boolean duration =
                builtIn == BUILT_IN_DURATION || DURATION.matcher(code).find();
        if (!(date || duration || format.matches(".*[hms].*")) || value < 0) {
            return DecimalMarks.text(value, hints.decimal());
        }
        return duration || (!date && value < 1)
                ? CellText.clock(value * SECONDS_PER_DAY)
                : CellText.text(cell.asDate());
    }

    private static String names(List<Sheet> sheets) {
        return ShortList.of(
                sheets.stream().map(sheet -> CellText.quote(sheet.getName())).toList(), 20, ", ");
    }
}
