package org.dsembench.harness.analysis;

/** The rules by which an ESS becomes a rate, for a study's runs and a fit's alike. */
public final class Efficiency {
    private Efficiency() {}

    /** An ESS that could not be estimated counts as none, so that leaving it out cannot flatter a sampler. */
    public static double usable(double ess) {
        return Double.isNaN(ess) ? 0 : ess;
    }

    /** NaN for a sampler that does not count its evaluations. */
    public static double evaluations(long count) {
        return count > 0 ? (double) count : Double.NaN;
    }
}
