package org.dsembench.samplers.density;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;

/**
 * A model's posterior in unconstrained coordinates, as Stan has it: deviations are non-centred, and a bounded parameter
 * is a logarithm or a logit, with the Jacobian. The population parameters come first.
 */
public interface ModelDensity extends Density {
    /**
     * The problem's initial values, and uniform on (−2, 2) where it gives none.
     *
     * @throws IllegalStateException if 100 tries give no finite density and gradient
     */
    double[] start(UniformRandomProvider random);

    /** Records a position as the chain's next draw. */
    void record(double[] position, Chain chain);
}
