package org.dsembench.harness.study.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs on a real one-node Slurm, which {@code .ci/local-slurm} starts. It needs Debian and root. */
@Tag("external")
class SlurmTest {
    private static final Path STATE =
            Path.of("/tmp/dsembench-slurm-" + ProcessHandle.current().pid());
    private static final Map<String, String> ENVIRONMENT = Map.of(
            "LOCAL_SLURM_DIR",
            STATE.toString(),
            "LOCAL_SLURM_MAX_ARRAY_SIZE",
            "3",
            "SLURM_CONF",
            STATE + "/slurm.conf",
            "PATH",
            STATE + "/bin:" + System.getenv("PATH"));

    /** The pause keeps a task alive for long enough to be requeued. */
    private static final String STUDY = Studies.TINY
            .replace("draws: 40", "pause_ms: 1500")
            .replace("sampler: test-noise, draws: 60", "sampler: nuts-kalman, warmup: 50, draws: 60");

    @TempDir
    Path folder;

    private static Result shell(Object... words) {
        // Through env, so that the changed PATH is searched.
        return Child.start(Child.ROOT, ENVIRONMENT, "env", List.of(words)).result();
    }

    /** Each task that Slurm holds, as its id and state. */
    private static List<String> queue() {
        return shell("squeue", "--noheader", "--array", "--sort=i", "--format=%i %T")
                .expect(0)
                .out()
                .lines()
                .toList();
    }

    @BeforeAll
    static void start() {
        shell(".ci/local-slurm", "start").expect(0);
    }

    @AfterAll
    static void stop() {
        shell(".ci/local-slurm", "stop").expect(0);
    }

    @Test
    void aSplitArrayWithACancelledAndARequeuedTaskGivesTheLocalResults() throws IOException {
        Path descriptor = Files.writeString(folder.resolve("tiny.yaml"), STUDY);
        Path out = folder.resolve("it's \"100%j\" $(true) \\s\n#SBATCH --partition=none");
        List<Object> submit = List.of(
                Child.program(folder),
                "submit",
                descriptor,
                "--scheduler",
                "slurm",
                "--runs-per-task",
                1,
                "--throttle",
                2,
                "--time",
                "10m",
                "--partition",
                "local",
                "--out",
                out);

        shell(submit).expect(0, "8 to submit", "array-3.sh is job", "report.sh is job");
        Child.await("a task runs", () -> queue().stream().anyMatch(line -> line.endsWith("_0 RUNNING")));
        List<String> tasks = queue().stream().filter(line -> line.contains("_")).toList();
        shell(
                        "scontrol",
                        "requeue",
                        tasks.stream()
                                .filter(line -> line.endsWith("_0 RUNNING"))
                                .findFirst()
                                .orElseThrow()
                                .split(" ", 2)[0])
                .expect(0);
        shell("scancel", tasks.get(tasks.size() - 1).split(" ", 2)[0]).expect(0);
        Child.await(
                "the requeued task has stopped", () -> queue().stream().noneMatch(line -> line.endsWith("COMPLETING")));

        shell(submit).expect(0, " 1 to submit");
        shell(submit).expect(0, " 0 to submit");
        Files.writeString(descriptor, "edited after the submission");
        Files.delete(folder.resolve("test.jar"));
        Child.await("the queue is empty", () -> queue().isEmpty());

        Studies.run(folder.resolve("local"), STUDY.replace("1500", "0"));
        assertEquals(Studies.results(folder.resolve("local")), Studies.results(out));
        assertEquals(
                8,
                Files.readAllLines(out.resolve("runs.csv")).stream()
                        .filter(row -> row.contains(",ok,"))
                        .count());
        assertTrue(Files.exists(out.resolve("report.html")));
        // Seven tasks and the report.
        assertEquals(8, Studies.snapshot(out.resolve("jobs/0001/logs")).size());
    }

    @Test
    void aRejectionShowsSlurmsWordsAndADryRunsScriptsCanBeSentByHand() throws IOException {
        List<Object> submit = List.of(
                Child.program(folder),
                "submit",
                Files.writeString(folder.resolve("tiny.yaml"), Studies.TINY),
                "--out",
                folder.resolve("out"));
        shell(submit, "--partition", "absent").expect(1, "Invalid partition name specified");
        shell(submit, "--dry-run").expect(0, "8 to submit", "Tasks: 1,", "Nothing was submitted");
        assertEquals(List.of(), queue());
        shell("bash", folder.resolve("out/jobs/0002/submit.sh")).expect(0);
        Child.await("the queue is empty", () -> queue().isEmpty());
        assertEquals(1 + 8, Files.readAllLines(folder.resolve("out/runs.csv")).size());
    }

