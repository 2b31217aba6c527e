package org.dsembench.harness.catalog.program;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.ReadyRun;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Programs in Python and R that get the density from the harness. */
@Tag("external")
class ServedProgramTest {
    private static final Scenario MODEL = Experiment.parse("mean", "mean.yaml", """
            design: {N: 9, T: 2}
            parameters:
              mu: {prior: "normal(0, 5)", truth: 2, participants: {sd: 1}}
              sigma: {prior: "exponential(1)", truth: 1}
            between:
              - y1 = mu
            within:
              - y1 ~ normal(0, sigma)
            """)
            .candidates(Map.of())
            .get(0)
            .resized(9, 2);

    private static final Dataset DATA = Generator.simulate(MODEL, RandomSource.SPLIT_MIX_64.create(1L));

    @TempDir
    Path folder;

    enum Language {
        PYTHON("/usr/bin/python3", "import dsembench, os, time\nimport numpy as np\nchain = dsembench.chain()\n"),
        R("Rscript", "source(Sys.getenv('DSEMBENCH_R'))\nchain <- dsembench$chain()\n");

        private final String program;
        private final String opening;

        Language(String program, String opening) {
            this.program = program;
            this.opening = opening;
        }
    }

    /** Independent standard normal proposals are accepted only where the density is nearly that. */
    @ParameterizedTest
    @EnumSource
    void theLearntDensityIsNearlyStandardNormalAndItsLearningIsCharged(Language language) throws IOException {
        String script = language == Language.PYTHON ? """
                xs = np.random.default_rng(1).standard_normal((200, chain.dimension))
                assert np.std(chain.log_density(xs) + (xs**2).sum(axis=1) / 2) < 3
                for x in xs[:2]: chain.record(x)
                """ : """
                set.seed(1)
                xs <- matrix(rnorm(200 * chain$dimension), 200)
                stopifnot(sd(chain$log_density(xs) + rowSums(xs^2) / 2) < 3)
                for (i in 1:2) chain$record(xs[i, ])
                """;
        RunRecord learnt = run(language, "learnt", script, 60).run();
        assertEquals(Status.OK, learnt.status(), learnt.reason());
        assertTrue(learnt.cost().warmupEvaluations() > 200 + 300, learnt.cost().toString());
        assertEquals(Status.FAILED, run(language, "marginal", script, 60).run().status());
    }

    private FinishedRun run(Language language, String script, double limit) throws IOException {
        return run(language, "marginal", script, limit);
    }

