package org.dsembench.harness.study.plan;

/**
 * What one run of a cell is expected to cost.
 *
 * @param chainSeconds the time of one chain
 * @param coreSeconds the CPU time of all chains and of the diagnostics
 * @param basis what the figures come from, in a few words
 */
public record Forecast(double chainSeconds, double coreSeconds, double diskBytes, String basis) {}