    /** A submission of eight tasks that stay in the queue. */
    private List<Object> held(Object... options) throws IOException {
        return List.of(
                Child.program(folder),
                "submit",
                Files.writeString(folder.resolve("tiny.yaml"), Studies.TINY),
                "--runs-per-task",
                1,
                "--directive=--hold",
                "--out",
                folder.resolve("out"),
                List.of(options));
    }

    private static Set<String> shown(String format) {
        return Set.copyOf(shell("squeue", "--noheader", "--format=" + format)
                .expect(0)
                .out()
                .lines()
                .toList());
    }

    @AfterEach
    void emptyTheQueue() {
        shell("scancel", "--partition=local").expect(0);
        Child.await("the queue is empty", () -> queue().isEmpty());
    }

    @Test
    void aReplacementWaitsForTheOldTasksAndIsNotRepeatedOnItsOwn() throws IOException {
        Path out = folder.resolve("out");
        List<Object> replace = held("--sampler", "first", "--replace", "first", "--tune", "first.draws=10");
        shell(held("--sampler", "first")).expect(0, "4 to submit");
        shell(replace).expect(2, "Slurm still has jobs that make runs of this sampler");
        emptyTheQueue();
        Studies.run(out, Studies.TINY);

        shell(replace, "--dry-run").expect(0, "will set aside: 4");
        assertEquals(8, Studies.records(out).size());
        shell("bash", out.resolve("jobs/0002/submit.sh")).expect(0, "report.sh is job");

        assertEquals(4, Studies.records(out).size());
        shell(replace).expect(0, "4 still queued, 0 to submit", "has already been replaced");
    }

    @Test
    void optionsBeatTheEnvironmentAndAskForPhysicalCores() throws IOException {
        List<String> environment = List.of(
                "SBATCH_ACCOUNT=root",
                "SBATCH_TIMELIMIT=7",
                "SBATCH_PARTITION=absent",
                "SBATCH_MEM_PER_NODE=9G",
                "SBATCH_HINT=multithread",
                "SBATCH_JOB_NAME=mine",
                "SBATCH_WAIT=1");
        shell(
                        environment,
                        held(
                                "--account",
                                "project",
                                "--time",
                                "1-12",
                                "--partition",
                                "local",
                                "--mem-per-cpu",
                                "700M",
                                "--threads",
                                2))
                .expect(0);
        // The last figure is the threads per core.
        assertEquals(Set.of("project 1-12:00:00 700M 1", "project 30:00 1.50G 1"), shown("%a %l %m %J"));
    }

    @Test
    void whatNoOptionStatesIsTakenFromTheEnvironmentAndSaid() throws IOException {
        shell("SBATCH_TIMELIMIT=90:00", "SBATCH_MEM_PER_CPU=2G", "SBATCH_ACCOUNT=project", held())
                .expect(0, "2048 MB and 01:30:00", "act on SBATCH_ACCOUNT");
        assertEquals(Set.of("project 1:30:00 2G", "project 30:00 1.50G"), shown("%a %l %m"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--directive=-J \"my study\"", "--directive=--clusters=local"})
    void theQueueIsSeenUnderAnotherNameOrOnANamedCluster(String directive) throws IOException {
        List<Object> submit = held(directive, "--directive=--mem-per-cpu=1G");
        shell(submit).expect(0, "8 to submit");
        shell("SLURM_CLUSTERS=absent", Child.program(folder), "status", folder.resolve("out"))
                .expect(0, "Slurm still has jobs");
        shell("scancel", queue().get(0).split(" ", 2)[0]).expect(0);
        shell(submit).expect(0, "7 still queued, 1 to submit");
        shell(submit).expect(0, "8 still queued, 0 to submit");
    }

    @Test
    void underALimitOnQueuedJobsWhatFitsIsSentAndTheRestFollows() throws IOException {
        List<Object> submit = held("--account", "project", "--throttle", 2);
        List<String> limit = List.of("sacctmgr", "--immediate", "modify", "user", "root", "account=project", "set");
        shell(limit, "MaxSubmitJobs=5").expect(0);
        try {
            shell(submit).expect(0, "array-2.sh with the indices 0-1 is job", "That is what fits");
            assertEquals(5, queue().size());
            shell(submit).expect(1, "5 still queued, 3 to submit", "AssocMaxSubmitJobLimit", "Slurm took no task");
            shell("scontrol", "release", String.join(",", shown("%F"))).expect(0);
            Child.await("the first five have ended", () -> queue().isEmpty());
            shell(submit).expect(0, "5 done", "3 to submit", "report.sh is job");
        } finally {
            shell(limit, "MaxSubmitJobs=-1").expect(0);
        }
    }
}
