package org.dsembench.harness.cli.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Main;
import org.dsembench.harness.report.page.SummaryTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnoseCommandTest {
    /** Shared with the library's own test of the diagnostics. */
    private static final Path REFERENCE = Path.of("../samplers/src/test/resources/diagnostics");

    @TempDir
    Path folder;

    private final StringWriter log = new StringWriter();

    @ParameterizedTest
    @ValueSource(strings = {"four-chains", "odd-length"})
    void summaryEqualsPosterior(String name) throws IOException {
        List<String> actual = summary(REFERENCE.resolve(name + "-draws.csv"));
        List<String> expected = Files.readAllLines(REFERENCE.resolve(name + "-expected.csv"));
        assertEquals(expected.size(), actual.size());
        for (int row = 0; row < expected.size(); row++) {
            String[] want = expected.get(row).split(",", -1);
            String[] got = actual.get(row).split(",", -1);
            assertEquals(1 + SummaryTable.STATISTICS.size(), got.length);
            for (int column = 0; column < want.length; column++) {
                if (row == 0 || column == 0 || want[column].equals("NA")) {
                    assertEquals(want[column], got[column]);
                } else {
                    assertEquals(Double.parseDouble(want[column]), Double.parseDouble(got[column]), 1e-8);
                }
            }
        }
        assertTrue(log.toString().contains("unreliable, for sticky"), log.toString());
    }

    @Test
    void shuffledSpreadsheetExportGivesTheCleanSummary() throws IOException {
        Path clean = REFERENCE.resolve("odd-length-draws.csv");
        List<String> lines = new ArrayList<>(Files.readAllLines(clean));
        Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
        String text = "My draws\r\n\r\n"
                + String.join("\r\n", lines).replace(',', ';').replace('.', ',').replace("chain;draw", "Chain;DRAW");
        Path saved = Files.writeString(folder.resolve("saved.csv"), text, StandardCharsets.UTF_16);
        assertEquals(summary(clean), summary(saved));
    }

    @Test
    void posteriorsOwnColumnsAndRowNamesAreNoVariables() throws IOException {
        Path file = write(
                "r.csv",
                "\"\",\"b[1,2]\",\".chain\",\".iteration\",\".draw\"\n\"1\",1,1,1,1\n\"2\",2,1,2,2\n\"3\",3,2,1,3\n\"4\",6,2,2,4\n");
        List<String> summary = summary(file);
        assertEquals(2, summary.size());
        assertTrue(summary.get(1).startsWith("\"b[1,2]\",3,"), summary.get(1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Adaptation terminated\n# Step size = 0.4\n# Diagonal elements of inverse mass matrix:\n# 1, 2, 3, 4, 5\n",
                ""
            })
    void stanFilesLoseTheirWarmupAndSamplerColumns(String adaptation) throws IOException {
        String head =
                "# model = m\n#     num_warmup = 4\n#     save_warmup = true\n#     thin = 2\n#       max_depth = 5 (Default)\n"
                        + "lp__,accept_stat__,treedepth__,divergent__,phi.1.2\n-9,1,5,1,100\n-9,1,5,1,100\n"
                        + adaptation;
        String tail = "# \n#  Elapsed Time: 0.1 seconds (Warm-up)\n#                0.2 seconds (Sampling)\n";
        List<String> summary = summary(
                write("1.csv", head + "-1,1,5,0,1\n-2,1,2,1,2\n" + tail),
                write("2.csv", head + "-3,1,5,0,4\n-4,1,2,0,9\n" + tail));
        assertEquals(3, summary.size());
        assertTrue(
                summary.get(1).startsWith("lp__,-2.5,") && summary.get(2).startsWith("\"phi[1,2]\",4,"),
                summary.toString());
        assertTrue(log.toString().contains("1 of the draws diverged")
                && log.toString().contains("2 of the draws reached"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "chain,draw,x/1,1,0/1,2,1/2,1,3|has 1 draws, but chain 1",
                "chain,draw,x/1,1,0/1,1,1|line 3: '1' in column 'draw' repeats line 2",
                "chain,draw,x/1,1,0/1,2,abc|line 3: 'abc' in column 'x' is not a number",
                "chain,draw,x/1,1,0/,2,1|line 3: '' in column 'chain' is missing",
                "chain,draw,x,x/1,1,0,0|two columns named 'x'",
                "chian,draw,x/1,1,0/1,2,1|has no column 'chain'",
                "chain,draw/1,1/1,2|has no variables"
            })
    void badDrawsAreRefusedAndNothingIsWritten(String lines, String message) throws IOException {
        assertEquals(2, diagnose(folder.resolve("summary.csv"), write("bad.csv", lines.replace('/', '\n'))));
        assertTrue(log.toString().contains("bad.csv") && log.toString().contains(message), log.toString());
        assertFalse(Files.exists(folder.resolve("summary.csv")));
    }

    @Test
    void columnOfLabelsIsSkippedAloud() throws IOException {
        List<String> summary = summary(write("draws.csv", "chain,draw,model,x\n1,1,full,0\n1,2,,1\n"));
        assertEquals(2, summary.size());
        assertTrue(summary.get(1).startsWith("x,0.5,") && log.toString().contains("Skipped the column 'model'"));
    }

    @Test
    void filesWithOtherVariablesAreRefused() throws IOException {
        assertEquals(
                2,
                diagnose(
                        folder.resolve("summary.csv"),
                        write("1.csv", "lp__,a\n1,2\n"),
                        write("2.csv", "lp__,b\n1,2\n")));
        assertTrue(log.toString().contains("2.csv has the variable 'b'"), log.toString());
    }

    @Test
    void drawsAreNeverOverwritten() throws IOException {
        Path file = write("draws.csv", "chain,draw,x\n1,1,0\n1,2,1\n");
        assertEquals(2, diagnose(file, file));
        assertEquals("chain,draw,x\n1,1,0\n1,2,1\n", Files.readString(file));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private List<String> summary(Path... files) throws IOException {
        Path out = folder.resolve("new folder/summary.csv");
        assertEquals(0, diagnose(out, files), log.toString());
        return Files.readAllLines(out);
    }

    private int diagnose(Path out, Path... files) {
        String[] arguments = Stream.concat(
                        Stream.of("diagnose", "--out", out.toString()),
                        Arrays.stream(files).map(Path::toString))
                .toArray(String[]::new);
        return Main.execute(new PrintWriter(new StringWriter()), new PrintWriter(log), arguments);
    }
}
