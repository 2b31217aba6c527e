package org.dsembench.samplers.density;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;

/**
 * A model's posterior in unconstrained coordinates, as Stan has it: deviations are non-centred, and a bounded parameter
 * is a logarithm or a logit, with the Jacobian. The population parameters come first.
 */
public interface ModelDensity extends Density {
    /**
     * Returns the problem's initial values, with uniform draws on (−2, 2) where it gives none. After 100 tries without
     * a finite density and gradient, that interval narrows.
     *
     * @throws IllegalStateException if 200 tries fail
     */
    double[] start(UniformRandomProvider random);

    /** Records a position as the chain's next draw. */
    void record(double[] position, Chain chain);

    /** The same density without its {@link #isIdle idle} coordinates. */
    default ModelDensity compact() {
        return new CompactDensity(this);
    }
}
