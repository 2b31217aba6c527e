package org.dsembench.samplers.gibbs.update;

/** One step of a sweep. */
@FunctionalInterface
public interface Update {
    /** Takes the step, tuning itself only while {@code adapting}. */
    void run(boolean adapting);

    /** The exception that a step throws when the density is not finite, so that the chain cannot go on. */
    static IllegalStateException nonFiniteDensity() {
        return new IllegalStateException(
                "the Gibbs sampler reached values at which the posterior density is not finite;"
                        + " check that the priors suit the scale of the data, or give initial values");
    }
}
