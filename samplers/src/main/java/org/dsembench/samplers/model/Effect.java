package org.dsembench.samplers.model;

/**
 * One element of η₂ (equation 2.3) or η₃ (equation 2.2), equal to {@code location + scale * z} with z standard normal.
 *
 * <p>The location and scale may use parameters, covariates of the effect's level and earlier effects of that level.
 * The location may use earlier deviates too, which is how effects are correlated.
 */
public record Effect(String name, Expression location, Expression scale) {}
