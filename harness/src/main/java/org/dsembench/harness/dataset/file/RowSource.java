package org.dsembench.harness.dataset.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileBytes;
import org.dsembench.harness.io.files.FileFormat;
import org.dsembench.harness.io.text.TextFile;

/**
 * One way to read a file as rows of cells. A text file has one for each delimiter, and a workbook has just one.
 *
 * @param format what was recognised, in words
 * @param splitter hands over the rows, empty ones included, until their reader returns false
 * @param notes sentences on whatever was assumed
 * @param metadata one entry for each column, or none if the format has no metadata
 */
record RowSource(
        String name,
        String format,
        Delimiter delimiter,
        Consumer<Predicate<Row>> splitter,
        List<String> notes,
        List<ColumnMetadata> metadata) {

    /** The trimmed cells of a row, and the line on which it starts. */
    record Row(long line, List<String> cells) {
        boolean startsWithHash() {
            return cells.get(0).startsWith("#")
                    && !CellText.isMissing(cells.get(0))
                    && !CellText.isSpreadsheetError(cells.get(0));
        }

        /** The number of cells up to the last that is not empty. */
        int filledWidth() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }

        /** The column of the first cell that is not empty. The row must have one. */
        int firstFilled() {
            int column = 0;
            while (cells.get(column).isEmpty()) {
                column++;
            }
            return column;
        }

        int count(Predicate<String> kind) {
            return (int) cells.stream().filter(kind).count();
        }

        /** The row with empty cells added, if it has fewer than this many. */
        Row padded(int width) {
            if (cells.size() >= width) {
                return this;
            }
            List<String> all = new ArrayList<>(cells);
            all.addAll(Collections.nCopies(width - cells.size(), ""));
            return new Row(line, all);
        }
    }

    /** The ways to read a file, of whatever format. {@code limit} bounds its bytes, before and after unpacking. */
    static List<RowSource> open(Path path, int limit, DelimitedTable.Hints hints) {
        String name = path.toString();
        byte[] bytes = FileBytes.read(path, limit);
        if (FileFormat.GZIP.matches(bytes)) {
            bytes = FileBytes.gunzip(name, bytes, limit);
        }
        if (FileFormat.ZIP.matches(bytes)) {
            return List.of(ExcelFile.read(name, bytes, limit, hints));
        } else if (!hints.sheet().isEmpty()) {
            throw new InputException("--sheet: " + name + " is not an .xlsx workbook");
        } else if (FileFormat.SPSS.matches(bytes)) {
            return List.of(SpssFile.read(name, bytes, limit, hints.decimal()));
        }
        return DelimitedText.rowSources(TextFile.decode(name, bytes));
    }

    /** Rows that a binary file has already cut into cells. All are made as wide as the widest. */
    static RowSource ofCells(
            String name, String format, List<Row> rows, List<String> notes, List<ColumnMetadata> metadata) {
        int width = rows.stream().mapToInt(Row::filledWidth).max().orElse(0);
        Consumer<Predicate<Row>> splitter = reader -> {
            List<String> empty = Collections.nCopies(width, "");
            long line = 1;
            for (Row row : rows) {
                for (; line < row.line(); line++) {
                    if (!reader.test(new Row(line, empty))) {
                        return;
                    }
                }
                if (!reader.test(row.padded(width))) {
                    return;
                }
                line++;
            }
        };
        return new RowSource(name, format, Delimiter.TAB, splitter, notes, metadata);
    }

    /** Hands over the rows that are not empty, until their reader returns false. */
    void split(Predicate<Row> reader) {
        splitter.accept(row -> row.filledWidth() == 0 || reader.test(row));
    }
}
