package org.dsembench.samplers;

import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * A posterior to sample.
 *
 * @param threads how many threads one chain may use; the draws do not depend on it
 */
public record Problem(Model model, Dataset data, Start start, int threads) {
    public Problem {
        if (threads < 1) {
            throw new IllegalArgumentException("a chain needs at least one thread, not " + threads);
        }
    }

    /** A problem for one thread per chain, with the sampler's own initial values. */
    public static Problem of(Model model, Dataset data) {
        return new Problem(model, data, Start.unspecified(model, data), 1);
    }
}
