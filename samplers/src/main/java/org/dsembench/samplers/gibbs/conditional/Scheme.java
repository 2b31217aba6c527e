package org.dsembench.samplers.gibbs.conditional;

import org.dsembench.samplers.compile.factor.Formulas.EffectForm;

/** How a Gibbs sampler divides and updates the unknowns. */
public enum Scheme {
    /** Non-centred, and one scalar at a time. */
    SINGLE_SITE,
    /** Non-centred, with linear means and their deviates in one block. */
    GLM,
    /** Centred, with blocks of states, of linear effects and of linear parameters, and a random walk for the rest. */
    CENTRED;

    public EffectForm form() {
        return this == CENTRED ? EffectForm.CENTRED : EffectForm.NON_CENTRED;
    }
}
