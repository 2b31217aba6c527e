package org.dsembench.samplers.gibbs;

import java.util.Optional;

/** The variant of the paper's Gibbs sampler in which JAGS has loaded its module {@code glm}. */
public final class GlmGibbs extends SweepSampler {
    public GlmGibbs() {
        super(GibbsPosterior::glm);
    }

    @Override
    public String name() {
        return "gibbs-glm";
    }

    @Override
    public String description() {
        return "As gibbs, with linear means and their deviations in one block, like JAGS's glm";
    }

    @Override
    public Optional<String> variantOf() {
        return Optional.of("gibbs");
    }
}
