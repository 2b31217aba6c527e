package org.dsembench.harness.tools.fit.residuals;

import org.dsembench.samplers.statespace.OneStepErrors;

/**
 * One person's errors at one posterior draw.
 *
 * @param answered the occasions on which the person gave any response
 */
@SuppressWarnings("ArrayRecordComponent")
record PersonErrors(int person, int[] answered, OneStepErrors errors) {
    /** A quantity on each of a person's occasions, or NaN where it has no value. */
    @FunctionalInterface
    interface Term {
        double at(PersonErrors person, int occasion);
    }

    double error(int indicator, int occasion) {
        return errors.standardised()[indicator][occasion];
    }

    /** The occasion of the person's first response. */
    int first() {
        return answered[0];
    }
}
