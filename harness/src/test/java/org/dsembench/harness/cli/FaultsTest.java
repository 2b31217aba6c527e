package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults that need a process of its own. The disk tests mount a small file system, so they need Linux and root. */
@Tag("external")
class FaultsTest {
    private static final String SLOW = Studies.TINY.replace("draws: 60", "pause_ms: 600000");

    @TempDir
    Path folder;

    private Path descriptor(String text) throws IOException {
        return Files.writeString(folder.resolve("tiny.yaml"), text);
    }

    @Test
    void aStudyKilledTwentyTimesEqualsOneThatRanStraightThrough() throws IOException, InterruptedException {
        String study = Studies.TINY
                .replace("replicates: 2", "replicates: 100")
                .replace("draws: 60", "draws: 2000, pause_ms: 30");
        Path out = folder.resolve("out");
        List<Object> run = List.of(
                Child.program(folder, "-XX:ActiveProcessorCount=4", "-XX:TieredStopAtLevel=1"),
                "run",
                descriptor(study),
                "--out",
                out);
        Random random = new Random(1);
        Map<Path, String> stored = Map.of();
        for (int kill = 0; kill < 20; kill++) {
            try (Child child = Child.start(folder, Map.of(), run, "--threads", 1 + kill % 4)) {
                // The first kills aim at the moment when the folder is set up, the others at sampling and writing.
                if (kill < 3) {
                    Child.await("the folder appears", () -> Files.exists(out));
                } else {
                    child.awaitLog("bulk-ESS");
                    Thread.sleep(random.nextInt(200));
                }
                assertTrue(child.process().isAlive());
            }
            Map<Path, String> now = new HashMap<>(Studies.snapshot(out));
            now.keySet().removeIf(file -> !file.toString().endsWith(".h5"));
            assertTrue(now.entrySet().containsAll(stored.entrySet()), "a stored run was lost or redone");
            stored = now;
        }
        assertTrue(stored.size() > 20 && stored.size() < 400, stored.size() + " runs were stored");
        Child.run(folder, run, "--verify").expect(0);
        assertFalse(Files.exists(out.resolve("set-aside")));

        Studies.run(folder.resolve("straight"), study.replace("pause_ms: 30", "pause_ms: 0"));
        assertEquals(Studies.results(folder.resolve("straight")), Studies.results(out));
    }

    @ParameterizedTest
    @CsvSource({"TERM,143", "INT,130"})
    void aSignalStopsAPlainJavaJarWithoutAFalseFailure(String signal, int status) throws IOException {
        Child child = slowStudyByPlainJava();
        Child.run(
                        folder,
                        "bash",
                        "-c",
                        "kill -" + signal + " " + child.process().pid())
                .expect(0);
        child.result().expect(status, "run the same command again");
        assertEquals(
                List.of(Status.OK),
                Studies.records(folder.resolve("out")).stream()
                        .map(RunRecord::status)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"TERM,143", "INT,130"})
    void aFitOutlivesASignalForLongEnoughToReportWhatItHas(String signal, int status) throws IOException {
        Files.writeString(folder.resolve("data.csv"), "id,time,y1\n1,1,2\n1,2,3\n2,1,1\n2,2,4\n");
        Child child = Child.start(
                folder,
                Map.of(),
                "env",
                "--default-signal=INT",
                Child.program(folder, "-XX:TieredStopAtLevel=1"),
                List.of("fit", descriptor(SLOW), "data.csv", "--sampler", "first,second", "--out", "out"));
        child.awaitLog("Sampling with second");
        Child.run(
                        folder,
                        "bash",
                        "-c",
                        "kill -" + signal + " " + child.process().pid())
                .expect(0);
        child.result().expect(status, "was interrupted", "report.html");
        assertTrue(Files.exists(folder.resolve("out/first/summary.csv")));
    }

    @Test
    void killingAPlainJavaJarLeavesNoOrphan() throws IOException {
        ProcessHandle second;
        try (Child child = slowStudyByPlainJava()) {
            second = child.process().children().findFirst().orElseThrow();
            assertTrue(List.of(second.info().arguments().orElseThrow())
                    .containsAll(List.of("-Xmx300m", "--add-modules=jdk.incubator.vector")));
        }
        // A process that has ended has no command, even while nobody has collected its status.
        Child.await("the second process ends", () -> second.info().command().isEmpty());
    }

    private Child slowStudyByPlainJava() throws IOException {
        // A shell's background job ignores INT, and so would all that it starts.
        Child child = Child.start(
                folder,
                Map.of(),
                "env",
                "--default-signal=INT",
                ThisMachine.java(),
                "-Xmx300m",
                "-jar",
                Child.jar(folder),
                "run",
                descriptor(SLOW),
                "--threads",
                1,
                "--out",
                "out");
        child.awaitLog("[1/8]");
        return child;
    }

    @Test
    void aFullDiskIsAClearErrorAndTheStudyCanGoOn() throws IOException {
        String study = Studies.TINY.replace("draws: 60", "draws: 1000");
        onSmallDisk("\"$@\"; status=$?; cp -r disk/out kept; exit $status", study)
                .expect(1, "error: cannot write", "No space left on device");
        Path kept = folder.resolve("kept");
        int before = Studies.records(kept).size();
        assertTrue(before > 0 && before < 8, before + " runs were stored");
        assertEquals(8 - before, Studies.run(kept, study).size());
        assertFalse(Files.exists(kept.resolve("set-aside")));
        assertEquals(8, Studies.snapshot(kept.resolve("runs")).size());
    }

    @Test
    void aReadOnlyStudyIsRefusedBeforeAnySampling() throws IOException {
        Study.extend(folder.resolve("planned"), Studies.plans(folder.resolve("planned"), SLOW));
        onSmallDisk("cp -r planned disk/out; mount -o remount,ro disk; exec \"$@\"", SLOW)
                .expect(2, "Read-only file system");
    }

    private Result onSmallDisk(String script, String study) throws IOException {
        Files.createDirectory(folder.resolve("disk"));
        return Child.run(
                folder,
                "unshare",
                "--mount",
                "bash",
                "-c",
                "mount -t tmpfs -o size=200k none disk || exit 9; " + script,
                "-",
                Child.program(folder),
                "run",
                descriptor(study),
                "--out",
                "disk/out");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--draws 1000000000|100,000,000",
                "--draws 10000000|needs a heap of about",
                "--set N=10000,T=1000|needs a heap of about",
                "--set N=1000000,T=2000|2000000000",
                "--set T=1000000000|1000000000",
                "--replicates 100000000|1,000,000"
            })
    void whatCannotFitIsRefusedUnderASmallHeap(String options, String message) throws IOException {
        Child.run(folder, Child.program(folder, "-Xmx256m"), "run", "ar1", List.of(options.split(" ")), "--out", "out")
                .expect(2, message);
        assertFalse(Files.exists(folder.resolve("out")));
    }
}
