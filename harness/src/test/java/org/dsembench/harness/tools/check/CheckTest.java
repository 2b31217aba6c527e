package org.dsembench.harness.tools.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The check's own logic, on a normal mean whose posterior is known. */
class CheckTest {
    private static final Experiment MEAN = Experiment.parse("mean", "mean.yaml", """
            parameters:
              mu: {prior: "normal(0, 5)", truth: 2}
            indicators: [y1]
            within:
              - y1 ~ normal(mu, 1)
            """);

    @TempDir
    Path folder;

    /** The checked sampler repeats each value this often, which divides the ESS by as much. */
    private int repeats = 1;

    /** Whether the checked sampler marks the first draw of each chain as divergent. */
    private boolean diverges;

    private final AtomicInteger chains = new AtomicInteger();

    /** Draws exactly, under a prior whose SD is multiplied by the factor. */
    private Sampler conjugate(String name, double factor) {
        return new Sampler() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public String description() {
                return "";
            }

            @Override
            public List<Setting> settings() {
                return List.of(Setting.warmup(0), Setting.draws(1000), new Setting("adapt_delta", 0.8, 0, 1, false));
            }

            @Override
            public Prepared prepare(Problem problem, Settings settings) {
                Prior.Normal prior =
                        (Prior.Normal) problem.model().parameters().get(0).prior();
                double weight = Math.pow(factor * prior.sd(), -2);
                int count = problem.data().occasions();
                double sum = IntStream.range(0, count)
                        .mapToDouble(t -> problem.data().response(0, t, 0))
                        .sum();
                return chain -> {
                    chains.incrementAndGet();
                    var normal = ZigguratSampler.NormalizedGaussian.of(chain.random());
                    double[] mu = new double[1];
                    chain.sample(() -> {
                        if (chain.size() % (name.equals("mine") ? repeats : 1) == 0) {
                            mu[0] = (weight * prior.mean() + sum) / (weight + count)
                                    + normal.sample() / Math.sqrt(weight + count);
                        }
                        chain.add(mu, () -> new Point(mu.clone(), new double[0][], new double[0][]));
                        chain.statistic("diverging", diverges && name.equals("mine") && chain.size() == 1 ? 1 : 0);
                    });
                };
            }
        };
    }

    private CheckResult check(double factor, double referenceFactor, String revision) {
        return new Check(
                        new CheckRequest(MEAN, Map.of("N", 1.0, "T", 5.0), "mine", Overrides.NONE, 60, 1, "check"),
                        new Samplers(List.of(conjugate(Check.REFERENCE, referenceFactor)))
                                .with(new AddedSampler(conjugate("mine", factor), folder, revision, "")))
                .run(folder, new Scheduler(1, 60), total -> run -> {});
    }

    @Test
    void storedRunsAreReusedUntilTheCodeChanges() {
        CheckResult exact = check(1, 1, "first");
        assertEquals(List.of(), exact.failures());
        assertEquals(
                Set.of("mu", Check.DISTANCE, Check.LOG_LIKELIHOOD),
                exact.calibration().orElseThrow().byQuantity().keySet());

        chains.set(0);
        assertEquals(exact.comparisons(), check(1, 1, "first").comparisons());
        assertEquals(0, chains.get());

        assertTrue(check(2, 1, "second").failures().get(0).contains("the SD of mu"));
    }

    @Test
    void slowChainsAreLengthenedAndKeepTheirLogLikelihood() {
        repeats = 20;
        CheckResult result = check(1, 1, "");
        assertEquals(List.of(), result.failures());
        assertEquals(
                List.of("mu", Check.LOG_LIKELIHOOD),
                result.comparisons().stream()
                        .map(Comparison::quantity)
                        .distinct()
                        .toList());
    }

    @Test
    void divergencesAreMentionedEvenInAPass() {
        diverges = true;
        CheckResult result = check(1, 1, "");
        String notes = result.notes().toString();
        assertTrue(result.passed() && notes.contains("4 divergences on the fixed data"), notes);
        assertTrue(notes.contains("60 divergences on 60 of the calibration's 60 datasets"), notes);
    }

    @Test
    void chainsThatNeverMoveAreGivenUpEarly() {
        repeats = Integer.MAX_VALUE;
        String failure = check(1, 1, "").failures().get(0);
        assertTrue(failure.matches(".*never moves \\(4 chains of 2,\\d{3} draws.*"), failure);
    }

    @Test
    void calibrationFindsAFaultThatTheReferenceShares() {
        List<String> failures = check(2, 2, "").failures();
        assertEquals(1, failures.size(), failures.toString());
        assertTrue(failures.get(0).contains(Check.DISTANCE), failures.get(0));
    }
}
