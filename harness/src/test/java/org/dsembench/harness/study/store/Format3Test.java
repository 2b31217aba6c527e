package org.dsembench.harness.study.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.study.Cell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The folder {@code format-3} is a packed study of that format. Never make it again. Format 3 stores records by the names of
 * their components, so these tests fail when one is renamed, removed or added. That needs a new format, with a reader for this
 * one.
 */
class Format3Test {
    private static final Path STORED = Path.of("src/test/resources/format-3");

    @Test
    void aRunsRecordIsWrittenAsItWasStored() throws IOException {
        Result.of("status", STORED, "--verify").expect(0, "2 planned, 2 done");
        for (Cell cell : Study.open(STORED).cells()) {
            try (ZipFile zip =
                    new ZipFile(new StudyPaths(STORED).summaries(cell.run(1)).toFile())) {
                byte[] stored = zip.getInputStream(zip.getEntry("1")).readAllBytes();
                RecordCodec.Fingerprinted decoded = RecordCodec.decode(stored);
                assertArrayEquals(stored, RecordCodec.encode(decoded.run(), decoded.fingerprint()));
            }
        }
    }

    /** A plan's name ends in the digest of its text. */
    @Test
    void aPlanIsWrittenAsItWasStored(@TempDir Path folder) {
        Path stored = new StudyPaths(STORED).planFiles().get(0);
        assertEquals(
                stored.getFileName(),
                PlanFile.write(folder, 1, PlanFile.read(stored).orElseThrow()).getFileName());
    }
}
