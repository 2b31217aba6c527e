package org.dsembench.harness.study.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on a real one-node Grid Engine, which {@code .ci/local-grid-engine} starts. It needs Debian and root. */
@Tag("external")
class GridEngineTest {
    private static final Path STATE =
            Path.of("/tmp/dsembench-grid-engine-" + ProcessHandle.current().pid());
    private static final String STUDY =
            Studies.TINY.replace("sampler: test-noise, draws: 60", "sampler: nuts-kalman, warmup: 50, draws: 60");

    @TempDir
    Path folder;

    private static Result shell(Object... words) {
        // Through env, so that the changed PATH is searched.
        return Child.start(Child.ROOT, Map.of("PATH", STATE + "/bin:" + System.getenv("PATH")), "env", List.of(words))
                .result();
    }

    @BeforeAll
    static void start() {
        shell(".ci/local-grid-engine", "start", STATE).expect(0);
    }

    @AfterAll
    static void stop() {
        shell(".ci/local-grid-engine", "stop", STATE).expect(0);
    }

    @Test
    void anArrayWithADeletedTaskGivesTheLocalResultsInASmallAddressSpace() throws IOException {
        Path out = folder.resolve("it's a $(true) study");
        List<Object> submit = List.of(
                Child.program(folder),
                "submit",
                Files.writeString(folder.resolve("tiny.yaml"), STUDY),
                List.of("--scheduler", "sge", "--runs-per-task", 3, "--time", "10m", "--directive=-l h_vmem=1G"),
                List.of("--setup", "ulimit -v", "--out", out));
        shell(submit, "--directive=-h").expect(0, "8 to submit");
        shell("bash", out.resolve("jobs/0001/submit.sh")).expect(0, "array-1.sh is job 1", "report.sh is job 2");
        shell(submit).expect(0, "8 still queued, 0 to submit");
        shell(Child.program(folder), "status", out).expect(0, "Grid Engine still has jobs of this study: 1, 2");

        shell("qdel", "1", "-t", "3").expect(0);
        shell(submit).expect(0, "6 still queued, 2 to submit", "submit.sh' 1:2");
        shell("bash", out.resolve("jobs/0002/submit.sh"), "1:2").expect(0);
        shell("qrls", "1", "2").expect(0);
        Child.await("the queue is empty", () -> shell("qstat").expect(0).out().isBlank());

        Studies.run(folder.resolve("local"), STUDY);
        assertEquals(Studies.results(folder.resolve("local")), Studies.results(out));
        assertEquals(1 + 8, Files.readAllLines(out.resolve("runs.csv")).size());
        assertTrue(Files.exists(out.resolve("report.html")));
        try (Stream<Path> logs = Files.list(out.resolve("jobs/0001/logs"))) {
            assertEquals(
                    "1048576",
                    Files.readAllLines(logs.findFirst().orElseThrow()).get(0));
        }
    }
}
