package org.dsembench.harness.dataset.file;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowSourceTest {
    private static final int LIMIT = 100_000;

    @TempDir
    Path folder;

    private static void assertUnpacksPastTheLimit(Path file) {
        InputException e =
                assertThrows(InputException.class, () -> RowSource.open(file, LIMIT, DelimitedTable.Hints.expecting()));
        assertTrue(e.getMessage().contains("unpacks to more than the limit of 100,000 bytes"), e.getMessage());
    }

    @Test
    void aSmallArchiveThatUnpacksPastTheLimitIsRefused() throws IOException {
        Path file = folder.resolve("small.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(new byte[LIMIT + 1]);
        }
        assertUnpacksPastTheLimit(file);
    }

    @Test
    void soIsAWorkbookWhosePartsDoTogether() throws IOException {
        Path file = folder.resolve("small.xlsx");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
            for (String part : List.of("xl/workbook.xml", "xl/sharedStrings.xml")) {
                out.putNextEntry(new ZipEntry(part));
                out.write(new byte[LIMIT / 2 + 1]);
            }
        }
        assertUnpacksPastTheLimit(file);
    }
}
