package org.dsembench.samplers.gibbs.update;

/**
 * One step of a sweep, which must leave the posterior invariant once it has stopped adapting. This one repeats another:
 *
 * <pre>{@code
 * Update once = sweep.update("z_phi");
 * sweep.replace("z_phi", adapting -> IntStream.range(0, 3).forEach(k -> once.run(adapting)));
 * }</pre>
 */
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
