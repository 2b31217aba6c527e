package org.dsembench.harness.study;

/**
 * How well one run recovered the participants' own values of one parameter, over its participants.
 *
 * @param correlation the correlation of the posterior means with the true values
 * @param coverage the share of participants whose central 95% interval holds their true value
 */
public record PersonRecovery(
        String variable, double correlation, double bias, double rootMeanSquaredError, double coverage) {}
