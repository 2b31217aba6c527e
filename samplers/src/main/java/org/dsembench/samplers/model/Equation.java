package org.dsembench.samplers.model;

import java.util.List;

/**
 * One row of equation 2.4: a within-level variable is normal around {@code intercept} plus the terms. A constant
 * {@code sd} of zero makes the equation exact.
 */
public record Equation(Expression intercept, List<Term> terms, Expression sd) {
    /** An element of Λ, R, B or Q: the coefficient of one of {@link Model#variables()}, {@code lag} steps back. */
    public record Term(int variable, int lag, Expression coefficient) {}

    public Equation {
        terms = List.copyOf(terms);
    }

    public int maximumLag() {
        return terms.stream().mapToInt(Term::lag).max().orElse(0);
    }

    public boolean isExact() {
        return sd.is(0);
    }
}
