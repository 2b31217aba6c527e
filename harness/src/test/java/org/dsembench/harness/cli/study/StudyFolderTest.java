package org.dsembench.harness.cli.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.catalog.plugin.NoiseJar;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored study is continued, extended and made afresh from its folder alone. */
class StudyFolderTest {
    private static final Path RESOURCES = Path.of("src/test/resources");

    @TempDir
    Path home;

    /** The author's own files, which a co-author does not have. */
    private Path desk;

    private Path study;
    private Path tiny;

    @BeforeEach
    void writeTheDescriptor() {
        desk = home.resolve("desk");
        study = desk.resolve("study");
        tiny = write("tiny.yaml", Studies.TINY);
    }

    @Tag("slow")
    @Test
    void aPackedAndMovedStudyIsRerunByItsReportsCommandToTheSameEss() throws IOException {
        Path first = NoiseJar.build(desk, 1);
        Path second = NoiseJar.build(desk, 2);
        start("--sampler=mine,first", "--plugin", first, "--seed=7", "--scale=2")
                .expect(0);
        start(
                        "--sampler=mine",
                        "--plugin",
                        second,
                        "--seed=7",
                        "--scale=2",
                        "--replace=mine",
                        "--tune=mine.draws=20,30")
                .expect(0);
        start(
                        "--sampler=gibbs",
                        "--seed=7",
                        "--scale=2",
                        "--warmup=20",
                        "--until-ess=30",
                        "--set=T=4",
                        "--replicates=1")
                .expect(0);
        Result.of("pack", study).expect(0);
        Map<RunKey, List<Object>> original = Studies.results(study);
        FileUtils.deleteDirectory(study.resolve("runs").toFile());
        Path moved = handOver();

        Result.of("report", moved).expect(0);
        assertTrue(Files.readString(moved.resolve("report.html"))
                .contains("dsembench run . --out ../received-again --trust-code"));
        Path again = moved.resolve("../received-again");
        run(moved, "--out", again, "--trust-code").expect(0, "13 runs to do");
        assertEquals(original, Studies.results(again));
        run(again, "--trust-code", "--replicates=3").expect(0, "8 runs to do", "13 stored already");
    }

    @Test
    void storedCodeIsNamedAndNotLoadedWithoutTrust() throws IOException {
        Path loaded = home.resolve("loaded");
        String mark = "new java.io.File(\"" + loaded + "\").mkdir();";
        start("--sampler=mine,first", "--plugin", NoiseJar.build(desk, "mine", "Mine", 1, "", mark, ""))
                .expect(0);
        Files.delete(loaded);
        Map<Path, String> before = Studies.snapshot(home);
        String jar = storedFile(study, ".jar").toString();

        for (String command : List.of("run", "plan", "submit")) {
            Result.of(command, study, "--replicates=3").expect(2, jar, "--trust-code");
            Result.of(command, study, "--out", home.resolve("again")).expect(2, jar, "--trust-code");
        }
        assertEquals(before, Studies.snapshot(home));
        run(study, "--replicates=3", "--sampler=first").expect(0, "2 runs to do");
        assertFalse(Files.exists(loaded));
    }

    @Test
    void aStoredJarThatWasSwappedIsRefusedAndTheUsersOwnTakesItsPlace() throws IOException {
        Path own = NoiseJar.build(desk, 1);
        start("--sampler=mine", "--plugin", own).expect(0);
        Path kept = storedFile(study, ".jar");
        AtomicFile.copy(NoiseJar.build(desk, 2), kept);
        run(study, "--trust-code", "--out", home.resolve("again")).expect(2, kept + " has changed");
        run(study, "--plugin", own).expect(0, "4 stored already");
        assertEquals(-1, Files.mismatch(own, kept));
    }

