package org.dsembench.harness.model.lower;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;

/** A formula that is linear in the within-level variables, as equation 2.4 requires. */
record Linear(Expression intercept, Map<Lagged, Expression> coefficients) {
    record Lagged(int variable, int lag) {}

    static Linear of(Expression value) {
        return new Linear(value, Map.of());
    }

    static Linear variable(int variable, int lag) {
        return new Linear(Expression.of(0), Map.of(new Lagged(variable, lag), Expression.of(1)));
    }

    /** Adds by halves, which keeps a long sum shallow. */
    static Linear sum(List<Linear> terms) {
        if (terms.size() < 2) {
            return terms.isEmpty() ? of(Expression.of(0)) : terms.get(0);
        }
        int half = (terms.size() + 1) / 2;
        return sum(terms.subList(0, half)).plus(sum(terms.subList(half, terms.size())));
    }

    boolean hasVariables() {
        return !coefficients.isEmpty();
    }

    Linear plus(Linear other) {
        Map<Lagged, Expression> sum = new LinkedHashMap<>(coefficients);
        other.coefficients.forEach((key, value) -> sum.merge(key, value, Expression::plus));
        return new Linear(intercept.plus(other.intercept), sum);
    }

    Linear minus(Linear other) {
        Map<Lagged, Expression> difference = new LinkedHashMap<>(coefficients);
        other.coefficients.forEach((key, value) -> difference.put(
                key, difference.getOrDefault(key, Expression.of(0)).minus(value)));
        return new Linear(intercept.minus(other.intercept), difference);
    }

    Linear times(Expression factor) {
        return factor.is(0) ? of(factor) : map(factor::times);
    }

    Expression coefficient(Lagged value) {
        return coefficients.getOrDefault(value, Expression.of(0));
    }

    Linear without(Lagged value) {
        Map<Lagged, Expression> rest = new LinkedHashMap<>(coefficients);
        rest.remove(value);
        return new Linear(intercept, rest);
    }

    Linear replace(Lagged value, Linear definition) {
        return coefficients.containsKey(value) ? without(value).plus(definition.times(coefficient(value))) : this;
    }

    /** The same values as seen from so many occasions later. */
    Linear earlier(int steps) {
        Map<Lagged, Expression> moved = new LinkedHashMap<>();
        coefficients.forEach((key, value) -> moved.put(new Lagged(key.variable(), key.lag() + steps), value));
        return new Linear(intercept, moved);
    }

    /** Applies a linear operation to the intercept and to each coefficient. */
    Linear map(UnaryOperator<Expression> operation) {
        Map<Lagged, Expression> mapped = new LinkedHashMap<>();
        coefficients.forEach((key, value) -> mapped.put(key, operation.apply(value)));
        return new Linear(intercept.is(0) && hasVariables() ? intercept : operation.apply(intercept), mapped);
    }

    Equation withSd(Expression sd) {
        List<Equation.Term> terms = coefficients.entrySet().stream()
                .filter(term -> !term.getValue().is(0))
                .map(term -> new Equation.Term(
                        term.getKey().variable(), term.getKey().lag(), term.getValue()))
                .toList();
        return new Equation(intercept, terms, sd);
    }
}
