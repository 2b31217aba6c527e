package org.dsembench.samplers.model;

/** A named function of the unknowns that is reported to the user. */
public record Quantity(String name, Expression value) {}
