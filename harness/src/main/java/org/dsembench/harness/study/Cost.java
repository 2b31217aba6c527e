package org.dsembench.harness.study;

/**
 * What a run took, warm-up included. For a run that failed or timed out, what it took until then.
 *
 * @param wallSeconds the slowest chain's wall time
 * @param cpuSeconds all chains' CPU time
 * @param totalWallSeconds all chains' wall time
 * @param evaluations gradients or sweeps of all chains; 0 if the sampler does not count them
 * @param warmupSeconds warm-up's part of the CPU time, with preparing and the work that the chains share; NaN if it is unknown
 * @param warmupEvaluations warm-up's part of the evaluations; NaN if it is unknown
 */
public record Cost(
        double wallSeconds,
        double cpuSeconds,
        double totalWallSeconds,
        long evaluations,
        double warmupSeconds,
        double warmupEvaluations) {
    /** The cost of a run that failed before it began to sample. */
    public static final Cost NONE = new Cost(0, 0, 0, 0, Double.NaN, Double.NaN);

    /** Whether the chains waited for a core for so long that their wall time misleads. */
    public boolean disturbed() {
        return totalWallSeconds > 1.25 * cpuSeconds + 0.2;
    }
}
