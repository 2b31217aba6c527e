package org.dsembench.samplers.model;

/** One sampled population-level scalar: an element of the paper's Θ. */
public record Parameter(String name, Prior prior) {}
