package org.dsembench.samplers.density;

import org.dsembench.samplers.compile.CompiledPosterior;

/** The densities of a posterior that a test has compiled in its own way. */
public final class Densities {
    private Densities() {}

    public static ModelDensity compact(CompiledPosterior compiled) {
        return new Posterior(compiled).density();
    }

    public static Likelihood likelihood(CompiledPosterior compiled) {
        return new Posterior(compiled).likelihood();
    }

    public static ModelDensity padded(CompiledPosterior compiled) {
        return new Posterior(compiled).paddedDensity();
    }
}
