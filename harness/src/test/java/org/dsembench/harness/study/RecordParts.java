package org.dsembench.harness.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.samplers.diagnostics.Summary;

/** Run records and their parts, for tests that care about a few of their components only. */
public final class RecordParts {
    private RecordParts() {}

    public static Health health(
            double essBulk, double essTail, double rhat, long divergences, long treeDepthHits, int stuckChains) {
        return new Health(
                essBulk,
                essTail,
                rhat,
                divergences,
                treeDepthHits,
                stuckChains,
                Health.Kind.MARKOV,
                Double.NaN,
                Double.NaN);
    }

    /** A cost whose share of warm-up is unknown. */
    public static Cost cost(double wallSeconds, double cpuSeconds, double totalWallSeconds, long evaluations) {
        return new Cost(wallSeconds, cpuSeconds, totalWallSeconds, evaluations, Double.NaN, Double.NaN);
    }

    /** Fails unless a cost is the expected one, but for the moment that preparing the sampler took. */
    public static void assertCost(Cost expected, Cost found) {
        double preparing = found.cpuSeconds() - expected.cpuSeconds();
        double preparingWall = found.wallSeconds() - expected.wallSeconds();
        assertTrue(preparing >= 0 && preparing < 0.05 && preparingWall >= 0, found.toString());
        assertEquals(expected.totalWallSeconds() + preparingWall, found.totalWallSeconds(), 1e-9);
        assertEquals(expected.warmupSeconds() + preparing, found.warmupSeconds(), 1e-9);
        assertEquals(expected.evaluations(), found.evaluations());
        assertEquals(expected.warmupEvaluations(), found.warmupEvaluations());
    }

    public static RunRecord run(
            RunKey key,
            Status status,
            String reason,
            int chains,
            int draws,
            Cost cost,
            Health health,
            Machine machine,
            String dataChecksum,
            List<Estimate> estimates) {
        return new RunRecord(
                key,
                status,
                reason,
                chains,
                draws,
                cost,
                health,
                machine,
                dataChecksum,
                estimates,
                "",
                false,
                List.of(),
                List.of(),
                List.of(),
                "",
                JointSummary.NONE);
    }

    /** A summary with a 90% interval, but no kurtosis, median or 95% interval. */
    public static Summary summary(
            double mean,
            double sd,
            double q5,
            double q95,
            double mcseMean,
            double mcseSd,
            double rhat,
            double essBulk,
            double essTail) {
        double na = Double.NaN;
        return new Summary(mean, sd, na, na, q5, na, q95, na, mcseMean, mcseSd, rhat, essBulk, essTail, false);
    }
}
