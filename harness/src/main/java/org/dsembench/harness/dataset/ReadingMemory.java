package org.dsembench.harness.dataset;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;

/**
 * Estimates the heap that turning a table into a dataset needs, so that one too large is refused before that starts. The
 * bytes per row were measured as the live heap after full collections.
 */
final class ReadingMemory {
    private static final long MEGABYTE = 1 << 20;
    private static final long PROGRAM = 20 * MEGABYTE;
    private static final double COLLECTOR_SLACK = 1.1;
    private static final int BYTES_PER_ROW = 64;
    private static final int BYTES_PER_VALUE = 32;
    private static final int BYTES_PER_STAMP = 240;
    private static final Pattern STAMP = Pattern.compile("\\d[-/.]\\w+[-/.]\\d|\\d:\\d");

    private ReadingMemory() {}

    /** Throws an {@link InputException} with the figures unless a heap has room for so many variables of every row. */
    static void require(DelimitedTable table, int variables, long heap) {
        boolean stamps = IntStream.range(0, table.names().size())
                .anyMatch(column -> STAMP.matcher(table.cell(0, column)).find());
        long perRow = BYTES_PER_ROW + (long) BYTES_PER_VALUE * variables + (stamps ? BYTES_PER_STAMP : 0);
        long needed = PROGRAM + (long) (COLLECTOR_SLACK * (double) (table.bytes() + perRow * table.rows()));
        if (needed > heap) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "reading the %,d rows of %s needs a heap of about %,d MB, and Java has %,d MB. Raise the heap with"
                            + " DSEMBENCH_JAVA_OPTIONS=-Xmx%dm, or remove rows and columns that you do not need.",
                    table.rows(),
                    table.file(),
                    needed / MEGABYTE,
                    heap / MEGABYTE,
                    needed / MEGABYTE * 12 / 10));
        }
    }
}