    @Tag("slow")
    @Test
    void aProgramTravelsWithItsFilesWhereverTheyLay() throws IOException {
        write("code/start.sh", "#!/bin/sh\n. ../lib/draws.sh\n. \"$1\"\n")
                .toFile()
                .setExecutable(true);
        write(
                "lib/draws.sh",
                "(cut -d, -f1 \"$3/variables.csv\" | tail -n +2 | paste -sd,; seq 4 | sed 's/.*/&,1&/') > \"$3/draws.csv\"\n");
        Path timing = write("elsewhere/time.sh", "printf 'wall_seconds,cpu_seconds\\n1,1\\n' > \"$3/time.csv\"\n");
        write("code/main.py", "from parts import helper\n");
        write("code/parts/helper.py", "");
        write("code/unrelated.txt", "");
        Path registration = write("code/echo.yaml", """
                name: echo
                command: [./start.sh, %s, main.py]
                files: [../lib/draws.sh]
                models: [../tiny.yaml]
                settings: {draws: 4}
                """.formatted(timing));
        start("--sampler=old", "--program=old=" + registration, "--replicates=1")
                .expect(0);
        Path merged = desk.resolve("merged");
        Result.of("merge", study, "--out", merged).expect(0);
        study = merged;
        Path moved = handOver();

        Result refused =
                run(moved).expect(2, "code/start.sh", "lib/draws.sh", "time.sh", "parts/helper.py", "tiny.yaml");
        assertFalse(refused.err().contains("unrelated"));
        run(moved, "--trust-code", "--replicates=2").expect(0, "2 runs to do", "2 stored already");
        Path again = home.resolve("again");
        run(moved, "--trust-code", "--out", again).expect(0, "4 runs to do");
        assertEquals(
                1,
                Stream.of(moved, again)
                        .flatMap(folder -> Studies.records(folder).stream())
                        .map(RunRecord::revision)
                        .distinct()
                        .count());

        Files.writeString(storedFile(again, "helper.py"), "edited = True\n");
        run(again, "--trust-code").expect(2, "helper.py is missing, or has changed");
    }

    @Tag("external")
    @Test
    void modulesOnASearchPathTravelAndTheInterpreterDoesNot() throws IOException {
        Path interpreter = write("code/env/bin/python3", "#!/bin/sh\nexec python3 \"$@\"\n");
        interpreter.toFile().setExecutable(true);
        write("code/env/pyvenv.cfg", "");
        Path module = write("far/writer.py", """
                def write(folder):
                    names = open(folder + "/variables.csv").read().split()[1:]
                    open(folder + "/draws.csv", "w").write(",".join(names) + "\\n1,2\\n2,1\\n4,3\\n3,5\\n")
                    open(folder + "/time.csv", "w").write("wall_seconds,cpu_seconds\\n1,1\\n")
                """);
        write(
                "code/main.py",
                "import sys\nsys.path.append('%s')\nimport writer\nwriter.write(sys.argv[1])\n"
                        .formatted(module.getParent()));
        Path registration =
                write("code/p.yaml", "name: p\ncommand: [env/bin/python3, main.py]\nsettings: {draws: 4}\n");
        start("--sampler=p", "--program", registration, "--replicates=1", "--chains=1")
                .expect(0);
        assertFalse(run(study).expect(2, "writer.py").err().contains("python3"));

        // While the original is there the script loads it, so an edit must not go unnoticed.
        write("far/writer.py", "");
        run(study, "--trust-code").expect(2, module + " is missing, or has changed");
        run(handOver(), "--trust-code", "--replicates=2").expect(0, "2 runs to do");
    }

    @Tag("slow")
    @Test
    void aUsersDataStayOutOfTheStudyAndAreAskedFor() throws IOException {
        for (int file = 1; file <= 2; file++) {
            write(
                    "data/" + file + ".csv",
                    "id,time,y1,email\nann,1,3,a@x\nann,2,,a@x\nann,3,1,a@x\nbo,1,2,b@x\nbo,2," + file + ",b@x\n");
        }
        start("--data", desk.resolve("data"), "--sampler=first", "--replicates=1")
                .expect(0);
        Map<RunKey, List<Object>> original = Studies.results(study);
        Path data = Files.move(desk.resolve("data"), home.resolve("moved-data"));
        Path moved = handOver();

        Path again = home.resolve("again");
        run(moved, "--out", again).expect(2, "keeps no copy", "--data");
        run(moved, "--data", data, "--out", again).expect(0);
        assertEquals(original, Studies.results(again));
        run(again, "--replicates=2").expect(0, "1 run to do");
        run(again, "--replicates=3").expect(2, "has 2 datasets");
    }

    @Test
    void anOlderStudyOfFilesIsToldWhereTheyAreNow() throws IOException {
        Path old = copyOf("earlier-defaults/files-study");
        run(old).expect(2, "diary.csv does not exist", "--data");
        Path files = RESOURCES.resolve("earlier-defaults/files");
        write("other/diary.csv", Files.readString(files.resolve("diary.csv")).replaceFirst("(?s)[^\n]*\n$", ""));
        run(old, "--data", desk.resolve("other"), "--out", home.resolve("again"))
                .expect(2, "had other data");
        run(old, "--data", files).expect(0, "1 run to do");
        run(old, "--out", home.resolve("again")).expect(0, "1 run to do");
    }

