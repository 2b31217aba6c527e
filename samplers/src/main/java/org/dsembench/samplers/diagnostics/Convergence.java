package org.dsembench.samplers.diagnostics;

import java.util.Collection;

/**
 * A run's worst diagnostics over its variables. One that is undefined (NaN) for any variable is undefined for the run.
 *
 * @param essBulk the smallest bulk-ESS
 * @param essTail the smallest tail-ESS
 * @param rhat the largest R-hat
 */
public record Convergence(double essBulk, double essTail, double rhat) {
    /** From this R-hat on, a run has not converged and its ESS is unreliable. */
    public static final double RHAT_LIMIT = 1.01;

    /**
     * The worst of the summaries. If a chain never moved in some variable, the ESS is 0 and R-hat infinite: such a chain
     * has no autocorrelation to estimate, and the usual formulas can then give a large ESS.
     */
    public static Convergence of(Collection<Summary> summaries) {
        if (summaries.stream().anyMatch(Summary::stuck)) {
            return new Convergence(0, 0, Double.POSITIVE_INFINITY);
        }
        return new Convergence(
                summaries.stream().mapToDouble(Summary::essBulk).min().orElse(Double.NaN),
                summaries.stream().mapToDouble(Summary::essTail).min().orElse(Double.NaN),
                summaries.stream().mapToDouble(Summary::rhat).max().orElse(Double.NaN));
    }

    /** Whether R-hat is under its limit and both ESS are defined. */
    public boolean converged() {
        return rhat < RHAT_LIMIT && !Double.isNaN(essBulk) && !Double.isNaN(essTail);
    }
}
