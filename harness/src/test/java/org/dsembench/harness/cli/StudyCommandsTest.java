package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.cli.options.ClusterOptions;
import org.dsembench.harness.cli.options.OptionParsers;
import org.dsembench.harness.study.run.NoiseSampler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class StudyCommandsTest {
    @TempDir
    Path folder;

    private Path descriptor(String text) throws IOException {
        return Files.writeString(folder.resolve("tiny.yaml"), text);
    }

    @Test
    void aFailedRunIsCountedAndTheStudyGoesOn() throws IOException {
        Path file = descriptor(Studies.TINY.replace("draws: 40", "crash: 1"));
        Path out = folder.resolve("out");
        Result.of("run", file, "--set", "T=7", "--shard", "1/2", "--out", out).expect(1, "[2/2]", "--retry");
        Result.of("status", out).expect(0, "4 planned, 1 done, 1 failed, 0 timed out, 2 missing", "planted crash");
        assertFalse(Files.exists(out.resolve("runs.csv")));

        Result.of("run", file, "--set", "T=7", "--shard", "2/2", "--out", out)
                .expect(1, "Report: " + out.resolve("report.html"));
        List<String> rows = Files.readAllLines(out.resolve("runs.csv"));
        assertEquals(
                List.of(2L, 2L),
                Stream.of(",ok,", ",failed,")
                        .map(status -> rows.stream()
                                .filter(row -> row.contains(status))
                                .count())
                        .toList());
        assertEquals(
                List.of("dsembench run " + file + " --set T=7"),
                Study.open(out).plans().get(0).commands());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--sampler frist|Did you mean 'first'?",
                "--set n=5|Did you mean 'N'?",
                "--set N|expected FACTOR=NUMBER",
                "--set N=3,N=4|twice",
                "--set N=2.5|N",
                "--replicate 3|Did you mean '--replicates'?",
                "--replicates 0|from 1 to",
                "--replicates 1000000|4,000,000 runs",
                "--chains 5000|from 1 to 1,000",
                "--draws 1000000000|100,000,000",
                "--draws 100000000|needs a heap of about",
                "--draws 100000000 --keep-draws 100000000|a run file",
                "--scale NaN|above 0",
                "--scale 1e30|draws must be",
                "--threads -1|from 1 to",
                "--time-limit soon|such as 90s",
                "--shard 0/4|from 1 to N",
                "--shard 5/4|from 1 to N"
            })
    void aWrongCallSaysWhatWasExpectedAndWritesNothing(String options, String message) throws IOException {
        Path out = folder.resolve("out");
        Object[] args = Stream.concat(
                        Stream.of("run", descriptor(Studies.TINY), "--out", out), Stream.of(options.split(" ")))
                .toArray();
        assertEquals("", Result.of(args).expect(2, message).out());
        assertFalse(Files.exists(out));
    }

    @Test
    void aBadSamplerOrSettingInADescriptorIsNamedWithItsLine() throws IOException {
        Result.of("plan", descriptor(Studies.TINY.replace("draws: 60", "drwas: 60")))
                .expect(2, "tiny.yaml, line 14", "Did you mean 'draws'?");
        Result.of("plan", descriptor(Studies.TINY.replace("test-noise", "test-nose")))
                .expect(2, "tiny.yaml, line 13", "Did you mean 'test-noise'?");
    }

    @Test
    void aFolderThatCannotBeUsedIsNamed() throws IOException {
        Path file = descriptor(Studies.TINY);
        Result.of("run", file, "--out", file).expect(2, file.toString());
        Result.of("status", folder).expect(2, "holds no study");
        Result.of("status", folder.resolve("absent")).expect(2, "does not exist");
    }

    @Test
    void planCountsTheMissingRunsAndWritesNothing() throws IOException {
        Path out = folder.resolve("out");
        Studies.run(out, Studies.TINY);
        Map<Path, String> before = Studies.snapshot(out);
        Result.of("plan", descriptor(Studies.TINY), "--replicates", 5, "--out", out)
                .expect(0, "12 of 20 runs to do", "core-hours", "2 stored runs", "--time");
        assertEquals(before, Studies.snapshot(out));
    }

    @Test
    void initCopiesADescriptorAndOverwritesNothing() throws IOException {
        Path file = folder.resolve("mine.yaml");
        Result.of("init", "var1", "--out", file).expect(0);
        Result.of("init", "ar1", "--out", file).expect(2, "exists");
        assertEquals(Files.readString(Child.ROOT.resolve("experiments/var1.yaml")), Files.readString(file));
        Result.of("init", "ar2").expect(2, "Did you mean");
    }

    @Test
    void listShowsExperimentsAndSamplers() {
        Result.of("list", "--settings").expect(0, "cross-classified", "paper", NoiseSampler.NAME, "pause_ms");
    }

    @Test
    void everyCommandsHelpHasExamplesThatParse() {
        new CommandLine(new Main()).getSubcommands().forEach((name, command) -> {
            if (!name.equals("help") && !command.getCommandSpec().usageMessage().hidden()) {
                List<String> examples = Result.of(name, "--help")
                        .expect(0)
                        .out()
                        .lines()
                        .filter(line -> line.matches(" +(\\./)?dsembench .*"))
                        .toList();
                assertFalse(examples.isEmpty(), name);
                examples.stream()
                        .filter(line -> !line.endsWith("\\"))
                        .forEach(line -> new CommandLine(new Main())
                                .setCaseInsensitiveEnumValuesAllowed(true)
                                .parseArgs(Stream.of(line.replaceAll("'[^']*'", "quoted")
                                                .strip()
                                                .split(" +"))
                                        .skip(1)
                                        .toArray(String[]::new)));
            }
        });
        Result.of().expect(2, "Usage");
        Result.of("rnu").expect(2, "Did you mean 'run'?");
    }

    @Test
    void timesAndSizesAreReadAsClustersWriteThem() {
        assertEquals(
                List.of(90.0, 5400.0, 5400.0, 176_400.0, 0.5),
                Stream.of("90", "1h30m", "01:30:00", "2-01:00:00", "0.5s")
                        .map(new OptionParsers.Seconds()::convert)
                        .toList());
        assertEquals(
                List.of(90L, 120L, 1L),
                Stream.of("90", "2h", "10s")
                        .map(new ClusterOptions.Minutes()::convert)
                        .toList());
        assertEquals(
                List.of(1500L, 1500L, 1536L, 4096L),
                Stream.of("1500", "1500M", "1.5g", "4GB")
                        .map(new ClusterOptions.Megabytes()::convert)
                        .toList());
    }
}
