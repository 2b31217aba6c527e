package org.dsembench.samplers.model;

/**
 * The correlation of two variables' residuals: an off-diagonal element of Σ₁ or Ψ₁, over the two SDs.
 *
 * @param initial whether it holds where both follow their initial equations, or else where neither does
 */
public record Correlation(int first, int second, Expression value, boolean initial) {}
