package org.dsembench.harness.cli.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.run.NoiseSampler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Replacement;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code --replace} sets aside, in a study of two conditions, two samplers and two replicates. */
class ReplacingTest {
    @TempDir
    Path home;

    private Path tiny;
    private Path out;

    @BeforeEach
    void writeADescriptor() throws IOException {
        tiny = Files.writeString(home.resolve("tiny.yaml"), Studies.TINY);
        out = home.resolve("out");
    }

    private Result call(String command, Path folder, String options) {
        return Result.of(Stream.concat(
                        Stream.of(command, tiny, "--threads", 1, "--out", folder),
                        Stream.of(options.split(" ")).filter(word -> !word.isEmpty()))
                .toArray());
    }

    private Result run(String options) {
        return call("run", out, "--no-report " + options);
    }

    private Result submit(String options) throws IOException {
        return asFromAJar(home, () -> call("submit", out, options));
    }

    /** Lets {@code submit} run within this process, by giving it a file to copy as the program's jar. */
    static Result asFromAJar(Path scratch, Supplier<Result> command) throws IOException {
        Path jar = Files.writeString(scratch.resolve("program.jar"), "the program");
        String classPath = System.setProperty("java.class.path", jar.toString());
        try {
            return command.get();
        } finally {
            System.setProperty("java.class.path", classPath);
        }
    }

    private void assertCounts(int planned, int done) {
        assertEquals(planned, Study.open(out).plans().get(0).runs());
        assertEquals(done, Studies.records(out).size());
    }

    /** The run files that are set aside, each named from its condition on. */
    private List<String> setAside() {
        return OutputFolder.namesIn(out).stream()
                .filter(name -> name.startsWith("set-aside/") && name.endsWith(".h5"))
                .map(name -> name.substring(name.indexOf("N=")))
                .sorted()
                .toList();
    }

    @Test
    void newSettingsNeedAReplacementWhichLeavesTheOtherSamplersAlone() {
        run("").expect(0, "8 runs to do");
        run("--tune first.draws=10").expect(2, "draws was 40, is now 10");
        run("--tune first.draws=10 --replace first").expect(0, "4 runs to do", "4 stored already");

        assertEquals(
                List.of("first 10", "second 60"),
                Studies.records(out).stream()
                        .map(run -> run.key().sampler() + " " + run.draws())
                        .distinct()
                        .toList());
        assertEquals(4, setAside().size());
        run("--tune first.draws=10").expect(0, " 0 runs to do");
    }

    @Test
    void aRepeatedReplacementKeepsItsNewRunsFinishedOrNot() throws IOException {
        run("").expect(0);
        for (String options : List.of("--replace first", "--replace first --tune first.draws=10,20")) {
            run(options).expect(0);
            List<String> earlier = setAside();
            run(options).expect(0, " 0 runs to do");

            Study study = Study.open(out);
            Files.delete(study.file(study.cells().stream()
                    .filter(cell -> cell.family().equals("first"))
                    .findFirst()
                    .orElseThrow()
                    .run(2)));
            run(options).expect(0, " 1 run to do");
            assertEquals(earlier, setAside());
        }
    }

    @Test
    void runsAddedAfterAReplacementAreNewToo() {
        run("--replace first").expect(0);
        run("--replicates 3").expect(0, " 4 runs to do");
        run("--replace first").expect(0, " 0 runs to do");
    }

    @Test
    void withoutItsReceiptsASamplerIsReplacedOnceMore() throws IOException {
        run("--replace first").expect(0);
        PathUtils.deleteDirectory(out.resolve("study/replaced/first"));
        run("--replace first").expect(0, " 4 runs to do");
    }

    @Test
    void newCodeIsReplacedAlthoughTheCommandIsTheSame() {
        run("--replace first").expect(0);
        List<Plan> plans = Study.open(out).plans();
        String present = Samplers.installed().revision(NoiseSampler.NAME);

        assertEquals(
                0, Replacement.of(out, plans, List.of("first"), name -> present).size());
        assertEquals(
                4, Replacement.of(out, plans, List.of("first"), name -> "other").size());
    }

    @Test
    void setAndReplicatesConfineAReplacement() {
        run("--replicates 4").expect(0);
        run("--set T=4 --replicates 1 --replace second").expect(0, " 1 run to do");
        assertEquals(List.of("N=3,T=4/second/0001.h5"), setAside());
        assertCounts(16, 16);

        run("--replace second").expect(0, " 7 runs to do");
        assertEquals(8, setAside().size());
        assertCounts(16, 16);
    }

    @Test
    void newSettingsWithFewerReplicatesDoNotShrinkThePlan() {
        run("--replicates 4").expect(0);
        run("--set T=4 --replicates 1 --replace second --tune second.draws=10").expect(0, " 1 run to do");
        assertCounts(16, 13);

        run("--set T=4 --replace second --tune second.draws=10").expect(0, " 3 runs to do");
        assertCounts(16, 16);
        assertEquals(4, setAside().size());
    }

    @Test
    void withoutSetAReplacementReachesConditionsOutsideTheDesign() {
        run("--set N=5,T=4 --replicates 3").expect(0);
        run("--sampler first --replace first --tune first.draws=10").expect(0, " 7 runs to do");
        assertCounts(10, 10);
    }

    @Test
    void packedRunsThatAreNotNamedStayPacked() throws IOException {
        run("").expect(0);
        Result.of("pack", out).expect(0);
        PathUtils.deleteDirectory(out.resolve("runs"));

        run("--set T=4 --replicates 1 --replace first").expect(0, " 1 run to do");

        assertCounts(8, 8);
        assertEquals(1, Studies.snapshot(out.resolve("runs")).size());
        assertEquals(1, Studies.snapshot(out.resolve("set-aside")).size());
    }

    @Test
    void aMergeDoesNotRepeatTheReplacementThatASourceBeganWith() {
        Path other = home.resolve("other");
        Path both = home.resolve("both");
        run("--sampler first --set T=4 --replicates 3").expect(0);
        call("run", other, "--no-report --sampler first --set T=5 --replicates 1 --replace first")
                .expect(0);

        Result.of("merge", out, other, "--out", both).expect(0);
        Result.of("merge", other, "--out", out).expect(0);

        assertEquals(4, Studies.records(both).size());
        assertCounts(4, 4);
        assertFalse(Files.exists(out.resolve("set-aside")));
    }

    @Test
    void aDryRunLeavesTheReplacementToItsScripts() throws IOException {
        run("").expect(0);
        Map<Path, String> before = Studies.snapshot(out);
        String options = "--scheduler pbs --runs-per-task 2 --dry-run --replace first --tune first.draws=10";

        submit(options).expect(0, "4 to submit", "will set aside: 4");

        Map<Path, String> after = Studies.snapshot(out);
        after.keySet().removeIf(file -> file.startsWith("jobs"));
        assertEquals(before, after);
        assertTrue(Files.readString(out.resolve("jobs/0001/submit.sh")).contains("\nbash prepare.sh\n"));
        assertTrue(Files.readString(out.resolve("jobs/0001/prepare.sh")).contains("submit --store-only "));

        submit("--store-only " + options).expect(0);
        assertCounts(8, 4);
        Result.of("task", out, "--list", out.resolve("jobs/0001/tasks.tsv"), "--number", 1, "--threads", 1)
                .expect(0);
        submit(options.replace("--dry-run ", "")).expect(0, "2 to submit");
        assertCounts(8, 6);
    }
}
