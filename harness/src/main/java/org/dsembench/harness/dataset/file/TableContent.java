package org.dsembench.harness.dataset.file;

import java.util.List;
import org.dsembench.harness.dataset.file.DelimitedTable.NonDataLine;

/**
 * The names and cells behind a {@link DelimitedTable}, which documents these methods. They come from a file or from a
 * data frame. The defaults are those of a table that has nothing but its header and its rows.
 */
sealed interface TableContent permits TableBody, DataFrame {
    String file();

    String format();

    List<String> names();

    ColumnMetadata metadata(int column);

    long headerLine();

    int rows();

    int line(int row);

    String cell(int row, int column);

    long bytes();

    List<String> notes();

    default String place(int row) {
        return "line " + line(row);
    }

    default boolean hasHeader() {
        return true;
    }

    default int emptyRowsAbove(int row) {
        return 0;
    }

    default int blankLinesAbove(int row) {
        return 0;
    }

    default List<NonDataLine> nonDataLines() {
        return List.of();
    }
}
