package org.dsembench.harness.tools.check;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.Scheduler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real samplers under the real check, with fewer datasets than its default. Each pass has a 1% false-alarm rate. */
@Tag("slow")
class PlantedFaultsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"dropped-jacobian, does not mix", "doubled-prior, the mean of phi", "sticking, does not mix"})
    void aPlantedFaultFails(String sampler, String reason) {
        Samplers samplers = Samplers.installed()
                .with(List.of(
                        new PlantedFault.DroppedJacobian(),
                        new PlantedFault.DoubledPrior(),
                        new PlantedFault.Sticking()));
        CheckResult result = new Check(
                        new CheckRequest(Experiment.load("ar1"), Map.of(), sampler, Overrides.NONE, 20, 1, "check"),
                        samplers)
                .run(folder, new Scheduler(2, 300), total -> run -> {});
        assertFalse(result.passed());
        assertTrue(result.failures().get(0).contains(reason), result.failures().toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"nuts-kalman", "gibbs"})
    void aSoundSamplerPasses(String sampler) {
        Result.of("check", "ar1", "--sampler", sampler, "--replicates", 20, "--out", folder)
                .expect(0, "passes the check", "1% of checks");
        assertTrue(Files.exists(folder.resolve("figures/ranks-1.png")));
    }
}
