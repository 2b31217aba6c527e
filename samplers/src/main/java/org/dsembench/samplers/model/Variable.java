package org.dsembench.samplers.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A within-level variable: an element of the paper's y₁ if it is observed, or of η₁ if it is latent.
 *
 * @param between y₂ + y₃ of equation 2.1, which the response adds to this variable; zero for a latent one
 * @param initial the equation that holds in place of {@code equation} on the first occasions of a series, as many as
 *     the largest lag in {@code equation}
 * @param opening the equations for the first occasions of a series that has been running before them, one for each
 *     position, or none if everything before the start is zero. Their formulas share many parts, so evaluate them with
 *     {@link Evaluator#remembering()}. They follow from the model's other equations, and take no part in {@link #equals}.
 * @param restart gives the equations that replace {@code initial} and {@code opening} after a break, or is null if a series
 *     restarts as it started. They are derived on demand, because most data have no breaks.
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
        List<Equation> opening,
        @Nullable Supplier<List<Equation>> restart,
        boolean outcome,
        Response response) {
    public Variable {
        opening = List.copyOf(opening);
        if (response.isLimited() && (outcome || !observed)) {
            throw new IllegalArgumentException(
                    name + " is not an indicator that is measured over time, so its response must be normal");
        }
    }

    /** A normal variable that has a value on every occasion, and is zero before the start of a series. */
    public Variable(String name, boolean observed, Expression between, Equation equation, @Nullable Equation initial) {
        this(name, observed, between, equation, initial, List.of(), null, false, new Response.Normal());
    }

    /** This variable with another kind of response, such as an ordinal one. */
    public Variable withResponse(Response other) {
        return new Variable(name, observed, between, equation, initial, opening, restart, outcome, other);
    }

    /** This variable with other equations for the first occasions of a series and for those after a break. */
    public Variable withStart(List<Equation> otherOpening, @Nullable Supplier<List<Equation>> otherRestart) {
        return new Variable(name, observed, between, equation, initial, otherOpening, otherRestart, outcome, response);
    }

    /** This variable as it is in a series that follows a break. */
    Variable afterBreak() {
        return restart == null
                ? this
                : new Variable(name, observed, between, equation, null, restart.get(), null, outcome, response);
    }

    /** Whether {@link #initial} or {@link #opening} holds at a position, counted from 0 at the start of a series. */
    public boolean isInitialAt(int position) {
        return position < opening.size() || followsInitialAt(position);
    }

    /** Whether the stated {@link #initial} equation holds at a position. */
    public boolean followsInitialAt(int position) {
        return initial != null && position < equation.maximumLag();
    }

    /** The equation that holds at a position, without the terms that reach back before the start. */
    public Equation at(int position) {
        if (position < opening.size()) {
            return opening.get(position);
        }
        Equation chosen = initial != null && followsInitialAt(position) ? initial : equation;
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

    /** Written out as trees, the formulas of the opening would be exponentially long. */
    private List<?> stated() {
        return List.of(
                name, observed, between, equation, Optional.ofNullable(initial), opening.size(), outcome, response);
    }
}
