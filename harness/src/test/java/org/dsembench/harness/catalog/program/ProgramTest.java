package org.dsembench.harness.catalog.program;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.catalog.program.bridge.ChainService;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.ReadyRun;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class ProgramTest {
    private static final String TIMES = "printf 'wall_seconds,cpu_seconds,evaluations\\n0.25,0.125,9\\n' > time.csv\n";
    private static final String DRAWS = "printf 'other,mu,diverging\\n0,1.5,0\\n0,2.5,1\\n' > draws.csv\n";
    private static final Scenario MEAN =
            Experiment.parse("mean", "mean.yaml", """
            parameters:
              mu: {prior: "normal(0, 5)", truth: 2}
            indicators: [y1]
            within:
              - y1 ~ normal(mu, 1)
            """).candidates(Map.of()).get(0);

    @TempDir
    Path folder;

    private AddedSampler register(String yaml) throws IOException {
        return Program.register(Files.writeString(folder.resolve("program.yaml"), yaml), folder.resolve("logs"));
    }

    private FinishedRun run(String script, double limit) throws IOException {
        Files.writeString(folder.resolve("program.sh"), "home=$PWD; cd \"$2\"\n" + script);
        Sampler program = register("name: mine\ncommand: [sh, program.sh, 'a b; $HOME']\nsettings: {draws: 2}")
                .sampler();
        Samplers samplers = Samplers.installed().with(List.of(program));
        Problem problem = Problem.of(MEAN.model(), Generator.simulate(MEAN, RandomSource.SPLIT_MIX_64.create(1L)));
        PlannedRun run = new PlannedRun(Overrides.ofChains(1, null, null).cell(MEAN, "mine", samplers, 1), 1);
        return Studies.run(
                new Scheduler(1, limit),
                new ReadyRun(
                        run,
                        program,
                        "",
                        1,
                        () -> new ReadyRun.Input(problem, Map.of(), DerivedQuantities.NONE),
                        Map.of(),
                        0,
                        0));
    }

    private String keptLog() throws IOException {
        try (Stream<Path> kept = Files.list(folder.resolve("logs"))) {
            return Files.readString(kept.findFirst().orElseThrow().resolve("log.txt"));
        }
    }

    private void assertChildEnded() throws IOException {
        long child = Long.parseLong(Files.readString(folder.resolve("child")).strip());
        // A process that has ended but was not yet collected has no command.
        assertEquals(
                Optional.empty(),
                ProcessHandle.of(child).flatMap(process -> process.info().command()));
    }

    @Test
    void drawsAndTimesAreTheProgramsOwnAndNoShellReadsItsArguments() throws IOException {
        FinishedRun outcome =
                run("printf %s \"$1\" > \"$home/argument\"; cp priors.csv \"$home\"\n" + DRAWS + TIMES, 60);
        assertEquals("", outcome.run().reason());
        assertArrayEquals(new double[] {1.5, 2.5}, outcome.chains().get(0).draws(0));
        RecordParts.assertCost(
                RecordParts.cost(0.25, 0.125, 0.25, 9), outcome.run().cost());
        assertEquals(1, outcome.run().health().divergences());
        assertEquals("a b; $HOME", Files.readString(folder.resolve("argument")));
        assertEquals(
                "mu,normal,0,5,NA,-Inf,Inf",
                Files.readAllLines(folder.resolve("priors.csv")).get(1));
    }

    @Test
    void warmupsPartOfTheCostIsKeptIfGiven() throws IOException {
        String times = "printf 'wall_seconds,cpu_seconds,evaluations,warmup_seconds,warmup_evaluations\\n"
                + "0.25,0.125,9,0.0625,4\\n' > time.csv\n";
        RecordParts.assertCost(
                new Cost(0.25, 0.125, 0.25, 9, 0.0625, 4),
                run(DRAWS + times, 60).run().cost());
    }

    /** The script works until Linux has counted 150 ticks of 10 ms, and then reports an eighth of a second. */
    @Tag("slow")
    @Test
    void workThatAProgramDoesNotReportIsChargedAsWarmup() throws IOException {
        String work =
                "while read -r _ _ _ _ _ _ _ _ _ _ _ _ _ user system _ < /proc/$$/stat; [ $((user + system)) -lt 150 ]; do :; done\n";
        String times = "printf 'wall_seconds,cpu_seconds,warmup_seconds\\n0.25,0.125,0\\n' > time.csv\n";
        Cost cost = run(work + DRAWS + times, 60).run().cost();
        assertEquals(1.5 - ChainService.FREE_START_SECONDS, cost.cpuSeconds(), 0.2);
        assertEquals(0.125, cost.cpuSeconds() - cost.warmupSeconds(), 1e-9);
    }

    @Test
    void aCrashKeepsItsLogAndEndsItsChildren() throws IOException {
        FinishedRun outcome =
                run("mkfifo pipe; sleep 300 & echo $! > \"$home/child\"; echo 'Error: no luck' >&2; exit 3", 60);
        assertEquals(Status.FAILED, outcome.run().status());
        assertTrue(
                outcome.run().reason().contains("status 3 (Error: no luck)"),
                outcome.run().reason());
        assertEquals("Error: no luck\n", keptLog());
        assertChildEnded();
    }

    @Tag("slow")
    @Test
    void aHangTimesOutKeepsItsLogAndEndsItsChildren() throws IOException {
        FinishedRun outcome = run("trap '' TERM; echo waiting; sleep 300 & echo $! > \"$home/child\"; wait", 1.5);
        assertEquals(Status.TIMEOUT, outcome.run().status());
        assertEquals("waiting\n", keptLog());
        assertChildEnded();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rm draws.csv | wrote no draws.csv
            rm time.csv | wrote no time.csv
            sed -i 3d draws.csv | has 1 rows under its header; expected 2
            sed -i s/2.5/NaN/ draws.csv | draws.csv, line 3
            sed -i s/2.5/two/ draws.csv | draws.csv, line 3
            sed -i s/mu/nu/ draws.csv | expected a column 'mu'
            sed -i s/0.25/-1/ time.csv | is negative
            sed -i s/evaluations/warmup_seconds/ time.csv | is more than cpu_seconds
            sed -i s/0.25/9999/ time.csv | for which the program ran
            """)
    void malformedOutputFailsTheRun(String damage, String reason) throws IOException {
        FinishedRun outcome = run("echo said\n" + DRAWS + TIMES + damage, 60);
        assertEquals(Status.FAILED, outcome.run().status());
        assertTrue(outcome.run().reason().contains(reason), outcome.run().reason());
        assertEquals("said\n", keptLog());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            command: sh program.sh | as a list
            command: [./absent] | not an executable file
            comand: [sh] | Did you mean 'command'
            density: kalman\\ncommand: [sh] | expected 'marginal' or 'joint'
            """)
    void aBadRegistrationIsRefusedWithItsLine(String line, String reason) {
        String message = String.valueOf(assertThrows(
                        InputException.class, () -> register("name: mine\n" + line.replace("\\n", "\n")))
                .getMessage());
        assertTrue(message.contains("line 2") && message.contains(reason), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        main.py | import os, helper as h                           | helper.py        | true
        main.py | from pkg import (a,\\n  inner)                    | pkg/inner.py     | true
        main.py | import pkg.inner                                 | pkg/__init__.py  | true
        main.py | def f():\\n  from pkg.inner import x              | pkg/deep/leaf.py | true
        main.py | sys.path.append(join(HERE, "lib"))\\nimport far   | lib/far.py       | true
        main.py | importlib.import_module("helper")                | helper.py        | true
        main.R  | source(file.path("lib", "steps.R"), local = TRUE) | lib/steps.R      | true
        main.py | pass                                             | listed.txt       | true
        main.py | import helper                                    | pkg/inner.py     | false
        """)
    void theRevisionCoversJustTheFilesThatAProgramLoads(String script, String text, String changed, boolean counts)
            throws IOException {
        AtomicFile.write(folder.resolve(script), text.replace("\\n", "\n"));
        Stream.of("helper.py", "pkg/__init__.py", "pkg/deep/leaf.py", "lib/far.py", "lib/steps.R", "listed.txt")
                .forEach(name -> AtomicFile.write(folder.resolve(name), "x = 1"));
        AtomicFile.write(folder.resolve("pkg/inner.py"), "from .deep import leaf\nfrom . import inner");
        String yaml = "name: mine\nfiles: [listed.txt]\ncommand: [sh, " + script + "]";
        String before = Samplers.installed().with(register(yaml)).revision("mine");

        AtomicFile.write(folder.resolve(changed), "x = 2");

        assertEquals(
                counts, !before.equals(Samplers.installed().with(register(yaml)).revision("mine")));
    }
}
