package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options with which one works on a sampler, and what a study says of the code that made it. */
class DevelopingTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out");
    }

    private Result run(String name, Object... more) throws IOException {
        Path descriptor = Files.writeString(folder.resolve(name + ".yaml"), Studies.TINY);
        return Result.of(Stream.concat(
                        Stream.of("run", descriptor, "--set", "N=20,T=4", "--no-report", "--out", out()),
                        Stream.of(more))
                .toArray());
    }

    private List<String> lengths() {
        return Studies.records(out()).stream()
                .map(run -> run.key().sampler() + " " + run.draws())
                .distinct()
                .toList();
    }

    @Test
    void aSweepRunsEachValueOnTheSameData() throws IOException {
        run("tiny", "--tune", "first.draws=10,20", "--tune", "second.draws=30", "--replicates", 1)
                .expect(0);
        assertEquals(List.of("first@draws=10 10", "first@draws=20 20", "second 30"), lengths());
        assertEquals(
                1,
                Studies.records(out()).stream()
                        .map(RunRecord::dataChecksum)
                        .distinct()
                        .count());
        assertFalse(Files.exists(out().resolve("report.html")));
    }

    @Test
    void aWrongTuningNamesWhatWasMeant() throws IOException {
        run("tiny", "--tune", "first.drows=10").expect(2, "'draws'");
        run("tiny", "--tune", "frist.draws=10").expect(2, "'first'");
        assertFalse(Files.exists(out()));
    }

    @Test
    void referencesJoinAFinishedStudyAsRunsWithStreamsOfTheirOwn() throws IOException {
        Object[] study = {
            "--sampler", "nuts-kalman", "--replicates", 1, "--draws", 250, "--tune", "nuts-kalman.adapt_delta=0.9"
        };
        run("tiny", study).expect(0);
        run("tiny", Stream.concat(Stream.of(study), Stream.of("--reference")).toArray())
                .expect(0, "2 runs to do", "1 stored already");
        Study stored = Study.open(out());
        Map<String, RunRecord> runs = Studies.records(out()).stream()
                .collect(Collectors.toMap(run -> run.key().sampler(), run -> run));
        assertTrue(runs.get("reference").health().essTail() >= 10_000);
        assertNotEquals(
                stored.draws(runs.get("nuts-kalman")).posterior().get("nu")[0][0],
                stored.draws(runs.get("confirmation")).posterior().get("nu")[0][0]);
    }

    @Test
    void onlyThePilotOptionMakesAPilot() throws IOException {
        run("my-pilot").expect(0);
        assertFalse(Study.open(out()).plans().get(0).pilot());
    }
}
