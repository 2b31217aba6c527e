package org.dsembench.harness.tools.fit.residuals;

/**
 * The outcome of one test of one response's errors.
 *
 * @param response the index of the indicator whose errors were tested
 * @param other the model's name for the variable or covariate that they were related to; empty if there is none
 * @param lag the occasions by which the predictor precedes the error
 * @param size the misfit, in the aspect's {@link Aspect#measure() measure}
 * @param statistic the misfit over its standard error
 * @param adjustedP the p-value divided by this check's share of the false-alarm rate, and at most 1
 */
public record CheckOutcome(
        Aspect aspect, int response, String other, int lag, double size, double statistic, double adjustedP) {
    public boolean failed() {
        return adjustedP < ResidualChecks.FALSE_ALARM_RATE;
    }

    public boolean isSlight() {
        return Math.abs(size) < aspect.slightBelow;
    }
}
