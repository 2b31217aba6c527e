package org.dsembench.samplers;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** The source of the chains' initial values. */
@FunctionalInterface
public interface Start {
    /** One chain's initial values. NaN leaves an unknown to the sampler's own rule. */
    Point draw(UniformRandomProvider random);

    /** Leaves every unknown to the sampler. */
    static Start unspecified(Model model, Dataset data) {
        return random -> Point.filled(model, data.participants(), data.occasions(), Double.NaN);
    }
}
