package org.dsembench.harness.tools.fit.residuals;

/**
 * The outcome of a significance test.
 *
 * @param statistic an estimate over its standard error
 */
record Evidence(double statistic, double p) {}
