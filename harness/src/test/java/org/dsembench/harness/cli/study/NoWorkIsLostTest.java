package org.dsembench.harness.cli.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.cli.Main;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random sequences of commands on two studies and a fit. No finished run or fit may vanish unless the command named it,
 * and a dry run or a refused command may change no byte. The test sees only what a user sees: the files, and the table
 * that {@code status} prints.
 */
@Tag("slow")
class NoWorkIsLostTest {
    private static final int STEPS = 24;
    private static final int BAD_INPUT = 2;
    private static final Pattern STATUS_ROW = Pattern.compile("(?m)^tiny +N=3, ?T=(\\d) +(\\S+) +(\\d+) +(\\d+)");
    private static final Pattern RUN_FILE = Pattern.compile("runs/tiny/N=3,T=(\\d)/([a-z]+)[^/]*/(\\d+)\\.h5");

    @TempDir
    Path home;

    private final List<String> history = new ArrayList<>();
    private final Map<Map<String, String>, Contents> seen = new HashMap<>();
    private Random random;
    private Path tiny;

    /** A row of {@code status}. */
    private record Row(int occasions, String label) {}

    private record Counts(int planned, int done) {}

    /** A folder at one moment: each file's digest, and the rows of {@code status}. */
    private record Contents(Map<String, String> files, Map<Row, Counts> rows) {}

    /** The options of a study. An empty text or a zero leaves the option out. */
    private record Options(int occasions, int replicates, String tunedDraws, String replaced) {
        static final Options NONE = new Options(0, 0, "", "");

        List<Object> words() {
            return Stream.of(
                            "--threads=1",
                            "--set=T=" + occasions,
                            "--replicates=" + replicates,
                            "--tune=first.draws=" + tunedDraws,
                            "--replace=" + replaced)
                    .filter(word -> !word.endsWith("=") && !word.endsWith("=0"))
                    .map(Object.class::cast)
                    .toList();
        }

        boolean names(Row row) {
            return !replaced.isEmpty()
                    && row.label.startsWith(replaced)
                    && (occasions == 0 || occasions == row.occasions);
        }

