package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Sampler;
import org.junit.jupiter.api.Test;

class FairCostsTest {
    private static final Stopping ESS_400 = new Stopping(Stopping.Measure.ESS, 400);
    private static final int WARMUP_EVALUATIONS = 1000;

    private static FinishedRun run(Scripted sampler, Stopping rule, int threads) {
        return Studies.run(new Scheduler(threads, Double.POSITIVE_INFINITY), sampler.readyRun(rule, 0));
    }

    private static RunRecord run(Sampler.Prepared chains) {
        return run(new Scripted(chains), Stopping.FIXED, 1).run();
    }

    /** Warms up, and gives the iteration of an autoregression that costs three evaluations a draw. */
    private static Runnable autoregression(Chain chain) {
        chain.addEvaluations(WARMUP_EVALUATIONS);
        double[] position = new double[2];
        return () -> {
            Arrays.setAll(position, i -> 0.8 * position[i] + chain.random().nextDouble());
            chain.addEvaluations(3);
            chain.addReported(position);
        };
    }

    private static Scripted advancing() {
        return new Scripted(chain -> chain.sample(autoregression(chain)));
    }

    /** As a sampler of the first release is written. */
    private static Scripted restarting() {
        return new Scripted(
                () -> {},
                settings -> chain -> {
                    Runnable iteration = autoregression(chain);
                    while (chain.size() < settings.draws()) {
                        iteration.run();
                    }
                },
                false);
    }

    private static void noise(Chain chain) {
        chain.addReported(chain.random().doubles(2).toArray());
    }

    @Test
    void samplingUntilAnEssGivesTheSameDrawsOnAnyThreads() {
        FinishedRun alone = run(advancing(), ESS_400, 1);
        Health health = alone.run().health();
        assertTrue(health.converged() && health.essBulk() >= 400 && health.essTail() >= 400, health.toString());
        assertTrue(alone.run().draws() > Scripted.DRAWS);
        assertArrayEquals(
                alone.draws().get("nu"), run(advancing(), ESS_400, 3).draws().get("nu"));
    }

    @Test
    void aChainThatStartsAgainIsChargedOnceAndHasTheDrawsOfOneThatAdvances() {
        FinishedRun again = run(restarting(), ESS_400, 2);
        FinishedRun onward = run(advancing(), ESS_400, 2);
        assertEquals(
                4 * (WARMUP_EVALUATIONS + 3L * again.run().draws()),
                again.run().cost().evaluations());
        int common = Math.min(again.run().draws(), onward.run().draws());
        assertArrayEquals(
                Arrays.copyOf(onward.draws().get("nu")[3], common),
                Arrays.copyOf(again.draws().get("nu")[3], common));
    }

    @Test
    void aBudgetIsSpentAndWarmupIsPartOfIt() {
        Stopping budget = new Stopping(Stopping.Measure.EVALUATIONS, 40_000);
        Cost onward = run(advancing(), budget, 2).run().cost();
        assertEquals(40_000, (double) onward.evaluations(), 800);
        assertEquals(4 * WARMUP_EVALUATIONS, onward.warmupEvaluations());
        assertEquals(40_000, (double) run(restarting(), budget, 2).run().cost().evaluations(), 2000);
    }

    @Test
    void aBudgetThatWarmupExceedsOrThatCannotBeCountedGivesNoResult() {
        Stopping budget = new Stopping(Stopping.Measure.EVALUATIONS, 2000);
        assertEquals(Status.TIMEOUT, run(advancing(), budget, 1).run().status());
        RunRecord uncounted = run(new Scripted(chain -> chain.sample(() -> noise(chain))), budget, 1)
                .run();
        assertTrue(uncounted.reason().contains("counts no evaluations"), uncounted.reason());
    }

    @Test
    void sharedWorkIsDoneOnceAndChargedAsWarmup() {
        Cost cost = run(new Sampler.Shared() {
                    @Override
                    public void setUp(Chain work) {
                        work.addEvaluations(77);
                    }

                    @Override
                    public void run(Chain chain) {
                        chain.sample(autoregression(chain));
                    }
                })
                .cost();
        assertEquals(77 + 4 * WARMUP_EVALUATIONS, cost.warmupEvaluations());
        assertEquals(77 + 4 * (WARMUP_EVALUATIONS + 3 * Scripted.DRAWS), cost.evaluations());
    }

    @Test
    void chainsThatInteractRunTogetherOnOneClock() {
        RunRecord run = run((Sampler.Ensemble) chains -> {
            assertEquals(4, chains.size());
            IntStream.range(0, Scripted.DRAWS).forEach(draw -> chains.forEach(FairCostsTest::noise));
        });
        assertEquals(Status.OK, run.status(), run.reason());
        assertEquals(run.cost().wallSeconds(), run.cost().totalWallSeconds());
    }

    /** Uniform draws with the weight x have the density 2x, whose mean is 2/3 and whose variance is 1/18. */
    @Test
    void weightsDecideTheEstimates() {
        RunRecord run = run(
                        new Scripted(chain -> chain.sample(() -> {
                            noise(chain);
                            chain.statistic(Chain.LOG_WEIGHT, Math.log(chain.draws(0)[chain.size() - 1]));
                        })),
                        new Stopping(Stopping.Measure.ESS, 2000),
                        1)
                .run();
        assertEquals(Health.Kind.WEIGHTED, run.health().kind());
        assertEquals(2.0 / 3, run.estimates().get(0).summary().mean(), 4 * Math.sqrt(1.0 / 18 / 2000));
    }

    @Test
    void aFewPointsResampledAreWorthNoMoreThanThosePoints() {
        double[][] points = {{1, 5}, {2, 4}, {3, 1}, {4, 2}, {5, 3}};
        Health health = run(chain -> chain.sample(
                        () -> chain.addReported(points[chain.random().nextInt(5)])))
                .health();
        assertTrue(health.essBulk() <= 5, health.toString());
        assertFalse(health.converged());
    }

    @Test
    void rhatAndEssDoNotVouchForAnApproximation() {
        Scripted sampler = new Scripted(() -> {}, settings -> chain -> chain.sample(() -> noise(chain)), true);
        Health health = run(sampler, ESS_400, 1).run().health();
        assertEquals(
                List.of(Double.NaN, Double.NaN, false), List.of(health.essBulk(), health.rhat(), health.converged()));
    }

    @Test
    void anUndefinedTailEssIsNotConvergence() {
        assertTrue(RecordParts.health(900, 900, 1, 0, 0, 0).converged());
        assertFalse(RecordParts.health(900, Double.NaN, 1, 0, 0, 0).converged());
    }

    @Test
    void aCheckpointHasTheMomentsAndCostOfTheDrawsBeforeIt() {
        FinishedRun finishedRun = run(advancing(), Stopping.FIXED, 1);
        Checkpoint checkpoint = finishedRun.run().checkpoints().get(3);
        double mean = Stream.of(finishedRun.draws().get("nu"))
                .flatMapToDouble(chain -> Arrays.stream(chain, 0, checkpoint.draws()))
                .average()
                .orElseThrow();
        assertEquals(
                mean,
                checkpoint
                        .moments()
                        .get(0)
                        .mean(finishedRun.run().estimates().get(0).summary()),
                1e-3);
        assertEquals(4 * (WARMUP_EVALUATIONS + 3 * checkpoint.draws()), checkpoint.evaluations());
    }
}
