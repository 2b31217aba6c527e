package org.dsembench.samplers.model;

import org.jspecify.annotations.Nullable;

/**
 * An element of y₁ (observed) or η₁ (latent).
 *
 * @param between y₂ + y₃ of equation 2.1, which the response adds to this variable; zero for a latent one
 * @param initial holds in place of {@code equation} on the first occasions of a series, as many as the largest lag in
 *     {@code equation}
 */
public record Variable(
        String name,
        boolean observed,
        Expression between,
        Equation equation,
        @Nullable Equation initial) {

    /** Whether the initial equation holds at a position, counted from 0 at the start of a series or after a break. */
    public boolean isInitialAt(int position) {
        return initial != null && position < equation.maximumLag();
    }

    /** The equation that holds at a position, without the terms that reach back before the start. */
    public Equation at(int position) {
        Equation chosen = initial != null && isInitialAt(position) ? initial : equation;
        return new Equation(
                chosen.intercept(),
                chosen.terms().stream().filter(term -> term.lag() <= position).toList(),
                chosen.sd());
    }
}
