package org.dsembench.harness.study;

import java.util.List;
import java.util.Map;

/**
 * The draws that a fit's file holds of each person.
 *
 * @param population the population parameters at the same draws, which are fewer than a run file's own
 * @param effects the person-level effects by name, as in {@code people.csv}, and then by chain and {@code draw * people + person}
 */
public record PersonDraws(List<String> ids, KeptDraws population, Map<String, double[][]> effects) {}