    private FinishedRun run(Language language, String density, String script, double limit) throws IOException {
        Files.writeString(folder.resolve("script"), language.opening + script);
        Path file = Files.writeString(
                folder.resolve("program.yaml"),
                "name: mine\ncommand: [" + language.program + ", script]\ndensity: " + density
                        + "\nsettings: {draws: 2, step: 0.5}");
        Sampler program = Program.register(file, folder.resolve("logs")).sampler();
        Samplers samplers = Samplers.installed().with(List.of(program));
        Problem problem = Problem.of(MODEL.model(), DATA);
        PlannedRun run = new PlannedRun(Overrides.ofChains(1, null, null).cell(MODEL, "mine", samplers, 1), 1);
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

    /** The point has μ = 1, σ = 2, z = 0.5 for the last participant and 0 for the rest. Its answers have closed forms. */
    @ParameterizedTest
    @EnumSource
    void answersAreThoseOfTheClosedFormAndAreCounted(Language language) throws IOException {
        FinishedRun outcome = run(language, language == Language.PYTHON ? """
                zero = np.zeros(chain.dimension)
                x, unit = zero.copy(), zero.copy()
                x[:2], x[chain.coordinates["z_mu"][8]], unit[0] = (1, np.log(2)), 0.5, 1
                values, gradients = chain.density([zero, x])
                chain.end_warmup()
                print("printing does no harm")
                found = dict(
                    rise=values[1] - chain.log_density(zero), slope=gradients[1, 0], last=chain.likelihood(x)[8],
                    curvature=chain.hessian(x, unit)[0], sd=chain.constrain([zero, x])["sigma"][1],
                    step=chain.settings["step"], far=chain.density(x * np.nan)[0] == -np.inf)
                for _ in range(chain.settings["draws"]):
                    chain.record(x, **found)
                chain.density(x)
                """ : """
                x <- unit <- zero <- numeric(chain$dimension)
                x[c(1, 2, chain$coordinates$z_mu[9])] <- c(1, log(2), 0.5)
                unit[1] <- 1
                both <- chain$density(rbind(zero, x))
                chain$end_warmup()
                found <- list(
                    rise = both$log_density[2] - chain$log_density(zero), slope = both$gradient[2, 1],
                    last = chain$likelihood(x)[9], curvature = chain$hessian(x, unit)[1],
                    sd = chain$constrain(rbind(zero, x))[2, "sigma"], step = chain$settings$step,
                    far = chain$density(x * NaN)$log_density == -Inf)
                for (i in 1:2) do.call(chain$record, c(list(x), found))
                chain$density(x)
                """, 60);
        assertEquals("", outcome.run().reason());
        double rise = -1 / 50.0 - 1 + Math.log(2) - 0.125;
        double slope = -1 / 25.0;
        double last = 0;
        for (int cell = 0; cell < 18; cell++) {
            double y = DATA.response(cell / 2, cell % 2, 0);
            double residual = y - (cell < 16 ? 1 : 1.5);
            rise += y * y / 2 - residual * residual / 8 - Math.log(2);
            slope += residual / 4;
            last += cell < 16 ? 0 : -residual * residual / 8 - Math.log(8 * Math.PI) / 2;
        }
        Chain chain = outcome.chains().get(0);
        Map.of(
                        "rise",
                        rise,
                        "slope",
                        slope,
                        "last",
                        last,
                        "curvature",
                        -18 / 4.0 - 1 / 25.0,
                        "sd",
                        2.0,
                        "step",
                        0.5,
                        "far",
                        1.0)
                .forEach((name, value) -> assertEquals(value, chain.statistics().get(name)[1], 1e-7, name));
        assertArrayEquals(new double[] {2, 2}, chain.draws(1), 1e-12);
        assertEquals(2, outcome.run().cost().warmupEvaluations());
        assertEquals(7, outcome.run().cost().evaluations());
    }

    @Test
    void theClockCountsBothProcessesFromItsStartToTheLastDraw() throws IOException {
        FinishedRun outcome = run(Language.PYTHON, """
                def spin(seconds):
                    end = time.process_time() + seconds
                    while time.process_time() < end: pass
                x = chain.start()
                many = np.tile(x, (200_000, 1))
                spin(0.5)
                chain.restart_clock()
                began = time.process_time()
                spin(0.2)
                chain.end_warmup()
                chain.density(many)
                chain.record(x)
                chain.record(x, own=time.process_time() - began)
                spin(0.5)
                """, 60);
        Cost cost = outcome.run().cost();
        // Restarting the clock takes nothing off it.
        assertEquals(0.7, cost.warmupSeconds(), 0.15);
        double java =
                cost.cpuSeconds() - 0.5 - outcome.chains().get(0).statistics().get("own")[1];
        assertTrue(java > 0.01, cost::toString);
    }

    @Test
    void weightedDrawsAreResampled() throws IOException {
        FinishedRun outcome = run(Language.PYTHON, """
                for mu in (3, 4):
                    chain.record(np.full(chain.dimension, mu), log_weight=100 * mu)
                """, 60);
        assertArrayEquals(new double[] {4, 4}, outcome.chains().get(0).draws(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            PYTHON | chain.record(chain.start())                              | recorded 1 draws instead of 2
            PYTHON | [chain.record(chain.start()) for _ in range(3)]          | already has its 2 draws
            PYTHON | chain.record(chain.start() * np.nan)                     | draw 1 has the coordinate NaN
            PYTHON | chain.density([1, 2])                                    | a point has 11 coordinates
            PYTHON | os.kill(os.getpid(), 9)                                  | status 137
            PYTHON | chain._pipes._requests.raw.write(b"x" * 16); time.sleep(99) | not a request
            R      | chain$record(chain$start(), 1)                           | one number with a name
            R      | chain$density(1:2)                                       | a point has 11 numbers
            """)
    void aFaultFailsTheRunWithItsCause(Language language, String script, String reason) throws IOException {
        RunRecord run = run(language, script + "\n", 60).run();
        assertEquals(Status.FAILED, run.status());
        assertTrue(run.reason().contains(reason), run.reason());
    }

    @Test
    void aHangAfterWarmupTimesOutAndLeavesNothingBehind() throws IOException {
        FinishedRun outcome = run(Language.PYTHON, """
                open("pid", "w").write(str(os.getpid()))
                chain.record(chain.start())
                time.sleep(300)
                """, 5);
        assertEquals(Status.TIMEOUT, outcome.run().status());
        long child = Long.parseLong(Files.readString(folder.resolve("pid")));
        assertEquals(
                Optional.empty(),
                ProcessHandle.of(child).flatMap(process -> process.info().command()));
        assertFalse(Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("density server")));
    }
}