    @Test
    void studiesOfEarlierFormatsGoOn() throws IOException {
        Path packed = copyOf("format-2/packed");
        run(packed).expect(0, "0 runs to do, 10 stored already");
        run(packed, "--replicates=2", "--sampler=gibbs").expect(0, "2 runs to do", "2 stored already");
        // Commit dcdfac2 simulates a second dataset with this checksum.
        assertTrue(Studies.records(packed).stream()
                .anyMatch(run -> run.dataChecksum().equals("3183a3fb9adaf01c")));

        Path first = copyOf("released/study");
        run(first, "--trust-code").expect(2, "has no copy of the sampler echo", "--program");
        run(first, "--program", RESOURCES.resolve("released/echo.yaml")).expect(0, "2 stored already");
        run(first, "--trust-code", "--replicates=2").expect(0, "2 runs to do");

        run(copyOf("format-2/fit")).expect(2, "holds a fit", "dsembench fit one.yaml");
    }

    @Test
    void optionsChooseAmongTheStoredCellsAndNeverChangeThem() throws IOException {
        start().expect(0);
        Map<Path, String> before = Studies.snapshot(home);
        run(study, "--quick").expect(2, "--quick cannot be combined");
        run(study, "--draws=5").expect(2, "Leave --draws out");
        run(study, "--draws=5", "--sampler=first").expect(2, "draws was 40, is now 5");
        run(study, "--seed=2").expect(2, "--seed was 1, is now 2");
        run(study, "--set=T=9").expect(2, "matches none");
        run(study, "--set=K=2").expect(2, "has no factor 'K'");
        run(study, "--replace=frist").expect(2, "'first'");
        run(study, "--sampler=secnod").expect(2, "unknown sampler");
        run(study, "--data", desk).expect(2, "simulates its data");
        run(study, "ar1").expect(2, "has no experiment 'ar1'", "give the folder as --out");
        run(desk).expect(2, "holds no study");
        assertEquals(before, Studies.snapshot(home));

        run(study, "--set=T=5", "--sampler=second", "--replicates=3").expect(0, "1 run to do", "2 stored already");
        run(study).expect(0, "0 runs to do, 9 stored already");
        run(study, "--seed=2", "--out", home.resolve("again")).expect(0, "9 runs to do");
        assertNotEquals(checksums(study), checksums(home.resolve("again")));
        run(study, "--replace=second").expect(0, "5 runs to do", "4 stored already");
    }

    @Test
    void namesAfterTheFolderExtendOnlyThoseExperimentsWithTheirStoredSeedAndSettings() {
        start("--seed=7", "--tune=first.draws=20").expect(0);
        run(write("other.yaml", Studies.TINY), "--out", study, "--seed=7", "--sampler=second")
                .expect(0);
        run(study, "tiny", "--replicates=3").expect(0, "4 runs to do", "8 stored already");
        run(study).expect(0, "0 runs to do, 16 stored already");
        run(study, "other", "--sampler=first").expect(2, "none of those that it names has run on other");
        run(study, "othre").expect(2, "'other'");
    }

    @Test
    void aNewSamplerJoinsOnTheStoredDatasetsWithTheStoredChains() throws IOException {
        start("--chains=3", "--seed=5").expect(0);
        Set<String> datasets = checksums(study);
        Object[] adding = {"--plugin", NoiseJar.build(desk, 1), "--sampler=mine", "--tune=mine.draws=10,20"};
        run(study, adding).expect(0, "8 runs to do");
        run(study, adding).expect(0, "8 stored already");
        assertEquals(datasets, checksums(study));
        assertEquals(
                List.of(3),
                Study.open(study).cells().stream().map(Cell::chains).distinct().toList());
    }

