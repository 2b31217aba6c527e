package org.dsembench.harness.io.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.Escape;
import org.jspecify.annotations.Nullable;

/** A CSV file that is written row by row, for tables too long to hold in memory. */
public final class Csv {
    private final CsvWriter writer;

    private Csv(CsvWriter writer) {
        this.writer = writer;
    }

    /** Writes the header and the rows that {@code body} adds, as UTF-8 and atomically. */
    public static void write(Path file, List<String> header, Consumer<Csv> body) {
        AtomicFile.write(file, out -> {
            try (CsvWriter writer =
                    CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
                Csv csv = new Csv(writer);
                csv.add(header);
                body.accept(csv);
            }
        });
    }

    /** Adds a row, as {@link Table#add} does. */
    public void add(@Nullable Object... values) {
        writer.writeRecord(Table.cells(values).stream()
                .map(cell -> cell.numeric() ? cell.exact() : Escape.spreadsheet(cell.exact()))
                .toList());
    }
}
