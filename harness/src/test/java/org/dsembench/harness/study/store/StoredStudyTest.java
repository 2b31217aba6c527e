package org.dsembench.harness.study.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Version 0.1.0 stored this study, in format 1. Every later version must open it, so never make it again. */
class StoredStudyTest {
    private static final Path STORED = Path.of("src/test/resources/stored-study");

    @Test
    void itsRunsAndDrawsRead() {
        Study study = Study.open(STORED);
        List<Cell> cells = study.plans().get(0).cells();
        List<RunRecord> runs = cells.stream().flatMap(study::records).toList();
        assertEquals(
                List.of(Status.OK, Status.TIMEOUT, Status.OK, Status.TIMEOUT, Status.OK, Status.TIMEOUT),
                runs.stream().map(RunRecord::status).toList());
        // As xarray reads them from the same files.
        assertArrayEquals(
                new double[] {-0.3135022698213372, -0.6285332877004395, 0.18969000139004294},
                Stream.of(0, 2, 4)
                        .mapToDouble(i -> study.draws(runs.get(i)).posterior().get("phi[1,2]")[1][3])
                        .toArray());
        assertArrayEquals(
                new double[] {30.82847500293845, 3.592120803977914, 2.9212823003288633},
                Stream.of(0, 2, 4)
                        .mapToDouble(i -> runs.get(i).health().essBulk())
                        .toArray());
    }

    @Test
    void itsStatusAndReportCanBeMade(@TempDir Path folder) throws IOException {
        Result.of("status", STORED, "--verify").expect(0, "9 planned, 3 done, 0 failed, 3 timed out, 3 missing");
        Result.of("merge", STORED, "--out", folder).expect(0, "nuts-kalman");
        assertEquals(1 + 6, Files.readAllLines(folder.resolve("runs.csv")).size());
    }
}
