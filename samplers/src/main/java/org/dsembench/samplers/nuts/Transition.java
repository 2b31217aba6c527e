package org.dsembench.samplers.nuts;

import org.dsembench.samplers.Chain;

/**
 * What one iteration did.
 *
 * @param acceptance the mean of min(1, exp(H₀ − H)) over all steps, rejected subtrees included
 * @param energy the Hamiltonian at the draw
 */
public record Transition(
        double stepSize, double acceptance, int depth, int steps, double energy, boolean divergent, boolean atLimit) {

    /** Records the statistics of the chain's latest draw. */
    public void record(Chain chain, double logDensity) {
        chain.statistic("lp", logDensity);
        chain.statistic("acceptance_rate", acceptance);
        chain.statistic("step_size", stepSize);
        chain.statistic("tree_depth", depth);
        chain.statistic("n_steps", steps);
        chain.statistic("energy", energy);
        chain.statistic("diverging", divergent ? 1 : 0);
        chain.statistic("reached_max_treedepth", atLimit ? 1 : 0);
    }
}