        /** Only the sampler "first" is ever tuned. New settings apply to all replicates, whatever --replicates says. */
        boolean names(Row row, int replicate) {
            return names(row) && (replaced.equals("first") || replicates == 0 || replicate <= replicates);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void finishedWorkVanishesOnlyWhenACommandNamesIt(int seed) throws IOException {
        random = new Random(seed);
        tiny = Files.writeString(home.resolve("tiny.yaml"), Studies.TINY);
        Files.writeString(home.resolve("data.csv"), "id,time,y1\n1,1,3\n1,2,1\n2,1,2\n2,2,5\n3,1,1\n3,2,0\n");
        List<Path> studies = List.of(home.resolve("a"), home.resolve("b"));
        for (int step = 0; step < STEPS; step++) {
            int chosen = random.nextInt(2);
            Path study = studies.get(chosen);
            switch (pick(
                    "run", "run", "run", "run", "go on", "go on", "afresh", "dry run", "dry run", "merge", "pack",
                    "fit")) {
                case "run" -> run(study);
                case "go on" -> runFolder(study, study);
                case "afresh" -> runFolder(studies.get(1 - chosen), study);
                case "dry run" -> dryRun(study);
                case "merge" -> merge(studies.get(1 - chosen), study);
                case "pack" -> pack(study);
                default -> fit(home.resolve("fit"));
            }
        }
    }

    private void run(Path study) throws IOException {
        Options options = randomOptions();
        run(command(options.words(), "run", tiny, "--no-report", "--out", study), study, options);
    }

    /** Runs a stored study, into its own folder or into another study's. */
    private void runFolder(Path source, Path target) throws IOException {
        Options options = randomOptions();
        Contents offered = contents(source);
        List<Object> command = new ArrayList<>(command(options.words(), "run", source, "--no-report"));
        if (!options.tunedDraws.isEmpty()) {
            command.add("--sampler=first");
        }
        if (source.equals(target)) {
            run(command, target, options);
        } else {
            command.add("--out=" + target);
            run(command, target, options);
            assertEquals(offered, contents(source), this::story);
        }
    }

    private void run(List<Object> command, Path study, Options options) throws IOException {
        Contents before = contents(study);
        Result result = random.nextInt(3) == 0 ? interruptedAtLine(1 + random.nextInt(3), command) : call(command);
        Contents after = assertKept(before, study, options, result);
        if (random.nextBoolean()) {
            // The repetition of a command, finished or not, names nothing.
            assertKept(after, study, Options.NONE, call(command));
        }
    }

    private void dryRun(Path study) throws IOException {
        Contents before = contents(study);
        List<Object> submit = command(
                randomOptions().words(),
                "submit",
                tiny,
                "--dry-run",
                "--scheduler=pbs",
                "--runs-per-task=4",
                "--out",
                study);
        Result result = ReplacingTest.asFromAJar(home, () -> call(submit));
        FileUtils.deleteDirectory(study.resolve("jobs").toFile());
        // It may add a plan, which the scripts need.
        Contents after = assertKept(before, study, Options.NONE, result);
        assertTrue(after.files.entrySet().containsAll(before.files.entrySet()), this::story);
    }

    private void merge(Path source, Path target) throws IOException {
        Contents offered = contents(source);
        Contents before = contents(target);
        Result result = call(List.of("merge", source, "--out", target));
        Contents after = assertKept(before, target, Options.NONE, result);
        assertEquals(offered, contents(source), this::story);
        if (result.status() != BAD_INPUT) {
            assertCountsKept(offered, after, row -> false);
        }
    }

    /** Packs a study, and sometimes removes its run files as a user may then do. */
    private void pack(Path study) throws IOException {
        Contents before = contents(study);
        assertKept(before, study, Options.NONE, call(List.of("pack", study)));
        if (random.nextBoolean()) {
            history.add("rm -r " + study.resolve("runs"));
            FileUtils.deleteDirectory(study.resolve("runs").toFile());
            assertEquals(before.rows, contents(study).rows, this::story);
        }
    }

    private void fit(Path folder) throws IOException {
        List<Object> fit = List.of("fit", tiny, home.resolve("data.csv"), "--threads=1", "--out", folder);
        if (!Files.exists(folder) || random.nextInt(4) == 0) {
            call(Stream.concat(fit.stream(), Stream.of("--sampler=" + pick("first", "second")))
                            .toList())
                    .expect(0);
        }
        Map<String, String> before = files(folder);
        String ending = pick(
                "--sampler=first --dry-run",
                "--sampler=first --tune=first.crash=1",
                "--sampler=first --tune=first.pause_ms=60000 --time-limit=0.01s",
                "--sampler=first --tune=first.pause_ms=60000");
        List<Object> command = command(List.<Object>of((Object[]) ending.split(" ")), fit.toArray());
        Result result = ending.endsWith("60000") ? interruptedWhileSampling(folder, command) : call(command);
        assertEquals(ending.endsWith("--dry-run"), result.status() == 0, this::story);
        assertEquals(before, files(folder), this::story);
    }

    /** Fails if anything that the options do not name has vanished or changed. Returns the study's present contents. */
    private Contents assertKept(Contents before, Path study, Options options, Result result) throws IOException {
        assertFalse(result.err().contains("fault in dsembench"), () -> story() + result.err());
        Contents after = contents(study);
        if (result.status() == BAD_INPUT) {
            assertEquals(before, after, this::story);
        }
        before.files.forEach((name, digest) -> {
            Matcher run = RUN_FILE.matcher(name);
            if (run.matches()
                    && options.names(
                            new Row(Integer.parseInt(run.group(1)), run.group(2)), Integer.parseInt(run.group(3)))) {
                assertTrue(after.files.containsValue(digest), () -> name + " is not even set aside" + story());
            } else if (name.endsWith(".h5")) {
                assertEquals(digest, after.files.get(name), () -> name + " has vanished or changed" + story());
            }
        });
        assertCountsKept(before, after, options::names);
        return after;
    }

    private void assertCountsKept(Contents before, Contents after, Predicate<Row> named) {
        before.rows.forEach((row, earlier) -> {
            Counts later = after.rows.get(row);
            boolean kept = later == null
                    ? named.test(row)
                    : later.planned >= earlier.planned && (later.done >= earlier.done || named.test(row));
            assertTrue(kept, () -> row + " went from " + earlier + " to " + later + story());
        });
    }

    private Options randomOptions() {
        return new Options(
                pick(0, 0, 4, 5, 6), pick(0, 0, 1, 3), pick("", "", "", "10", "10,20"), pick("", "first", "second"));
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<Object> command(List<Object> options, Object... words) {
        return Stream.concat(Stream.of(words), options.stream()).toList();
    }

    private Result call(List<Object> command) {
        history.add(command.toString());
        return Result.of(command.toArray());
    }

    /** Stops a command as a signal does, when it prints a given line of progress. */
    private Result interruptedAtLine(int line, List<Object> command) {
        history.add(command + ", interrupted at line " + line);
        StringWriter said = new StringWriter();
        PrintWriter err = new PrintWriter(said) {
            private int lines;

            @Override
            public void println(String text) {
                super.println(text);
                if (!text.startsWith("error") && ++lines == line) {
                    throw new CancellationException();
                }
            }
        };
        String[] words = command.stream().map(String::valueOf).toArray(String[]::new);
        return new Result(Main.execute(new PrintWriter(new StringWriter()), err, words), "", said.toString());
    }

    /** Interrupts a fit once it has made its draft folder. */
    private Result interruptedWhileSampling(Path folder, List<Object> command) {
        int entries = folder.toFile().list().length;
        CompletableFuture<Result> result = new CompletableFuture<>();
        Thread fit = new Thread(() -> result.complete(call(command)));
        fit.start();
        while (fit.isAlive() && folder.toFile().list().length == entries) {
            LockSupport.parkNanos(1_000_000);
        }
        fit.interrupt();
        return result.join();
    }

    /** Asks {@code status} only if the files have changed, since that is most of this test's time. */
    private Contents contents(Path study) throws IOException {
        return seen.computeIfAbsent(
                files(study), files -> new Contents(files, files.isEmpty() ? Map.of() : status(study)));
    }

    private static Map<Row, Counts> status(Path study) {
        Map<Row, Counts> rows = new HashMap<>();
        STATUS_ROW
                .matcher(Result.of("status", study, "--verify").expect(0).out())
                .results()
                .forEach(row -> rows.put(
                        new Row(Integer.parseInt(row.group(1)), row.group(2)),
                        new Counts(Integer.parseInt(row.group(3)), Integer.parseInt(row.group(4)))));
        assertFalse(rows.isEmpty());
        return rows;
    }

    private static Map<String, String> files(Path folder) throws IOException {
        Map<String, String> digests = new HashMap<>();
        for (String name : Files.exists(folder) ? OutputFolder.namesIn(folder) : List.<String>of()) {
            digests.put(name, Digest.of(folder.resolve(name)));
        }
        return digests;
    }

    private String story() {
        return "\nafter these commands:\n" + String.join("\n", history).replace(home + "/", "") + "\n";
    }
}
