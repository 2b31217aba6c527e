package org.dsembench.samplers.model;

/** A known predictor: an element of X₁, X₂ or X₃. */
public record Covariate(String name, Level level) {}
