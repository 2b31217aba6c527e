package org.dsembench.samplers.model;

/** The units over which a quantity varies. */
public enum Level {
    /** Between participants: the paper's level 2. */
    PERSON,
    /** Between timepoints: level 3. */
    TIME,
    /** Over both: level 1. Only covariates have this level. */
    WITHIN
}
