package org.dsembench.harness.io.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "=1+1;'=1+1",
                "@SUM(A1);'@SUM(A1)",
                "-2+3;'-2+3",
                "+cmd;'+cmd",
                "-12.5;-12.5",
                "phi[1,2];phi[1,2]",
                "say \"so\";say \"so\"",
                "../$(x) 5%;../$(x) 5%"
            },
            quoteCharacter = '`')
    void csvGivesTextBackButNeverAFormula(String text, String expected) throws IOException {
        assertEquals(List.of(List.of(expected), List.of(expected)), roundTrip(new Table(text).add(text)));
    }

    @Test
    void csvKeepsLineBreaksAndEveryDigit() throws IOException {
        Table table = new Table("a", "b", "c", "d", "e")
                .add("two\nlines", -1 / 3e9, Double.NaN, Double.NEGATIVE_INFINITY, 40000L);
        List<String> row = roundTrip(table).get(1);
        assertEquals(-1 / 3e9, Double.parseDouble(row.get(1)));
        assertEquals(
                List.of("two\nlines", "NA", "-Inf", "40000"), List.of(row.get(0), row.get(2), row.get(3), row.get(4)));
    }

    @Test
    void markupInTextIsEscapedInEachFormat() {
        assertEquals("&lt;script&gt;&quot;&#39;&amp;\uFFFD", Escape.html("<script>\"'&\0"));
        assertEquals("a\\|b \\[x\\](y) &lt;b&gt; \\*\\_z tau_nu", Escape.markdown("a|b\n[x](y) <b> *_z tau_nu"));
        assertEquals(
                "{[}1] \\textbackslash{}input\\{x\\} 5\\% \\$ \\& \\# a\\_b \\textasciicircum{}",
                Escape.latex("[1] \\input{x} 5%\r\n$ & # a_b ^"));
        assertEquals("\uFFFD[31m", Escape.line("\033[31m"));
    }

    @Test
    void numbersAreAlignedRightAndTextLeft() {
        Table table = new Table("name", "n").add("a", 1234.5678).add("b_c", 0.012345);
        assertEquals("name       n\na      1,235\nb_c   0.0123\n", table.toText());
        assertEquals(
                "| name |      n |\n| ---- | -----: |\n| a    |  1,235 |\n| b_c  | 0.0123 |\n", table.toMarkdown());
        assertTrue(table.toLatex().startsWith("\\begin{tabular}{lr}"));
    }

    @ParameterizedTest
    @CsvSource({"0.5,0.500", "9.996,10.0", "99.96,100", "-12.34,-12.3", "0,0", "1e-7,1.00e-07"})
    void roundingKeepsThreeDigits(double value, String expected) {
        assertEquals(expected, Numbers.rounded(value));
    }

    @Test
    void failedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), "old");
        assertThrows(
                UncheckedIOException.class,
                () -> AtomicFile.write(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }));
        assertEquals("old", Files.readString(file));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(file), files.toList());
        }
    }

    private List<List<String>> roundTrip(Table table) throws IOException {
        Path file = folder.resolve("table.csv");
        table.writeCsv(file);
        try (var reader = CsvReader.builder().ofCsvRecord(file)) {
            return reader.stream().map(row -> row.getFields()).toList();
        }
    }
}
