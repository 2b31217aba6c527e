package org.dsembench.harness.catalog.stan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.stan.export.StanForm;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.ReadyRun;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Priors;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StanPeerTest {
    @TempDir
    Path folder;

    private void install(String place, String version) {
        AtomicFile.write(folder.resolve(place).resolve("makefile"), "all:\nCMDSTAN_VERSION := " + version + "\n");
    }

    @Test
    void cmdStanIsTheOneNamedOrElseCondasOrElseTheNewestAtHome() {
        install(".cmdstan/cmdstan-2.9.0", "2.9.0");
        assertEquals(Optional.empty(), CmdStan.find(Map.of(), folder));
        install(".cmdstan/cmdstan-2.30.1", "2.30.1");
        install(".cmdstanr/cmdstan-2.27.0", "2.27.0");
        install("conda/bin/cmdstan", "2.28.0");
        install("own", "2.29.0");
        String conda = folder.resolve("conda").toString();
        Function<Map<String, String>, String> found = variables ->
                CmdStan.find(variables, folder).map(CmdStan::version).orElse("");
        assertEquals("2.30.1", found.apply(Map.of()));
        assertEquals("2.28.0", found.apply(Map.of("CONDA_PREFIX", conda)));
        assertEquals(
                "2.29.0",
                found.apply(Map.of(
                        "CONDA_PREFIX", conda, "CMDSTAN", folder.resolve("own").toString())));
        assertEquals("", found.apply(Map.of("CMDSTAN", "none")));
    }

    @Test
    void aTunedProgramIsUsedOnlyWhereItTakesTheModelAndTheData() {
        Sampler nuts = Samplers.installed().get("nuts-kalman");
        StanPeer peer = new StanPeer(StanForm.KALMAN, nuts, folder, () -> Optional.of(new CmdStan(folder, "2.39.0")));
        Model ar1 = Experiment.load("ar1").candidates(Map.of()).get(0).model();
        Model arp = Experiment.load("arp").candidates(Map.of()).get(0).model();
        double[][] gap = {{1, 2, Double.NaN, 4, 5, 6}};
        Dataset whole = new Dataset(1, 6, gap, new double[0][], new BitSet());
        Dataset broken = new Dataset(1, 6, gap, new double[0][], BitSet.valueOf(new long[] {8}));
        assertEquals("CmdStan 2.39.0 (ar1-kalman.stan)", peer.engine(Problem.of(ar1, whole)));
        Model narrow = Priors.narrowed(ar1, new double[ar1.parameters().size()], 0.2);
        Stream.of(Problem.of(ar1, broken), Problem.of(arp, whole), Problem.of(narrow, whole))
                .forEach(problem -> assertEquals("CmdStan 2.39.0 (exported.stan)", peer.engine(problem)));
    }

    /** A false alarm among the 4 comparisons at 4.5 standard errors has a chance well under 1%. */
    @ParameterizedTest
    @CsvSource({"CmdStan, JOINT", "rstan, KALMAN"})
    @Tag("external")
    void eitherEngineFitsAModelThatIsNotBundled(String engine, StanForm form) {
        Optional<CmdStan> cmdStan = CmdStan.find().filter(unused -> engine.equals("CmdStan"));
        Assumptions.assumeTrue(cmdStan.isPresent() || engine.equals("rstan"), "CmdStan is not installed");
        Scenario scenario = Experiment.parse("own", "own.yaml", """
                design: {N: 5, T: 12, missing_items: 0.2}
                parameters:
                  mean: {prior: "normal(0, 5)", truth: 2, participants: {sd: 0.3}}
                  b[1]: {fixed: 1}
                  b[2]: {prior: "gamma(20, 20)", truth: 1}
                  sd: {prior: "gamma(20, 20)", truth: 1}
                  phi: {prior: "uniform(0, 0.9)", truth: 0.5}
                between:
                  - y[u] = mean for u in 1:2
                within:
                  - y[u] ~ normal(b[u] * eta, sd) for u in 1:2
                  - eta ~ normal(phi * lag(eta), 1)
                start: {phi: 0.5, deviations: 0}
                """)
                .candidates(Map.of("missing_items", 0.2))
                .get(0)
                .resized(5, 12);
        Dataset data = Generator.simulate(scenario, RandomSource.SPLIT_MIX_64.create(1L));
        ReadyRun.Input posed = new ReadyRun.Input(
                new Problem(scenario.model(), data, scenario.start(data, false), 1), Map.of(), DerivedQuantities.NONE);
        Sampler nuts = Samplers.installed().get("nuts-kalman");
        Sampler peer = new StanPeer(form, nuts, folder, () -> cmdStan);
        Samplers samplers = Samplers.installed().with(List.of(peer));
        List<RunRecord> runs = Stream.of(peer, nuts)
                .map(sampler -> {
                    PlannedRun run = new PlannedRun(
                            Overrides.ofChains(2, 200, 500).cell(scenario, sampler.name(), samplers, 1), 1);
                    return Studies.run(
                                    new Scheduler(1, Double.POSITIVE_INFINITY),
                                    new ReadyRun(run, sampler, "", 1, () -> posed, Map.of(), 0, 0))
                            .run();
                })
                .toList();
        RunRecord stan = runs.get(0);
        assertEquals("", stan.reason());
        assertTrue(stan.engine().matches(engine + " 2\\.[\\d.]+ \\(exported.stan\\)"), stan.engine());
        assertTrue(stan.cost().evaluations() > 1400, stan.cost()::toString);
        Studies.assertAgree(runs, "nuts-kalman");
    }
}
