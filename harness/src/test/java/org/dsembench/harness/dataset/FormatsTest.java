package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.options;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.dsembench.harness.dataset.Fixtures.written;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
    private static final Path CSV = file("formats/diary.csv");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"time sent; step 3h", "time date,clock; step 3h; night break", "time row-order; period date"})
    void oneTableGivesOneDatasetInEveryFormat(String time) throws IOException {
        Path packed = folder.resolve("diary.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(CSV, out);
        }
        String options = time + "; columns mood";
        LabelledData expected = read(ONE, CSV, options + "; missing -99");
        for (LabelledData actual : List.of(
                read(ONE, packed, options + "; missing -99"),
                read(ONE, file("formats/diary.xlsx"), options + "; missing -99"),
                read(ONE, file("formats/diary.sav"), options))) {
            assertEquals(expected.ids(), actual.ids());
            assertEquals(written(ONE, expected.data()), written(ONE, actual.data()));
        }
    }

    @Test
    void anSpssFileMayHaveAccentedNamesLongTextsAndARangeOfCodes() {
        assertEquals(
                "1 . 3 . 5", picture(read(ONE, file("formats/accents.sav"), "id none; time övning; columns stämning")));
    }

    @Test
    void anSpssHeaderNeedNotStateTheTablesSize() throws IOException {
        byte[] bytes = Files.readAllBytes(file("formats/accents.sav"));
        // The width of a row, and the number of rows.
        ByteBuffer.wrap(bytes).putInt(68, 0).putInt(80, -1);
        Path unsized = Files.write(folder.resolve("unsized.sav"), bytes);
        assertEquals("1 . 3 . 5", picture(read(ONE, unsized, "id none; time 1; columns 3")));
    }

    @Test
    void aSheetIsChosenByItsNameOrNumber() {
        Path book = file("formats/diary.xlsx");
        String options = "time sent; step 3h; columns mood; missing -99; sheet ";
        assertSays(read(ONE, book, options + "2").understood(), "sheet 'Diary'");
        InputException e = assertThrows(InputException.class, () -> read(ONE, book, options + "Data"));
        assertTrue(e.getMessage().endsWith("its sheets are 'Codebook', 'Diary'"), e.getMessage());
    }

    @ParameterizedTest
    @ValueSource(strings = {"diary.xlsx", "diary.sav"})
    void aFileThatIsCutShortIsRefused(String name) throws IOException {
        byte[] whole = Files.readAllBytes(file("formats/" + name));
        for (int length = 8; length < whole.length - 16; length += 8) {
            Path cut = Files.write(folder.resolve(name), Arrays.copyOf(whole, length));
            assertThrows(InputException.class, () -> options("").read(cut), length + " bytes");
        }
    }
}
