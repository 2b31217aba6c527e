package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Statistic;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Verdicts on autoregressive chains whose target is known, with more parameters than a record keeps correlations of. */
class JointSummaryTest {
    private static final int PARAMETERS = 40;
    private static final Scenario SCENARIO =
            Experiment.parse("means", "means.yaml", """
                    design: {N: 1, T: 2}
                    parameters:
                      mu[1:40]: {prior: "normal(0, 5)", truth: 0}
                    indicators: y[1:40]
                    within:
                      - y[u] ~ normal(mu[u], 1) for u in 1:40
                    """).candidates(Map.of()).get(0);
    private static final Problem PROBLEM =
            Problem.of(SCENARIO.model(), Generator.simulate(SCENARIO, RandomSource.SPLIT_MIX_64.create(1L)));

    private final Random random = new Random(1);

    /**
     * Four chains of standard normals. Any two have the correlation 0.36, but for the last, which has 0.6 times its loading.
     *
     * @param stay the chance that a draw repeats the one before, as after a rejected proposal
     */
    private RunRecord run(int draws, double autocorrelation, double stay, double lastLoading) {
        List<Chain> chains = IntStream.range(0, 4)
                .mapToObj(index -> {
                    Chain chain = new Chain(PROBLEM.model(), index, 0, draws, 0, () -> false);
                    double[] z = random.doubles(PARAMETERS + 1)
                            .map(unused -> random.nextGaussian())
                            .toArray();
                    chain.sample(() -> {
                        if (random.nextDouble() >= stay) {
                            double noise = Math.sqrt(1 - autocorrelation * autocorrelation);
                            Arrays.setAll(z, q -> autocorrelation * z[q] + noise * random.nextGaussian());
                        }
                        chain.addReported(IntStream.range(0, PARAMETERS)
                                .mapToDouble(q -> {
                                    double loading = q == PARAMETERS - 1 ? lastLoading : 0.6;
                                    return loading * z[PARAMETERS] + Math.sqrt(1 - loading * loading) * z[q];
                                })
                                .toArray());
                    });
                    return chain;
                })
                .toList();
        RunDiagnostics diagnostics = RunDiagnostics.of(PROBLEM.model(), chains, false);
        List<Estimate> estimates = Estimate.of(diagnostics.summaries(), Map.of());
        return RecordParts.run(
                        new RunKey("means", MadeUpRuns.SMALL, 1, "mine"),
                        Status.OK,
                        "",
                        4,
                        draws,
                        Cost.NONE,
                        diagnostics.health(),
                        MadeUpRuns.MACHINE,
                        "data",
                        estimates)
                .abridged(MadeUpRuns.MACHINE, estimates, diagnostics.joint(PROBLEM));
    }

    private RunVerdict judge(RunRecord run) {
        return RunVerdict.of(run, run(1000, 0, 0, 0.6), RunVerdict.NOMINAL_FALSE_ALARMS);
    }

    /** Each case has a chance of 0.1% of failing under another seed. */
    @ParameterizedTest
    @CsvSource({"500, 0, 0", "2500, 0.6, 0", "2500, -0.75, 0", "3000, 0, 0.7"})
    void honestChainsAgreeHoweverTheyMove(int draws, double autocorrelation, double stay) {
        RunVerdict verdict = judge(run(draws, autocorrelation, stay, 0.6));
        assertEquals(Verdict.AGREES, verdict.verdict(), verdict.failures().toString());
    }

    @ParameterizedTest
    @CsvSource({"0.999, 0", "-0.97, 0", "0, 0.98"})
    void chainsThatMixBadlyAreNotTakenForCopies(double autocorrelation, double stay) {
        assertEquals(0, run(1000, autocorrelation, stay, 0.6).joint().copyScore());
    }

    @Test
    void oneParameterThatLosesItsCorrelationsIsFoundAmongMany() {
        RunRecord run = run(1000, 0, 0, 0);
        assertTrue(run.joint().correlations().size() <= JointSummary.PARTNERS * PARAMETERS);
        List<Comparison> failures = judge(run).failures();
        assertTrue(failures.size() >= JointSummary.PARTNERS, failures.toString());
        for (Comparison failure : failures) {
            assertEquals(Statistic.CORRELATION, failure.statistic());
            assertTrue(failure.quantity().endsWith("mu[40]"), failure.describe());
            assertEquals(0.36, failure.reference(), 0.07);
        }
    }
}
