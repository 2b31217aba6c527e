package org.dsembench.harness.analysis;

/** How an undefined ESS or count of evaluations enters a rate. */
public final class Efficiency {
    private Efficiency() {}

    /** An ESS that could not be estimated counts as none, so that leaving it out cannot flatter a sampler. */
    public static double usable(double ess) {
        return Double.isNaN(ess) ? 0 : ess;
    }

    /** The number of evaluations, or NaN for a sampler that does not count them. */
    public static double evaluations(long count) {
        return count > 0 ? (double) count : Double.NaN;
    }
}
