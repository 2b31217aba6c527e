package org.dsembench.harness.study.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.cli.Result;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The folders under {@code format-2} are a study, the same study packed, and a fit, as commit dcdfac2 stored them, less
 * their figures and pages. The study has two fitted models, a derived quantity, a reference, a sweep with a stopping rule
 * and a replaced sampler. Every later version must open and extend them, so never make them again.
 */
class Format2Test {
    private static final Path STORED = Path.of("src/test/resources/format-2");
    private static final String RUN_COLUMNS = "sampler fitted replicate status chains draws wall_seconds cpu_seconds"
            + " evaluations warmup_seconds warmup_evaluations ess_bulk ess_tail rhat divergences tree_depth_hits ebfmi"
            + " data_checksum cpu jvm revision";
    private static final String PARAMETER_COLUMNS = "sampler fitted replicate variable truth mean sd median q2.5 q5 q95"
            + " q97.5 mcse_mean mcse_sd rhat ess_bulk ess_tail";

    @TempDir
    Path home;

    @BeforeEach
    void copyTheStoredResults() throws IOException {
        FileUtils.copyDirectory(STORED.toFile(), home.toFile());
    }

    @ParameterizedTest
    @ValueSource(strings = {"study", "packed"})
    void aStudyIsExtendedAndKeepsEveryStoredValue(String name) throws IOException {
        Path study = home.resolve(name);
        Result.of("status", study, "--verify").expect(0, "10 planned, 10 done");
        call("run", home.resolve("stress.yaml"), "--out", study).expect(2, "initial: zero\n  restart: initial\n");
        Files.writeString(home.resolve("stress.yaml"), "initial: zero\nrestart: initial\n", StandardOpenOption.APPEND);
        call("run", home.resolve("stress.yaml"), "--replicates", 2, "--out", study)
                .expect(0, "2 runs to do", "2 stored already");

        assertKept("runs.csv", RUN_COLUMNS, study);
        assertKept("parameters.csv", PARAMETER_COLUMNS, study);
        // Commit dcdfac2 simulates a second dataset with this checksum.
        assertTrue(
                rows(study.resolve("runs.csv"), "replicate data_checksum").contains(List.of("2", "3183a3fb9adaf01c")));

        Result.of("pack", study).expect(0);
        FileUtils.deleteDirectory(study.resolve("runs").toFile());
        Result.of("report", study).expect(0);
        assertKept("parameters.csv", PARAMETER_COLUMNS, study);
    }

    @Test
    void aRunThatWasMadeAgainIsNotMergedWithItsOldVersionInSilence() {
        Path study = home.resolve("study");
        Result.of("merge", home.resolve("packed"), study, "--out", home.resolve("both"))
                .expect(0, "both: 10");
        Result.of("run", study, "--sampler", "gibbs", "--replace", "gibbs", "--no-report")
                .expect(0, "2 runs to do");
        Result.of("merge", study, "--out", home.resolve("packed"))
                .expect(2, "different versions of the sampler's code");
    }

    @Test
    void aFitGivesItsDrawsAndGrowsIntoAStudy() throws IOException {
        Path fit = home.resolve("fit");
        Result.of("draws", fit, "--out", home.resolve("draws.csv")).expect(0, "2 chains, 20 draws");
        assertTrue(rows(home.resolve("draws.csv"), ".chain .iteration mu phi")
                .contains(List.of("1", "2", "2.5120685010634602", "0.29351320259515595")));

        call("run", home.resolve("stress.yaml"), "--replicates", 1, "--out", fit)
                .expect(0, "2 runs to do");
        assertTrue(rows(fit.resolve("runs.csv"), RUN_COLUMNS)
                .containsAll(rows(STORED.resolve("fit/runs.csv"), RUN_COLUMNS)));
        assertEquals(-1, Files.mismatch(STORED.resolve("fit/summary.csv"), fit.resolve("summary.csv")));
    }

    private static Result call(Object... words) {
        return Result.of(Stream.concat(
                        Stream.of(words), Stream.of("--sampler gibbs --chains 2 --warmup 40 --draws 40".split(" ")))
                .toArray());
    }

    private static void assertKept(String table, String columns, Path study) throws IOException {
        Set<List<String>> now = rows(study.resolve(table), columns);
        Set<List<String>> stored = rows(STORED.resolve("study").resolve(table), columns);
        assertTrue(stored.size() >= 6);
        assertEquals(
                List.of(), stored.stream().filter(row -> !now.contains(row)).toList());
    }

    private static Set<List<String>> rows(Path file, String columns) throws IOException {
        try (var reader = CsvReader.builder().ofNamedCsvRecord(file)) {
            return reader.stream()
                    .map(row -> Stream.of(columns.split(" ")).map(row::getField).toList())
                    .collect(Collectors.toSet());
        }
    }
}
