package org.dsembench.harness.study;

import java.util.List;
import java.util.Map;

/**
 * What a fit's file holds of each person. Values by draw are indexed by chain and then {@code draw * people + person}.
 *
 * @param population the population parameters at the same draws, which are fewer than a run file's own
 * @param effects the person-level effects by name, as in {@code people.csv}
 * @param logLikelihoods each person's log-likelihood given their effects, with the states integrated out; empty where they have no closed form
 * @param responses the observed responses by name, person and occasion; NaN is missing. Empty for large data.
 */
@SuppressWarnings("ArrayRecordComponent")
public record PersonDraws(
        List<String> ids,
        KeptDraws population,
        Map<String, double[][]> effects,
        double[][] logLikelihoods,
        Map<String, double[][]> responses) {}
