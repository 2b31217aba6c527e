package org.dsembench.harness.catalog.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.run.Studies;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginTest {
    @TempDir
    Path folder;

    /** Compiles a sampler of noise, and names a class in the jar's service file. */
    private Path jar(String name, String service, int scale) throws IOException {
        return jar(name, service, scale, "", "");
    }

    /** The statements go at the start of {@code prepare} and of each chain. */
    private Path jar(String name, String service, int scale, String preparing, String sampling) throws IOException {
        return jar(name, service, scale, "", preparing, sampling);
    }

    private Path jar(String name, String service, int scale, String members, String preparing, String sampling)
            throws IOException {
        return NoiseJar.build(folder, name, service, scale, members, preparing, sampling);
    }

    private Result run(Path jar) {
        return run(jar, "out");
    }

    private Result run(Path jar, String out, Object... more) {
        return Result.of(
                Stream.concat(arguments(jar, out).stream(), Stream.of(more)).toArray());
    }

    private List<Object> arguments(Path jar, String out) {
        return List.of(
                "run",
                "ar1",
                "--set",
                "N=2,T=3",
                "--replicates",
                1,
                "--chains",
                1,
                "--sampler",
                "mine",
                "--plugin",
                jar,
                "--no-report",
                "--out",
                folder.resolve(out));
    }

    private RunRecord onlyRun() {
        return Studies.records(folder.resolve("out")).get(0);
    }

    private static boolean aPluginIsRunning() {
        return Thread.getAllStackTraces().values().stream().anyMatch(PluginLoader::isIn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"System.exit(0);", "Runtime.getRuntime().halt(0);"})
    void endingTheProcessFailsOnlyTheRun(String statement) throws IOException {
        run(jar("mine", "Mine", 1, "", statement)).expect(1, "1 run failed");
        assertEquals(
                "chain 1: the sampler tried to end the process, with status 0",
                onlyRun().reason());
    }

    @Tag("slow")
    @Test
    void anExitByReflectionIsNoSuccess() throws IOException {
        Path jar = jar(
                "mine",
                "Mine",
                1,
                "",
                "try { System.class.getMethod(\"exit\", int.class).invoke(null, 0); } catch (Exception e) {}");
        Child.run(folder, Child.program(folder), arguments(jar, "out")).expect(1, "A plug-in ended the process");
    }

    @Tag("slow")
    @Test
    void theTimeLimitCoversASamplersOwnPreparing() throws IOException {
        String stall = "while (ever) try { Thread.sleep(1000); } catch (InterruptedException e) {}";
        run(jar("mine", "Mine", 1, stall, ""), "out", "--time-limit", "0.1s").expect(1);
        assertEquals(Status.TIMEOUT, onlyRun().status());
    }

    @Tag("slow")
    @Test
    @EnabledForJreRange(max = JRE.JAVA_19)
    void aChainThatSpinsIsStopped() throws IOException {
        run(jar("mine", "Mine", 1, "", "while (ever) {}"), "out", "--time-limit", "0.1s")
                .expect(1);
        assertEquals(Status.TIMEOUT, onlyRun().status());
        assertFalse(aPluginIsRunning());
    }

    @Test
    @EnabledForJreRange(max = JRE.JAVA_19)
    void aBusyThreadDoesNotOutliveItsRun() throws IOException {
        run(jar("mine", "Mine", 1, "new Thread(() -> { while (ever) {} }).start();", ""))
                .expect(0);
        assertFalse(aPluginIsRunning());
    }

    /** Each way does 0.3 CPU seconds of work. A thread's last few milliseconds may be missed. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                          | work(300);                                                          |
            static { work(300); }         |                                                                     |
            public Mine() { work(300); }  |                                                                     |
                                          | new Rehearsal().ensure(true, this, problem.model(), s -> { work(300); return c -> {}; }); |
                                          | CompileTime.exempt(() -> work(300));                                |
                                          | join(start(300));                                                   |
                                          | Thread early = start(300);                                          | while (early.isAlive()) java.util.concurrent.locks.LockSupport.parkNanos(1000000);
                                          |                                                                     | for (int k = 0; k < 300; k++) join(start(1));
                                          |                                                                     | java.util.stream.IntStream.range(0, 6).parallel().forEach(k -> work(50));
                                          |                                                                     | work(300); chain.setOwnTime(new Chain.Time(0, 0));
            """)
    void workOffTheChainsClockIsChargedAsWarmup(
            @Nullable String members, @Nullable String preparing, @Nullable String sampling) throws IOException {
        String tools = """
                static void work(int millis) {
                    var clock = java.lang.management.ManagementFactory.getThreadMXBean();
                    for (long end = clock.getCurrentThreadCpuTime() + millis * 1000000L; clock.getCurrentThreadCpuTime() < end; ) {}
                }
                static Thread start(int millis) { Thread thread = new Thread(() -> work(millis)); thread.start(); return thread; }
                static void join(Thread thread) { try { thread.join(); } catch (InterruptedException e) {} }
                """;
        run(jar(
                        "mine",
                        "Mine",
                        1,
                        tools + Objects.toString(members, ""),
                        Objects.toString(preparing, ""),
                        Objects.toString(sampling, "")))
                .expect(0);
        Cost cost = onlyRun().cost();
        assertTrue(cost.warmupSeconds() > 0.22 && cost.cpuSeconds() >= cost.warmupSeconds(), cost.toString());
    }

    /** It runs a built-in sampler in prepare, and hands over the draws in no time. */
    @Tag("slow")
    @Test
    void samplingInPrepareGainsNoLead() throws Exception {
        String preparing = """
                Sampler honest = org.dsembench.harness.catalog.Samplers.installed().get("nuts-adaptive");
                Prepared exact = honest.prepare(problem, Settings.of(honest, java.util.Map.of("draws", settings.draws())));
                Chain[] made = new Chain[4];
                for (int c = 0; c < 4; c++) exact.run(made[c] = new Chain(problem.model(), c, c, settings.draws(), 0, () -> false));
                """;
        String sampling = """
                Chain own = made[chain.index()];
                chain.sample(() -> chain.addReported(new double[] {own.draws(0)[chain.size()], own.draws(1)[chain.size()]}));
                if (ever) return;
                """;
        Path descriptor = Files.writeString(folder.resolve("tiny.yaml"), Studies.TINY);
        Path out = folder.resolve("out");
        Result.of(
                        "run",
                        descriptor,
                        "--set",
                        "N=30,T=4",
                        "--replicates",
                        4,
                        "--chains",
                        4,
                        "--draws",
                        2000,
                        "--threads",
                        1,
                        "--sampler",
                        "nuts-adaptive,mine",
                        "--plugin",
                        jar("mine", "Mine", 1, preparing, sampling),
                        "--out",
                        out)
                .expect(0);
        Map<String, String> ranks = Outputs.csv(out.resolve("tables/ranking.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("sampler"), row -> row.get("rank")));
        assertEquals("1", ranks.get("nuts-adaptive"), ranks.toString());
        assertTrue(ranks.get("mine").matches("[12]"), ranks.toString());
    }

    /** The plug-in measures the CPU time of its own calls, and nearly none of it may be charged. */
    @Tag("slow")
    @Test
    void ourCompilingAndSleepingAreFree() throws IOException {
        String preparing = """
                var clock = java.lang.management.ManagementFactory.getThreadMXBean();
                long end = clock.getCurrentThreadCpuTime() + 1500000000L;
                while (clock.getCurrentThreadCpuTime() < end) org.dsembench.samplers.density.Posterior.marginal(problem).warm();
                try { Thread.sleep(500); } catch (InterruptedException e) {}
                """;
        run(jar("mine", "Mine", 1, preparing, "")).expect(0);
        assertTrue(onlyRun().cost().cpuSeconds() < 0.3, onlyRun().cost().toString());
    }

    @Test
    void theUsersBoundsCheckStands() throws IOException {
        String flag = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";
        Path jar = jar("mine", "Mine", 1, "System.out.println(\"check \" + System.getProperty(\"" + flag + "\"));", "");
        Child.run(folder, Child.program(folder, "-D" + flag + "=2"), arguments(jar, "out"))
                .expect(0, "check 2");
    }

    @Test
    void aMergeRefusesRunsByOtherCodeAndRemembersTheCode() throws IOException {
        run(jar("mine", "Mine", 1), "first").expect(0);
        run(jar("mine", "Mine", 2), "second").expect(0);
        Path out = folder.resolve("out");
        Result.of("merge", folder.resolve("first"), folder.resolve("second"), "--out", out)
                .expect(2, "different versions of mine");
        assertFalse(Files.exists(out));

        Result.of("merge", folder.resolve("first"), "--out", out).expect(0);
        Result.of("merge", folder.resolve("second"), "--out", out).expect(2, "different versions of mine");
        run(jar("mine", "Mine", 2)).expect(2, "has changed", "which is kept as");
    }

    @Test
    void aStudyKeepsItsJarAndRefusesOtherCode() throws IOException {
        run(jar("mine", "Mine", 1)).expect(0, "1 run to do");
        run(jar("mine", "Mine", 1)).expect(0, "1 stored already");
        Result refused = run(jar("mine", "Mine", 2)).expect(2, "has changed");
        run(Path.of(refused.err().strip().replaceFirst("(?s).*kept as (.*)\\.", "$1")))
                .expect(0, "1 stored already");
    }

    @Test
    void aBadJarIsRefusedBeforeAnythingIsWritten() throws IOException {
        run(folder.resolve("absent.jar")).expect(2, "does not exist");
        run(Files.writeString(folder.resolve("text.jar"), "text")).expect(2, "as a jar");
        run(jar("mine", "", 1)).expect(2, "holds no sampler");
        run(jar("mine", "Other", 1)).expect(2, "does not load", "Other");
        run(jar("gibbs", "Mine", 1)).expect(2, "'gibbs' has the same name as a built-in sampler");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    /** The jar is examples/static-hmc, as the first release compiled it. It starts again for each longer length. */
    @Test
    void aPluginOfTheFirstReleaseRunsAndObeysAStoppingRule() {
        Path descriptor = folder.resolve("tiny.yaml");
        AtomicFile.write(descriptor, Studies.TINY);
        Result.of(
                        "run",
                        descriptor,
                        "--set",
                        "N=30,T=4",
                        "--replicates",
                        1,
                        "--sampler",
                        "static-hmc",
                        "--plugin",
                        "src/test/resources/released/static-hmc.jar",
                        "--warmup",
                        200,
                        "--until-ess",
                        300,
                        "--no-report",
                        "--out",
                        folder.resolve("out"))
                .expect(0);
        assertTrue(onlyRun().health().converged() && onlyRun().health().essTail() >= 300);
        assertEquals(
                2,
                onlyRun().estimates().get(0).summary().mean(),
                4 * onlyRun().estimates().get(0).summary().sd());
    }
}
