package org.dsembench.harness.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "id,température\nZoë €,1\n";

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
    void everyEncodingAndLineEndGivesTheSameText(String encoding, boolean mark) {
        for (String end : List.of("\n", "\r\n", "\r")) {
            byte[] bytes = ((mark ? "\uFEFF" : "") + TEXT.replace("\n", end)).getBytes(Charset.forName(encoding));
            assertEquals(TEXT, TextFile.decode("f", bytes).text());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252"})
    void oneLetterOutsideAsciiIsReadWhereverItStands(String encoding) {
        String numbers = "17,2,0.125\n".repeat(3000);
        for (char letter = '\u00a0'; letter <= 'ÿ'; letter++) {
            for (String form : List.of("%s", "a%sb\n", "%s\n" + numbers, numbers + "%s,1,2\n", numbers + "%s")) {
                String text = form.formatted(letter);
                byte[] bytes = text.getBytes(Charset.forName(encoding));
                assertEquals(text, TextFile.decode("f", bytes).text());
            }
        }
    }

    @Test
    void anEmptyFileIsAnEmptyText() {
        assertEquals("", TextFile.decode("f", new byte[0]).text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void utf16WithoutAByteOrderMarkIsRefusedWithTheRemedy(String encoding) {
        byte[] bytes = TEXT.getBytes(Charset.forName(encoding));
        InputException e = assertThrows(InputException.class, () -> TextFile.decode("f", bytes));
        assertTrue(e.getMessage().endsWith("UTF-16 without a byte-order mark. Save it as UTF-8."), e.getMessage());
    }

    @Test
    void aWorkbookIsNamedAsOne() {
        InputException e =
                assertThrows(InputException.class, () -> TextFile.decode("f", "PK\003\004xl".getBytes(ISO_8859_1)));
        assertTrue(e.getMessage().contains("spreadsheet"), e.getMessage());
    }

    @Test
    void aFileOverTheLimitIsRefusedWithItsSize(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("f"), "x".repeat(11));
        assertEquals(11, TextFile.read(file, 11).text().length());
        InputException e = assertThrows(InputException.class, () -> TextFile.read(file, 10));
        assertTrue(e.getMessage().endsWith("has 11 bytes; the limit is 10"), e.getMessage());
    }
}
