package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Variable;

/**
 * Solves the indicators that have no error, at one position of a series, each for a latent variable of the same occasion.
 * With y = c + λη, the variable η is (y − c)/λ and is not sampled. It keeps its density, and the Jacobian is 1/|λ|.
 */
final class ExactIndicators {
    private static final Expression ZERO = Expression.of(0);

    /**
     * The definition of each latent variable that others determine. No definition uses another determined variable of
     * the same occasion.
     */
    private final Map<Integer, Affine<Expression>> definitions = new LinkedHashMap<>();

    private final Map<Integer, Expression> loadings = new LinkedHashMap<>();

    ExactIndicators(SeriesEquations series, int position) {
        List<Integer> free = new ArrayList<>();
        for (int v : series.orderAt(position)) {
            Variable variable = series.model().variables().get(v);
            Equation equation = series.at(v, position);
            if (!equation.isExact()) {
                if (!variable.observed()) {
                    free.add(0, v);
                }
                continue;
            }
            Affine<Expression> mean = substitute(equation, definitions);
            if (!variable.observed()) {
                definitions.put(v, mean);
                continue;
            }
            Integer latent = free.stream()
                    .filter(candidate -> !mean.coefficient(current(candidate)).is(0))
                    .findFirst()
                    .orElseThrow(() -> new Inexpressible(variable.name()
                            + " has no error and no latent variable of its own on the same occasion, so the states have no joint density; use "
                            + StanForm.KALMAN.label()));
            free.remove(latent);
            solve(v, mean, latent);
        }
    }

    /** The latent variables that were solved for, with their λ. */
    Map<Integer, Expression> loadings() {
        return loadings;
    }

    /** The value of a latent variable that was solved for, from indicators, sampled states and the past. */
    Equation solution(int latent) {
        return Affine.equation(Objects.requireNonNull(definitions.get(latent)), ZERO);
    }

    /** Whether a latent variable follows from others, by its own equation or by an indicator's. */
    boolean determines(int latent) {
        return definitions.containsKey(latent);
    }

    private void solve(int indicator, Affine<Expression> mean, int latent) {
        Expression loading = mean.coefficient(current(latent));
        Affine<Expression> solution = Affine.variable(indicator, 0)
                .minus(mean.without(current(latent)))
                .map(part -> part.over(loading));
        definitions.replaceAll((variable, other) -> substitute(Affine.equation(other, ZERO), Map.of(latent, solution)));
        definitions.put(latent, solution);
        loadings.put(latent, loading);
    }

    /** An equation's mean, with the definitions in the place of those variables on the same occasion. */
    private static Affine<Expression> substitute(Equation equation, Map<Integer, Affine<Expression>> definitions) {
        Affine<Expression> mean = Affine.of(equation.intercept());
        for (Equation.Term term : equation.terms()) {
            Affine<Expression> plain = Affine.variable(term.variable(), term.lag());
            Affine<Expression> value = term.lag() == 0 ? definitions.getOrDefault(term.variable(), plain) : plain;
            mean = mean.plus(term.coefficient(), value);
        }
        return mean;
    }

    private static LaggedVariable current(int variable) {
        return new LaggedVariable(variable, 0);
    }
}
