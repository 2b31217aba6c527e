package org.dsembench.harness.generate;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;

/** Simulates data. One stream of random numbers gives the same bits on every machine. */
public final class Generator {
    private Generator() {}

    /** One dataset at the true values. It throws an {@code InputException} if the descriptor's rules allow none. */
    public static Dataset simulate(Scenario scenario, UniformRandomProvider random) {
        throw new UnsupportedOperationException();
    }
}
