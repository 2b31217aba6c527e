package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Sampler;
import org.junit.jupiter.api.Test;

/** The lengths of fits for which nobody has stated one. */
class LengtheningTest {
    private static RunRecord run(Sampler.Prepared chains, Stopping rule, int threads) {
        return Studies.run(new Scheduler(threads, Double.POSITIVE_INFINITY), new Scripted(chains).readyRun(rule, 0))
                .run();
    }

    private static void independent(Chain chain) {
        chain.sample(() -> chain.addReported(chain.random().doubles(2).toArray()));
    }

    private static void onARidge(Chain chain) {
        chain.raiseEssTarget(chain.index() == 2 ? 3 : 1);
        independent(chain);
    }

    /** Each chain stays in a region of its own. */
    private static void apart(Chain chain, int evaluationsPerDraw) {
        chain.addEvaluations(evaluationsPerDraw);
        chain.addReported(
                chain.random().doubles(2, chain.index(), chain.index() + 1).toArray());
    }

    private static double smallestEss(RunRecord run) {
        return Math.min(run.health().essBulk(), run.health().essTail());
    }

    @Test
    void independentDrawsStopSoonAfterTheTarget() {
        RunRecord run = run(LengtheningTest::independent, Stopping.UNTIL_RELIABLE, 1);
        assertTrue(run.health().converged() && smallestEss(run) >= 1000 && run.draws() < 400, run.toString());
        assertEquals("", run.reason());
    }

    @Test
    void oneChainCanRaiseTheDefaultTargetButNotOneThatTheUserGave() {
        assertTrue(smallestEss(run(LengtheningTest::onARidge, Stopping.UNTIL_RELIABLE, 1)) >= 3000);
        assertTrue(smallestEss(run(LengtheningTest::onARidge, new Stopping(Stopping.Measure.ESS, 1000), 1)) < 2000);
    }

    @Test
    void oneChainWhoseDrawsBecomeCostlyCannotOverrunTheLimitWithinARound() {
        RunRecord run = run(
                chain -> chain.sample(() -> apart(chain, chain.index() == 1 && chain.size() >= 1000 ? 1023 : 3)),
                Stopping.UNTIL_RELIABLE,
                2);
        // The chain's quarter of the limit is 247,500, of which 3,000 go to its first 1,000 draws.
        assertEquals(4, run.chains());
        assertEquals(1000 + (247_500 - 3000) / 1023 + 1, run.draws());
    }

    @Test
    void chainsThatNeverMixEndWithinAMillionEvaluationsAndSaySo() {
        Sampler.Prepared chains = chain -> {
            chain.addEvaluations(50_000);
            chain.sample(() -> apart(chain, 100));
        };
        RunRecord run = run(chains, Stopping.UNTIL_RELIABLE, 1);
        assertEquals(Status.OK, run.status());
        assertEquals(900_000, (double) run.cost().evaluations(), 100_000);
        assertTrue(run.reason().startsWith("stopped short of an ESS of 1,000"), run.reason());
        assertEquals(run.draws(), run(chains, Stopping.UNTIL_RELIABLE, 3).draws());
    }
}
