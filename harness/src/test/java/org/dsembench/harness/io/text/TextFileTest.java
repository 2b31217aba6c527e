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

class TextFileTest {
    private static final String TEXT = "id,température\nZoë €,1\n";

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void everyEncodingAndLineEndGivesTheSameText(String encoding, boolean mark) {
        for (String end : List.of("\n", "\r\n", "\r")) {
            byte[] bytes = ((mark ? "\uFEFF" : "") + TEXT.replace("\n", end)).getBytes(Charset.forName(encoding));
            assertEquals(TEXT, TextFile.decode("f", bytes).text());
        }
    }

    @Test
    void aFilePastedFromTwoEncodingsKeepsOneSpelling() {
        assertEquals(
                "Zoë\nZoë",
                TextFile.decode("f", "Zo\353\nZo\303\253".getBytes(ISO_8859_1)).text());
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
