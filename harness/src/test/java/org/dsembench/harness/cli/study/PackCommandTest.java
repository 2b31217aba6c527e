package org.dsembench.harness.cli.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.report.page.RunTables;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackCommandTest {
    @TempDir
    Path folder;

    private Path study;
    private Path descriptor;
    private List<RunRecord> made;

    @BeforeEach
    void packAStudyAndTakeAwayItsRunFiles() throws IOException {
        study = folder.resolve("study");
        descriptor = Files.writeString(folder.resolve("tiny.yaml"), Studies.TINY);
        Studies.run(study, Studies.TINY);
        made = records(study);
        RunTables.write(ExperimentRuns.read(Study.open(study), ReportSettings.DEFAULT), study);
        Result.of("pack", study).expect(0, "summaries: 8");
        Files.move(study.resolve("runs"), folder.resolve("runs"));
    }

    private static List<RunRecord> records(Path folder) {
        Study study = Study.open(folder);
        return study.plans().get(0).cells().stream().flatMap(study::records).toList();
    }

    private static List<Path> files(Path folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    private static Map<Path, ByteBuffer> contents(Path folder) throws IOException {
        Map<Path, ByteBuffer> contents = new HashMap<>();
        for (Path file : files(folder, "")) {
            if (Files.isRegularFile(file)) {
                contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    @Test
    void theTablesAreRebuiltUnchangedAndPackingAgainGivesTheSameBytes() throws IOException {
        Map<Path, ByteBuffer> before = contents(study);
        RunTables.write(ExperimentRuns.read(Study.open(study), ReportSettings.DEFAULT), study);
        Result.of("pack", study).expect(0, "summaries: 8");
        assertEquals(before, contents(study));
        assertEquals(made, records(study));
        Result.of("status", study, "--verify").expect(0, "8 planned, 8 done");
    }

    @Test
    void extendingMakesOnlyTheNewRuns() throws IOException {
        Result.of("run", descriptor, "--replicates", 3, "--out", study).expect(0, "4 runs to do");
        assertEquals(4, files(study, ".h5").size());
        Result.of("pack", study).expect(0, "summaries: 12");
        assertTrue(records(study).containsAll(made));
    }

    @Test
    void aMergeTakesSummariesAndLaterTheirDraws() throws IOException {
        Path joined = folder.resolve("joined");
        Result.of("merge", study, "--out", joined).expect(0, "joined: 8");
        assertEquals(made, records(joined));
        assertThrows(InputException.class, () -> Study.open(joined).draws(made.get(0)));

        Files.move(folder.resolve("runs"), study.resolve("runs"));
        Result.of("merge", study, "--out", joined).expect(0, "joined: 8");
        assertFalse(Study.open(joined).draws(made.get(0)).posterior().isEmpty());
    }

    @Test
    void aDamagedFileOfSummariesIsNamedAndNothingIsOverwritten() throws IOException {
        List<Path> packs = files(study, ".zip");
        Path file = packs.get(0);
        byte[] sound = Files.readAllBytes(file);
        byte[] changed = sound.clone();
        changed[100] ^= 1;
        for (byte[] bytes : List.of(changed, Arrays.copyOf(sound, sound.length / 2), new byte[0])) {
            Files.write(file, bytes);
            Map<Path, String> before = Studies.snapshot(study);
            Result.of("report", study).expect(2, file.toString(), "Restore it");
            assertEquals(before, Studies.snapshot(study));
        }
        Files.copy(packs.get(1), file, StandardCopyOption.REPLACE_EXISTING);
        Result.of("status", study).expect(2, file.toString(), "another run");
    }

    @Test
    void aMergeThatMeetsDamagedSummariesWritesNothing() throws IOException {
        Path whole = folder.resolve("whole");
        Studies.run(whole, Studies.TINY);
        Path file = files(study, ".zip").get(3);
        byte[] changed = Files.readAllBytes(file);
        changed[100] ^= 1;
        Files.write(file, changed);
        Map<Path, String> before = Studies.snapshot(study);

        Result.of("merge", whole, study, "--out", folder.resolve("joined")).expect(2, file.toString());
        Result.of("merge", whole, "--out", study).expect(2, file.toString());

        assertFalse(Files.exists(folder.resolve("joined")));
        assertEquals(before, Studies.snapshot(study));
    }
}
