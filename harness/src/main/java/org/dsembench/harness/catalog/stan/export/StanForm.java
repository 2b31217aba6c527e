package org.dsembench.harness.catalog.stan.export;

import java.util.Locale;

/** The two ways to state a model in Stan. */
public enum StanForm {
    /** The latent states are integrated out by a Kalman filter. */
    KALMAN,
    /** The latent states are parameters. */
    JOINT;

    /** The name of the sampler, and of {@code export}'s target. */
    public String label() {
        return "stan-" + name().toLowerCase(Locale.ROOT);
    }
}
