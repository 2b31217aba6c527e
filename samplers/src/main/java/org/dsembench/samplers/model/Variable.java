package org.dsembench.samplers.model;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A within-level variable: an element of the paper's y₁ if it is observed, or of η₁ if it is latent.
 *
 * @param between y₂ + y₃ of equation 2.1, which the response adds to this variable; zero for a latent one
 * @param initial the equation that holds in place of {@code equation} on the first occasions of a series, as many as
 *     the largest lag in {@code equation}
 * @param stationary one equation for each position before {@link Model#maximumLag()} if series start from their
 *     stationary distribution, and otherwise none. Their formulas share many parts, so evaluate them with {@link
 *     Evaluator#remembering()}. They follow from the model's other equations, and take no part in {@link #equals}.
 * @param outcome whether it has one value per participant. That is an indicator which is missing on every occasion but
 *     the first, and on which no other variable depends, so samplers need not know of it. Outcomes come last.
 * @param response how an indicator is observed; normal for any other variable
 */
public record Variable(
        String name,
        boolean observed,
        Expression between,
        Equation equation,
        @Nullable Equation initial,
        List<Equation> stationary,
        boolean outcome,
        Response response) {
    public Variable {
        stationary = List.copyOf(stationary);
        if (response.isLimited() && (outcome || !observed)) {
            throw new IllegalArgumentException(
                    name + " is not an indicator that is measured over time, so its response must be normal");
        }
    }

    /** A normal variable that has a value on every occasion, and no stationary start. */
    public Variable(String name, boolean observed, Expression between, Equation equation, @Nullable Equation initial) {
        this(name, observed, between, equation, initial, List.of(), false, new Response.Normal());
    }

    /** This variable with another kind of response, such as an ordinal one. */
    public Variable withResponse(Response other) {
        return new Variable(name, observed, between, equation, initial, stationary, outcome, other);
    }

    /** Whether an initial equation holds at a position, counted from 0 at the start of a series or after a break. */
    public boolean isInitialAt(int position) {
        return position < stationary.size() || (initial != null && position < equation.maximumLag());
    }

    /** The equation that holds at a position, without the terms that reach back before the start. */
    public Equation at(int position) {
        if (position < stationary.size()) {
            return stationary.get(position);
        }
        Equation chosen = initial != null && isInitialAt(position) ? initial : equation;
        return new Equation(
                chosen.intercept(),
                chosen.terms().stream().filter(term -> term.lag() <= position).toList(),
                chosen.sd());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Variable variable && stated().equals(variable.stated());
    }

    @Override
    public int hashCode() {
        return stated().hashCode();
    }

    @Override
    public String toString() {
        return "Variable" + stated();
    }

    /** Written out as trees, the formulas of a stationary start would be exponentially long. */
    private List<?> stated() {
        return List.of(
                name, observed, between, equation, Optional.ofNullable(initial), stationary.size(), outcome, response);
    }
}
