package org.dsembench.harness.study.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.plan.Forecast;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the scripts under bash, with stand-ins for Java and for the batch systems' commands. */
class SubmissionTest {
    /** Takes Java's place through a set-up line, and prints the task's folder and arguments. */
    private static final String SHOW = "exec() { printf '%s\\0' \"$PWD\" \"$@\"; }";

    private static final Map<BatchSystem, String> INDEX = Map.of(
            BatchSystem.SLURM,
            "SLURM_ARRAY_TASK_ID",
            BatchSystem.PBS,
            "PBS_ARRAY_INDEX",
            BatchSystem.SGE,
            "SGE_TASK_ID",
            BatchSystem.LSF,
            "LSB_JOBINDEX");

    @TempDir
    Path folder;

    private Study study;

    /** Eight tasks in arrays of three, three and two. */
    private Path write(BatchSystem system, String name, int throttle, List<String> arguments) throws IOException {
        Path out = folder.resolve("a/b/c").resolve(name);
        study = Study.extend(out, Studies.plans(out, Studies.TINY));
        TaskResources resources = new TaskResources(
                2,
                2048,
                TaskResources.MemoryRequest.PER_TASK,
                90,
                throttle,
                "acct",
                "short",
                List.of("-x extra"),
                List.of(SHOW));
        Path jar = Files.writeString(folder.resolve("program.jar"), "the program");
        return new Submission(study, system, resources, jar, arguments)
                .write(TaskPacking.byCount(PlannedRun.of(study.plans()), 1).tasks(), 3, List.of());
    }

    private List<String> words(Path script, BatchSystem system, int index) {
        return List.of(Child.start(folder, Map.of(INDEX.get(system), Integer.toString(index)), "bash", script)
                .result()
                .expect(0)
                .out()
                .split("\0"));
    }

