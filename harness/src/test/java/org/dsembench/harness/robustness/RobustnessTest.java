package org.dsembench.harness.robustness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick part of {@link RobustnessBenchmark}. */
class RobustnessTest {
    private static final Map<String, Integer> SHORT = Map.of("warmup", 400, "draws", 1000);

    /** The seeds give an AR(1), predictors far from zero, a factor between people, and measurement error. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "gibbs-blocked, 24, 4000",
        "nuts-adaptive, 26, 1000",
        "nuts-adaptive, 20, 1000",
        "gibbs-blocked, 5, 4000"
    })
    void convergesNearTheTruthWithoutAStart(String sampler, int seed, int draws) {
        OrdinaryProblem ordinary = new OrdinaryProblem(seed, 1);
        Trial trial = Trial.of(sampler, Map.of("warmup", 400, "draws", draws), ordinary.problem(), 1);
        assertTrue(trial.converged(), ordinary + ": " + trial);
        for (int k = 0; k < trial.summaries().size(); k++) {
            String name = ordinary.scenario.model().reported().get(k).name();
            Summary summary = trial.summaries().get(k);
            assertEquals(ordinary.scenario.truths().get(name), summary.mean(), 4 * summary.sd(), name);
        }
    }

    @Tag("slow")
    @Test
    void measurementErrorAgreesWithNutsKalmanAndOtherDataDoNot() {
        OrdinaryProblem ordinary = new OrdinaryProblem(5, 1);
        Trial trial = Trial.of("nuts-adaptive", SHORT, ordinary.problem(), 1);
        Trial reference = Trial.reference(ordinary, 2500);
        assertTrue(trial.converged() && reference.converged(), trial + "; " + reference);
        Model model = ordinary.scenario.model();
        assertEquals(List.of(), trial.wrongAgainst(reference, model));
        Trial other = Trial.of("nuts-adaptive", SHORT, new OrdinaryProblem(5, 1.2).problem(), 1);
        assertTrue(other.wrongAgainst(reference, model).contains("psi"));
    }

    /** Between seeds one run's efficiency varies with an SD of about 12%, and so does a ratio of means of two. */
    @Tag("slow")
    @Test
    void theUnitsDoNotChangeTheEfficiency() {
        double usual = efficiency(1);
        for (double factor : new double[] {1e-6, 0.01, 100, 1e6}) {
            double ratio = efficiency(factor) / usual;
            assertTrue(ratio > 1 / 1.5 && ratio < 1.5, "ratio " + ratio + " in units of " + factor);
        }
    }

    private static double efficiency(double factor) {
        return IntStream.of(1, 2)
                .mapToDouble(seed -> Trial.of("nuts-adaptive", SHORT, new OrdinaryProblem(24, factor).problem(), seed)
                        .bulkEssPerEvaluation())
                .average()
                .orElseThrow();
    }

    /** Its loadings and the SDs of the intercepts trade off, which only the folded form lets the coordinates follow. */
    @Tag("slow")
    @Test
    void aFactorWrittenInTheBetweenEquationsHasThePosteriorOfOneWrittenAsAPredictor() {
        String descriptor = """
        design: {N: 40, T: 30}
        parameters:
          trait: {fixed: 0, participants: {sd: 1}}
          g[1:3]: {prior: "half_normal(0, 5)", truth: 1}
          nu[u] for u in 1:3: {prior: "normal(0, 5)", truth: 0, participants: {prior: "half_normal(0, 5)", truth: 0.7%s}}
        between: ["y[u] = nu[u]%s for u in 1:3"]
        within: ["y[u] ~ normal(0, 0.3) for u in 1:3"]
        """;
        Scenario predictor = scenario(descriptor.formatted(", predictors: \"g[u] * trait\"", ""));
        Model between = scenario(descriptor.formatted("", " + g[u] * trait")).model();
        Dataset data = Generator.simulate(predictor, RandomSource.XO_SHI_RO_256_PP.create(1L));
        Trial trial = Trial.of("nuts-adaptive", Map.of("warmup", 400, "draws", 3000), Problem.of(between, data), 1);
        assertTrue(trial.converged(), trial.toString());
        assertEquals(
                List.of(),
                trial.wrongAgainst(Trial.of("nuts-adaptive", SHORT, Problem.of(predictor.model(), data), 2), between));
    }

    private static Scenario scenario(String descriptor) {
        Experiment experiment = Experiment.parse("factor", "factor.yaml", descriptor);
        return experiment.scenario(experiment.conditions(Map.of()).get(0));
    }
}
