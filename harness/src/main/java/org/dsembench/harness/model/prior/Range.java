package org.dsembench.harness.model.prior;

import org.dsembench.samplers.model.Expression;

/**
 * The plausible values of a formula or a parameter, given only the scale of the data.
 *
 * @param centre a typical value
 * @param width the SD of a normal prior around the centre, or of a half-normal one if the value is an SD
 * @param isSd whether the value is an SD, or a part of one
 * @param offset the terms that are added to the value. An intercept must be free to make up for their mean, as it must
 *     for that of {@code b * age}.
 */
record Range(double centre, double width, boolean isSd, Expression offset) {
    static Range around(double centre, double width) {
        return new Range(centre, width, false, Expression.of(0));
    }

    static Range ofSd(double typical, double width) {
        return new Range(typical, width, true, Expression.of(0));
    }

    Range withOffset(Expression terms) {
        return new Range(centre, width, isSd, offset.plus(terms));
    }

    /** The range of a term beside an intercept, which takes the centre. */
    Range besideIntercept() {
        return new Range(0, width, isSd, Expression.of(0));
    }

    Range over(double divisor) {
        return new Range(centre / divisor, width / Math.abs(divisor), isSd, offset.over(Expression.of(divisor)));
    }

    /** The range that covers both. A parameter needs it if it serves variables of different scales. */
    Range union(Range other) {
        double lowest = Math.min(centre - width, other.centre - other.width);
        double highest = Math.max(centre + width, other.centre + other.width);
        return new Range((lowest + highest) / 2, (highest - lowest) / 2, isSd, offset);
    }
}
