package org.dsembench.harness.tools.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.program.Program;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a call from Python or R adds to a gradient of ar1 with N = T = 50. docs/performance.md has the command. */
final class ClientBenchmark {
    private static final int CALLS = 50_000;
    private static final int ROUNDS = 3;
    private static final int BATCH = 100;

    private static final String PYTHON = """
            import dsembench
            import numpy as np
            chain = dsembench.chain()
            x = chain.start()
            batch = chain.settings["batch"]
            points = x if batch == 1 else np.tile(x, (batch, 1))
            for _ in range(chain.settings["warmup"] // batch):
                chain.density(points)
            chain.record(x)
            """;

    private static final String R = """
            source(Sys.getenv("DSEMBENCH_R"))
            chain <- dsembench$chain()
            x <- chain$start()
            batch <- chain$settings$batch
            points <- if (batch == 1) x else matrix(x, batch, length(x), byrow = TRUE)
            for (i in seq_len(chain$settings$warmup / batch)) chain$density(points)
            chain$record(x)
            """;

    @Test
    void measure(@TempDir Path folder) throws IOException {
        Scenario scenario = Experiment.load("ar1").candidates(Map.of()).get(0).resized(50, 50);
        Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.SPLIT_MIX_64.create(1L));
        Problem problem = new Problem(scenario.model(), simulated.data(), random -> simulated.truth(), 1);
        Posterior posterior = Posterior.marginal(problem);
        posterior.warm();
        double own = median(() -> inJava(posterior.density()));
        System.out.printf("CPU microseconds per gradient in Java: %.1f%n", own);
        for (List<String> client : List.of(List.of("python3", PYTHON), List.of("Rscript", R))) {
            Files.writeString(folder.resolve("script"), client.get(1));
            Path file = Files.writeString(
                    folder.resolve("calls.yaml"),
                    "name: calls\ndensity: marginal\nsettings: {batch: 1}\ncommand: [" + client.get(0) + ", script]");
            Sampler program = Program.register(file, folder).sampler();
            for (int batch : new int[] {1, BATCH}) {
                Sampler.Prepared prepared = program.prepare(
                        problem, Settings.of(program, Map.of("warmup", CALLS, "draws", 1, "batch", batch)));
                double served = median(() -> {
                    Chain chain = new Chain(problem.model(), 0, 1, 1, 0, () -> false);
                    prepared.run(chain);
                    return 1e6 * chain.ownTime().orElseThrow().cpuSeconds() / (double) chain.evaluations();
                });
                System.out.printf("%s adds %.1f, with %d in a call%n", client.get(0), served - own, batch);
            }
        }
    }

    private static double inJava(ModelDensity density) {
        double[] position = density.start(RandomSource.SPLIT_MIX_64.create(1L));
        double[] gradient = new double[position.length];
        long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        for (int call = 0; call < CALLS; call++) {
            density.evaluate(position, gradient);
        }
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began) / 1e3 / CALLS;
    }

    private static double median(DoubleSupplier measurement) {
        return DoubleStream.generate(measurement).limit(ROUNDS).sorted().toArray()[ROUNDS / 2];
    }
}
