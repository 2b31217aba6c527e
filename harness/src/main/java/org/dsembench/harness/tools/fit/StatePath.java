package org.dsembench.harness.tools.fit;

/**
 * One participant's smoothed latent variable over time, with its 90% interval. The arrays are equally long.
 *
 * @param participant the id in the user's file
 */
@SuppressWarnings("ArrayRecordComponent")
public record StatePath(String participant, String state, double[] time, double[] mean, double[] q5, double[] q95) {}
