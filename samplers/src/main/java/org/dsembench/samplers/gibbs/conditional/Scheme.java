package org.dsembench.samplers.gibbs.conditional;

import org.dsembench.samplers.compile.factor.Formulas.EffectForm;

/** How a Gibbs sampler divides and updates the unknowns. */
public enum Scheme {
    /** The effects are non-centred, and each scalar is updated alone. */
    SINGLE_SITE,
    /** The effects are non-centred, and linear means form one block with their deviates. */
    GLM,
    /**
     * The effects are centred. The states, the linear effects and the linear parameters form blocks, and the rest take
     * a random walk.
     */
    CENTRED;

    public EffectForm form() {
        return this == CENTRED ? EffectForm.CENTRED : EffectForm.NON_CENTRED;
    }
}