    @ParameterizedTest
    @EnumSource
    void theArraysTogetherMakeEachRunOnceFromTheFrozenJar(BatchSystem system) throws IOException {
        Path scripts = write(system, "study", 0, List.of());
        Files.writeString(folder.resolve("program.jar"), "a later build");
        List<PlannedRun> made = new ArrayList<>();
        for (int task = 0; task < 8; task++) {
            List<String> words = words(
                    scripts.resolve("array-" + (task / 3 + 1) + ".sh"),
                    system,
                    task % 3 + (system == BatchSystem.SLURM ? 0 : 1));
            UnaryOperator<String> after = option -> words.get(words.indexOf(option) + 1);
            Path directory = Path.of(words.get(0));
            assertEquals("the program", Files.readString(directory.resolve(after.apply("-jar"))));
            made.addAll(TaskList.read(directory.resolve(after.apply("--list")))
                    .runs(study, Integer.parseInt(after.apply("--number"))));
        }
        assertEquals(PlannedRun.of(study.plans()), made);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "SLURM|#SBATCH|--array=0-1%5;--hint=nomultithread;--mem=2048M;--time=01:30:00;--account=acct;--partition=short",
                "PBS|#PBS|-J 1-2%5;-l select=1:ncpus=2:mem=2048mb;-l walltime=01:30:00;-A acct;-q short",
                "SGE|#$|-t 1-2;-tc 5;-pe smp 2;-l mem_free=1024M;-l h_rt=01:30:00;-A acct;-q short",
                "LSF|#BSUB|-J \"NAME[1-2]%5\";-n 2;-M 2048MB;-W 90;-P acct;-q short"
            })
    void theHeaderPassesOnWhatWasAsked(BatchSystem system, String prefix, String expected) throws IOException {
        String script = Files.readString(write(system, "study", 5, List.of()).resolve("array-3.sh"))
                .replaceAll("dsem-\\w+-3", "NAME");
        Stream.of((expected + ";-x extra").split(";"))
                .forEach(
                        line -> assertTrue(script.contains("\n" + prefix + " " + line + "\n"), line + " in " + script));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "SLURM|sbatch|$n;cluster|--parsable --dependency=afterany:1 array-2.sh|--parsable --dependency=afterany:1:2:3 report.sh",
                "PBS|qsub|$n[].head|-W depend=afterany:1[].head array-2.sh|-W depend=afterany:1[].head:2[].head:3[].head report.sh",
                "SGE|qsub|$n.1-3:1|-terse -hold_jid 1 array-2.sh|-terse -hold_jid 1,2,3 report.sh",
                "LSF|bsub|Job <$n> is submitted to queue <short>.|-w ended(1)|-w ended(1) && ended(2) && ended(3)"
            })
    void throttledArraysFollowOneAnotherAndTheReportFollowsAll(
            BatchSystem system, String command, String reply, String second, String last) throws IOException {
        Path scripts = write(system, "study", 5, List.of());
        Path bin = Files.createDirectory(folder.resolve("bin"));
        Files.writeString(
                        bin.resolve(command),
                        "#!/bin/bash\necho \"$*\" >>calls\nn=$(($(wc -l <calls)))\necho \"" + reply + "\"\n")
                .toFile()
                .setExecutable(true);
        Map<String, String> path = Map.of("PATH", bin + ":" + System.getenv("PATH"));
        Child.start(folder, path, "bash", scripts.resolve("submit.sh")).result().expect(0, "report.sh is job 4");
        List<String> calls = Files.readAllLines(scripts.resolve("calls"));
        assertEquals(List.of(second, last), List.of(calls.get(1), calls.get(3)));

        Files.writeString(bin.resolve(command), "#!/bin/bash\necho 'no such queue' >&2\nexit 1\n");
        assertEquals(
                "",
                Child.start(folder, path, "bash", scripts.resolve("submit.sh"))
                        .result()
                        .expect(1, "no such queue")
                        .out());
    }

    @Test
    void aTaskLeavesTheCollectorToTheUserAndTakesJavaOffTheSignalThatLsfSends() throws IOException {
        Path script = write(BatchSystem.LSF, "study", 0, List.of()).resolve("array-1.sh");
        assertTrue(words(script, BatchSystem.LSF, 1).contains("-XX:+UseSerialGC"));
        Files.writeString(script, Files.readString(script).replace("\"$PWD\"", "\"$(printenv _JAVA_SR_SIGNUM)\""));
        String call = Child.start(
                        folder, Map.of("LSB_JOBINDEX", "1", "JAVA_TOOL_OPTIONS", "-XX:+UseG1GC"), "bash", script)
                .result()
                .expect(0)
                .out();
        assertTrue(call.startsWith("40\0") && !call.contains("SerialGC"), call);
    }

    @Test
    void awkwardPathsAndArgumentsReachTheTaskAsTheyAre() throws IOException {
        // Without a UTF-8 locale Java itself cannot name the last one.
        List<String> texts = Studies.AWKWARD.subList(0, Studies.AWKWARD.size() - 1);
        for (String text : texts) {
            Path script = write(BatchSystem.SGE, text, 0, texts).resolve("array-1.sh");
            List<String> words = words(script, BatchSystem.SGE, 1);
            assertTrue(Files.isSameFile(study.folder(), Path.of(words.get(0))), text);
            assertTrue(Collections.indexOfSubList(words, texts) > 0, words.toString());
            assertFalse(Files.readAllLines(script).contains("#$ -q x"));
        }
        assertTrue(Studies.snapshot(folder).keySet().stream().noneMatch(file -> file.endsWith("planted")));
    }

    @Test
    void anAccountThatWouldNeedQuotesIsRefused() {
        Studies.AWKWARD.forEach(text -> assertThrows(
                InputException.class,
                () -> new TaskResources(
                        1, 1024, TaskResources.MemoryRequest.PER_TASK, 0, 0, text, null, List.of(), List.of())));
    }

    @Test
    void tooLittleMemoryIsRefusedWithTheFigure() throws IOException {
        Path file = Files.writeString(folder.resolve("tiny.yaml"), Studies.TINY);
        Result.of("submit", file, "--scheduler", "pbs", "--mem", "100M", "--out", folder.resolve("out"))
                .expect(2, "needs about 512M");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void shortRunsShareATaskAndALongOneHasItsOwn() {
        List<PlannedRun> runs = PlannedRun.of(Studies.plans(folder, Studies.TINY));
        Map<Cell, Forecast> forecasts = new HashMap<>();
        PlannedRun.cells(runs)
                .forEach(cell -> forecasts.put(cell, new Forecast(1, forecasts.size() == 1 ? 3596 : 250, 0, "")));
        TaskPacking packing = TaskPacking.byTime(runs, forecasts, 1, 0);
        assertEquals(
                List.of(2, 1, 1, 4), packing.tasks().stream().map(List::size).toList());
        assertEquals(3 * 60 + 5, packing.minutesToAsk());
        assertEquals(8, TaskPacking.byTime(runs, forecasts, 1, 15).tasks().size());
    }
}
