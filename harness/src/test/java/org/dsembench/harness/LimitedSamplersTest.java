package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where latent responses are lagged and correlated, each baseline takes a path that no reference posterior covers. */
@Tag("slow")
class LimitedSamplersTest {
    private static final Scenario SCENARIO = scenario();
    private static final Dataset DATA = Generator.simulate(SCENARIO, RandomSource.XO_SHI_RO_256_PP.create(5L));

    private static Scenario scenario() {
        Experiment experiment = Experiment.parse("floor", "floor.yaml", """
design: {N: 24, T: 30, missing: 0.1}
parameters:
  nu[1:2]: {fixed: 0, participants: {prior: "half_normal(0, 2)", truth: 0.8}}
  phi[1:2, 1:2]: {prior: "normal(0, 0.5)", truth: [0.4, 0.1, 0.1, 0.3]}
  rho: {prior: "normal(0, 1)", truth: 0.3}
indicators: y[1:2]
between: ["y[r] = nu[r] for r in 1:2"]
within:
  - y[r] ~ normal(sum(phi[r, c] * lag(y[c]) for c in 1:2), 1) for r in 1:2
initial: ["y[1:2] ~ normal(0, 1.2)"]
correlations:
  - {within: [y1, y2], value: tanh(rho)}
responses:
  y[1:2]: {type: ordinal, categories: 4, thresholds: {prior: "normal(0, 3)", truth: [1.1, 2, 3.3]}}
""");
        return experiment.scenario(experiment.conditions(Map.of()).get(0));
    }

    /** Of the 13 means of a right sampler, one is so far off less than once in 10,000 times. */
    @ParameterizedTest
    @CsvSource({"gibbs, 2000, 30000", "nuts-joint, 300, 500"})
    void aBaselineAgreesWithTheFilterOnAVarWithMostAnswersAtTheFloor(String sampler, int warmup, int draws) {
        List<Summary> expected = fit("nuts-adaptive", 400, 700);
        List<Summary> actual = fit(sampler, warmup, draws);
        for (int k = 0; k < expected.size(); k++) {
            String name = SCENARIO.model().reported().get(k).name();
            assertTrue(actual.get(k).essBulk() > 25, name);
            assertEquals(
                    expected.get(k).mean(),
                    actual.get(k).mean(),
                    4.5 * Math.hypot(expected.get(k).mcseMean(), actual.get(k).mcseMean()),
                    name);
        }
    }

    private static List<Summary> fit(String name, int warmup, int draws) {
        Model model = SCENARIO.model();
        Sampler sampler = Samplers.installed().get(name);
        Sampler.Prepared prepared = sampler.prepare(
                Problem.of(model, DATA), Settings.of(sampler, Map.of("warmup", warmup, "draws", draws)));
        List<Chain> chains = IntStream.range(0, 2)
                .mapToObj(index -> new Chain(model, index, 77 + index, draws, 0, () -> false))
                .toList();
        chains.forEach(prepared::run);
        return IntStream.range(0, model.reported().size())
                .mapToObj(k ->
                        Summary.of(chains.stream().map(chain -> chain.draws(k)).toArray(double[][]::new)))
                .toList();
    }
}
