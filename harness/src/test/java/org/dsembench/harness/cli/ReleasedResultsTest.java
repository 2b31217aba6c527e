package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.OutputFolder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Version 0.1.0 wrote the folders under {@code released}: a study, less most of its figures and tables; the same study
 * packed; and a fit. Every later version must open and extend them, so never make them again.
 */
@EnabledOnOs({OS.LINUX, OS.MAC})
class ReleasedResultsTest {
    private static final Path STORED = Path.of("src/test/resources/released");
    private static final List<String> SHORT = List.of("--chains", "1", "--warmup", "20", "--draws", "4");

    @TempDir
    Path home;

    @BeforeEach
    void copyTheStoredResults() throws IOException {
        for (String name : OutputFolder.namesIn(STORED)) {
            Files.createDirectories(home.resolve(name).getParent());
            Files.copy(STORED.resolve(name), home.resolve(name));
        }
    }

    private Result call(Object... words) {
        return Result.of(Stream.concat(Stream.of(words), SHORT.stream()).toArray());
    }

    private Result run(String folder, int replicates) {
        return call(
                "run",
                home.resolve("mean.yaml"),
                "--program",
                home.resolve("echo.yaml"),
                "--sampler",
                "echo,gibbs",
                "--replicates",
                replicates,
                "--out",
                home.resolve(folder));
    }

    private List<String> keptAside() {
        return OutputFolder.namesIn(home).stream()
                .filter(name -> name.contains(".bak"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"study", "packed"})
    void aStudyIsExtendedAndItsReportReplaced(String folder) throws IOException {
        run(folder, 2).expect(0, "2 runs to do", "2 stored already");

        List<String> rows = Files.readAllLines(home.resolve(folder).resolve("runs.csv"));
        assertEquals(1 + 4, rows.size());
        for (String stored : Files.readAllLines(STORED.resolve("study/runs.csv"))) {
            // The release wrote 0 for the evaluations of a program that does not count them,
            // and called a run converged whose ESS is undefined.
            String expected =
                    stored.replace(",0.125,0,", ",0.125,NA,").replaceFirst("(,NA,NA,[^,]+,0,0,0,)true", "$1false");
            assertTrue(rows.stream().anyMatch(row -> row.startsWith(expected)), stored);
        }
        // Format 1 has no list of a report's files, so they are renamed and not overwritten.
        assertEquals(folder.equals("study"), keptAside().contains("study/runs.csv.bak"));

        Files.writeString(home.resolve("helper.py"), "STEP = 2\n");
        run(folder, 3).expect(2, "the code of echo", "has changed");
    }

    @Test
    void aFitIsReportedAndThenReplaced() throws IOException {
        Path fit = home.resolve("fit");
        Result.of("status", fit, "--verify").expect(0, "1 planned, 1 done");
        Result.of("report", fit).expect(0, "This folder holds a fit");

        call("fit", home.resolve("mean.yaml"), home.resolve("data.csv"), "--sampler", "nuts-kalman", "--out", fit)
                .expect(0);

        assertTrue(Files.readString(fit.resolve("runs.csv")).contains(",nuts-kalman,ok,"));
        assertFalse(Files.exists(fit.resolve("runs/mean/N=3,T=6/gibbs")));
        assertEquals(List.of(), keptAside());
    }

    @Test
    void aFitGrowsIntoAStudyAndKeepsItsEstimates() throws IOException {
        Path fit = home.resolve("fit");
        Path other = Files.copy(home.resolve("mean.yaml"), home.resolve("other.yaml"));

        call("run", other, "--sampler", "gibbs", "--replicates", 1, "--out", fit)
                .expect(0, "1 run to do");

        assertEquals(1 + 2, Files.readAllLines(fit.resolve("runs.csv")).size());
        assertEquals(-1, Files.mismatch(STORED.resolve("fit/summary.csv"), fit.resolve("summary.csv")));
    }

    @Test
    void theSameDatasetIsSimulatedOverItsEarlierCopy() throws IOException {
        Result.of("simulate", home.resolve("mean.yaml"), "--out", home.resolve("data.csv"))
                .expect(0);

        assertEquals(-1, Files.mismatch(STORED.resolve("data.csv"), home.resolve("data.csv")));
        assertEquals(List.of(), keptAside());
    }
}
