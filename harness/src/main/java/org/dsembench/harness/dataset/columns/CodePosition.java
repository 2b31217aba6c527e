package org.dsembench.harness.dataset.columns;

import java.util.DoubleSummaryStatistics;

/** Where a missing-value code lies among a column's other values, which says whether it could be a real answer. */
enum CodePosition {
    /** It is far from the other values, or negative beside values that are not, or 101 beside a slider's. */
    APART,
    /** It continues the scale, as 0 or 8 does beside 1 to 7. */
    AT_EDGE,
    /** It lies between other values, or is the next step on a slider or the other value of a binary variable. */
    INSIDE;

    /** {@code others} summarises the column's values that are not codes. */
    static CodePosition of(double code, DoubleSummaryStatistics others) {
        double range = others.getMax() - others.getMin();
        double distance = Math.max(others.getMin() - code, code - others.getMax());
        if (others.getCount() == 0
                || distance > Math.max(1, range / 4)
                || (code < 0 && others.getMin() >= 0)
                || (code == 101 && others.getMax() <= 100)) {
            return APART;
        }
        boolean isOnSlider = code > 50 && code <= 100;
        return distance < 0 || range == 0 || isOnSlider ? INSIDE : AT_EDGE;
    }
}
