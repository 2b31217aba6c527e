package org.dsembench.harness.study;

import java.util.Comparator;
import org.dsembench.samplers.diagnostics.Convergence;

/**
 * A run's diagnostics. NaN is undefined: the run did not end, or a parameter's diagnostic is undefined. With a stuck
 * chain the ESS is 0 and R-hat infinite.
 *
 * @param essBulk the minimum over the population parameters
 * @param essTail the minimum over the population parameters
 * @param rhat the maximum over the population parameters
 * @param divergences after warm-up; 0 for a sampler that has none
 * @param treeDepthHits the draws whose trajectory was cut at the depth limit
 * @param stuckChains the chains in which some population parameter never moved
 * @param ebfmi the lowest chain's energy Bayesian fraction of missing information, if the sampler records its energy
 * @param paretoK the tail shape of the importance ratios, if the sampler records it
 */
public record Health(
        double essBulk,
        double essTail,
        double rhat,
        long divergences,
        long treeDepthHits,
        int stuckChains,
        Kind kind,
        double ebfmi,
        double paretoK) {
    /** The diagnostics of a run without draws. */
    public static final Health UNKNOWN =
            new Health(Double.NaN, Double.NaN, Double.NaN, 0, 0, 0, Kind.MARKOV, Double.NaN, Double.NaN);

    /** With fewer effective draws than this, a Monte Carlo error is itself too uncertain to judge by. */
    public static final double LEAST_ESS = 100;

    /** From this R-hat on, the chains' means differ by a third of a posterior SD, and nothing should rest on the draws. */
    public static final double UNRELIABLE_RHAT = 1.05;

    /** Below this, fresh momenta change the energy too little to reach the tails (Betancourt 2016; Stan's limit). */
    public static final double LEAST_EBFMI = 0.3;

    /** Above this, importance weights cannot repair an approximation (Vehtari et al. 2024). */
    public static final double MOST_PARETO_K = 0.7;

    /** The greatest is a run of Markov chains, converged if any is, with the largest bulk-ESS. */
    public static final Comparator<Health> BY_RELIABILITY = Comparator.<Health, Boolean>comparing(
                    health -> health.kind == Kind.MARKOV)
            .thenComparing(Health::converged)
            .thenComparingDouble(health -> Double.isNaN(health.essBulk) ? 0 : health.essBulk);

    /** What a run's draws are. Stored runs hold the names. */
    public enum Kind {
        /** Markov chains, for which R-hat and ESS are meant. */
        MARKOV,
        /** Weighted, or resampled by weights. The ESS is at most that of the weights. */
        WEIGHTED,
        /** From an approximation. R-hat and ESS are undefined. */
        APPROXIMATE
    }

    /** Whether no chain is stuck, and R-hat and the ESS show convergence. */
    public boolean converged() {
        return stuckChains == 0
                && new Convergence(essBulk, essTail, rhat).converged()
                && (kind == Kind.MARKOV || essBulk >= LEAST_ESS);
    }
}