    @Tag("slow")
    @Test
    void twoVersionsMeetInATaskAndGetAPairedRatio() throws IOException {
        write("tiny.yaml", Studies.TINY + "  mine: {draws: 30}\n");
        List<Object> versions =
                List.of("--plugin=old=" + NoiseJar.build(desk, 1), "--plugin=new=" + NoiseJar.build(desk, 50));
        Object[] submit = Stream.concat(
                        Stream.of(
                                "submit",
                                tiny,
                                "--sampler=old,new",
                                "--tune=new.draws=40",
                                "--out",
                                study,
                                "--dry-run",
                                "--scheduler=pbs",
                                "--runs-per-task=8"),
                        versions.stream())
                .toArray();
        ReplacingTest.asFromAJar(home, () -> Result.of(submit)).expect(0);
        Path moved = handOver();
        Path jobs = moved.resolve("jobs/0001");
        Stream<Object> trusted = Pattern.compile("--trusted-copy=\\S+")
                .matcher(Files.readString(jobs.resolve("array-1.sh")))
                .results()
                .map(MatchResult::group);
        List<Object> task = List.of("task", moved, "--list", jobs.resolve("tasks.tsv"), "--number=1", "--threads=1");
        Result.of(task.toArray()).expect(2, "Submit again");
        Result.of(Stream.concat(task.stream(), trusted).toArray()).expect(0, "8 runs to do");

        assertEquals(4, checksums(moved).size());
        for (RunRecord run : Studies.records(moved)) {
            boolean isNew = run.key().sampler().equals("new");
            assertEquals(isNew, run.estimates().get(0).summary().mean() > 1);
            assertEquals(isNew ? 40 : 30, run.draws());
        }
        Result.of("report", moved).expect(0);
        assertTrue(Files.readString(moved.resolve("tables/tiny-ratios.csv")).matches("(?s).*(old,new|new,old).*"));

        Files.createDirectory(desk);
        run(moved, "--plugin=new=" + NoiseJar.build(desk, 3), "--sampler=new").expect(2, "the code of new");
        run(moved, "--plugin=new=" + NoiseJar.build(desk, 3), "--replace=new", "--trust-code")
                .expect(0, "4 runs to do", "4 stored already");
    }

    @Tag("slow")
    @Test
    void twoVersionsArePairedHoweverManySamplersComeBeforeThem() throws IOException {
        start(
                        "--sampler=first,old,new",
                        "--tune=first.draws=10,11,12,13,14",
                        "--set=T=4",
                        "--replicates=1",
                        "--plugin=old=" + NoiseJar.build(desk, 1),
                        "--plugin=new=" + NoiseJar.build(desk, 2))
                .expect(0);
        Result.of("report", study).expect(0);
        assertTrue(Files.readString(study.resolve("tables/tiny-ratios.csv")).contains("old,new"));
    }

    @Test
    void labelsAreCheckedAndCoverEverySamplerOfAJar() throws IOException {
        Path jar = NoiseJar.build(desk, "mine", "Mine\nMine$Twin", 1, "", "", "");
        start("--sampler=v2-twin,v2-mine", "--plugin=v2=" + jar, "--replicates=1")
                .expect(0);
        run(study, "--trust-code", "--replicates=2").expect(0, "4 runs to do");

        Path single = NoiseJar.build(desk, 1);
        start("--plugin=gibbs=" + single).expect(2, "same name as a built-in sampler");
        start("--plugin=first=" + single).expect(2, "the label 'first' stands for test-noise");
        start("--plugin=a b=" + single).expect(2, "name or label");
        Result.of("list", "--plugin", single, "--plugin", NoiseJar.build(desk, 2))
                .expect(2, "Give it a label");
        Result.of("list", "--plugin=renamed=" + single).expect(0, "renamed");
    }

    private Result start(Object... options) {
        return run(
                tiny,
                Stream.concat(Stream.of("--out", study), Stream.of(options)).toArray());
    }

    private static Result run(Path named, Object... options) {
        return Result.of(Stream.concat(Stream.of("run", named, "--no-report", "--threads=1"), Stream.of(options))
                .toArray());
    }

    /** Moves the study, and deletes all the author's other files. */
    private Path handOver() throws IOException {
        Path moved = Files.move(study, home.resolve("received"));
        FileUtils.deleteDirectory(desk.toFile());
        return moved;
    }

    private Path write(String name, String text) {
        AtomicFile.write(desk.resolve(name), text);
        return desk.resolve(name);
    }

    private Path copyOf(String fixture) throws IOException {
        FileUtils.copyDirectory(
                RESOURCES.resolve(fixture).toFile(), home.resolve(fixture).toFile());
        return home.resolve(fixture);
    }

    private static Path storedFile(Path folder, String ending) {
        return folder.resolve(OutputFolder.namesIn(folder).stream()
                .filter(name -> name.endsWith(ending))
                .findFirst()
                .orElseThrow());
    }

    private static Set<String> checksums(Path folder) {
        return Studies.records(folder).stream().map(RunRecord::dataChecksum).collect(Collectors.toSet());
    }
}
