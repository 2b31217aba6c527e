package org.dsembench.harness.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ForeignFilesTest {
    private static final String MINE = "id,time,y1\n1,1,3\n";

    @TempDir
    Path home;

    private Path tiny;
    private Path out;

    @BeforeEach
    void writeADescriptor() throws IOException {
        tiny = Files.writeString(home.resolve("tiny.yaml"), Studies.TINY);
        out = Files.createDirectory(home.resolve("out"));
    }

    private Path plant(String name) throws IOException {
        Files.createDirectories(out.resolve(name).getParent());
        return Files.writeString(out.resolve(name), MINE);
    }

    private List<String> keptAside() {
        return OutputFolder.namesIn(out).stream()
                .filter(name -> name.contains(".bak"))
                .toList();
    }

    private void assertKept(String... names) throws IOException {
        assertEquals(List.of(names), keptAside());
        for (String name : names) {
            assertEquals(MINE, Files.readString(out.resolve(name)));
        }
    }

    @Test
    void simulateKeepsAUsersDataSaysWhereAndReplacesItsOwn() throws IOException {
        Path file = plant("data.csv");
        PrintStream err = System.err;
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        try {
            System.setErr(new PrintStream(said, true, UTF_8));
            Result.of("simulate", tiny, "--out", file).expect(0);
        } finally {
            System.setErr(err);
        }
        assertTrue(said.toString(UTF_8).contains("It is now " + file + ".bak."), said.toString(UTF_8));

        String first = Files.readString(file);
        Result.of("simulate", tiny, "--seed", 2, "--out", file).expect(0);
        assertNotEquals(first, Files.readString(file));
        assertKept("data.csv.bak");

        Result.of("simulate", tiny, "--out", plant("data.csv")).expect(0);
        Result.of("simulate", tiny, "--out", plant("data.csv"), "--force").expect(0);
        assertEquals(first, Files.readString(file));
        assertKept("data.csv.bak", "data.csv.bak2");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aLinkIsFollowedAndItsTargetKept() throws IOException {
        Path link = Files.createSymbolicLink(home.resolve("link.csv"), plant("a b%.csv"));

        Result.of("simulate", tiny, "--out", link).expect(0);
        Result.of("simulate", tiny, "--seed", 2, "--out", link).expect(0);

        assertTrue(Files.isSymbolicLink(link));
        assertKept("a b%.csv.bak");
    }

    @Test
    void diagnoseKeepsAUsersFileAndAnotherCommandsButNotAnEarlierSummary() throws IOException {
        Path draws = Files.writeString(home.resolve("draws.csv"), "chain,draw,a\n1,1,1\n1,2,3\n1,3,2\n1,4,5\n");

        Result.of("diagnose", draws, "--out", plant("summary.csv")).expect(0);
        Result.of("diagnose", draws, "--out", out.resolve("summary.csv")).expect(0);
        assertKept("summary.csv.bak");

        Result.of("simulate", tiny, "--out", out.resolve("data.csv")).expect(0);
        Result.of("diagnose", draws, "--out", out.resolve("data.csv")).expect(0);
        assertEquals(List.of("data.csv.bak", "summary.csv.bak"), keptAside());
    }

    @Test
    void drawsKeepsAUsersFileAndReplacesItsOwn() throws IOException {
        Path study = home.resolve("study");
        Result.of("run", tiny, "--sampler", "first", "--set", "N=3,T=4", "--no-report", "--out", study)
                .expect(0);
        Path file = plant("draws.csv");

        Result.of("draws", study, "--out", file).expect(0);
        Result.of("draws", study, "--replicate", 2, "--out", file).expect(0);
        Result.of("draws", study, "--out", plant("draws.csv"), "--force").expect(0);

        assertTrue(Files.readString(file).startsWith(".chain"));
        assertKept("draws.csv.bak");
    }

    @Test
    void aStudysReportKeepsForeignAndEditedFiles() throws IOException {
        plant("runs.csv");
        plant("report.html");
        plant("figures");

        Result.of("run", tiny, "--replicates", 1, "--out", out).expect(0);
        assertKept("figures.bak", "report.html.bak", "runs.csv.bak");

        plant("parameters.csv");
        Result.of("run", tiny, "--out", out).expect(0);
        assertKept("figures.bak", "parameters.csv.bak", "report.html.bak", "runs.csv.bak");
    }

    @Test
    void aFitKeepsAUsersTable() throws IOException {
        Path data = home.resolve("data.csv");
        Result.of("simulate", tiny, "--out", data).expect(0);
        plant("tables/summary.tex");

        Result.of("fit", tiny, data, "--sampler", "first", "--out", out).expect(0);
        assertKept("tables/summary.tex.bak");

        plant("summary.csv");
        Result.of("fit", tiny, data, "--sampler", "second", "--out", out).expect(0);
        assertKept("summary.csv.bak", "tables/summary.tex.bak");
    }

    @Test
    void staleFilesGoUnlessTheyWereChanged() throws IOException {
        OutputFolder folder = new OutputFolder(out, "report", false);
        folder.add(draft ->
                Stream.of("a/stale", "b/edited").forEach(name -> AtomicFile.write(draft.resolve(name), "old")));
        plant("b/edited");

        folder.renew(draft -> "nothing");

        assertEquals(List.of(".dsembench-files", "b/edited"), OutputFolder.namesIn(out));
        assertFalse(Files.exists(out.resolve("a")));
    }

    @Test
    void aWriterThatFailsMovesNothing() throws IOException {
        Path file = plant("data.csv");

        assertThrows(
                IllegalStateException.class,
                () -> OutputFolder.writeFile(file, "simulate", false, draft -> {
                    AtomicFile.write(draft, "half");
                    throw new IllegalStateException();
                }));

        assertEquals(List.of("data.csv"), OutputFolder.namesIn(out));
        assertEquals(MINE, Files.readString(file));
    }
}
