package org.dsembench.samplers.gibbs;

import java.util.Set;

/** The paper's Metropolis-within-Gibbs. */
public final class Gibbs extends SweepSampler {
    public Gibbs() {
        super(GibbsPosterior::singleSite);
    }

    @Override
    public String name() {
        return "gibbs";
    }

    @Override
    public String description() {
        return "Single-site Gibbs with slice sampling, as JAGS runs it (the paper's)";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FROM_THE_PAPER);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }
}
