package org.dsembench.samplers.approximate;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;

/** A fitted stand-in for the posterior. Chains draw from it at the same time. */
interface Approximation {
    /** Overwrites the position with an independent draw. */
    void draw(UniformRandomProvider random, double[] position);

    /** The {@link ParetoSmoothing#k} of the posterior against the fitted normal distributions. */
    double paretoK();

    /** Records what is known of the fit's quality as statistics of the chain's latest draw. */
    default void recordDiagnostics(Chain chain) {
        chain.statistic("pareto_k", paretoK());
    }
}
