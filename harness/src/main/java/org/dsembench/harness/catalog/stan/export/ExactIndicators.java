package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Solves the indicators that have no error, at one position of a series, each for a latent variable of the same occasion.
 * With y = c + λη, the variable η is (y − c)/λ and is not sampled. It keeps its density, and the Jacobian is 1/|λ|.
 */
final class ExactIndicators {
    /** Each variable that follows from others, as a mean in which no such variable of this occasion occurs. */
    private final Map<Integer, Equation> definitions = new LinkedHashMap<>();

    private final Map<Integer, Expression> loadings = new LinkedHashMap<>();

    ExactIndicators(Model model, int position) {
        List<Integer> free = new ArrayList<>();
        for (int v : model.orderAt(position)) {
            Variable variable = model.variables().get(v);
            Equation equation = variable.at(position);
            if (!equation.isExact()) {
                if (!variable.observed()) {
                    free.add(0, v);
                }
                continue;
            }
            Equation mean = substitute(equation, definitions);
            if (!variable.observed()) {
                definitions.put(v, mean);
                continue;
            }
            Integer latent = free.stream()
                    .filter(candidate -> !coefficient(mean, candidate).is(0))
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

    /** The value of one of those, from indicators, sampled states and the past. */
    Equation solution(int latent) {
        return Objects.requireNonNull(definitions.get(latent));
    }

    /** Whether a latent variable follows from others, by its own equation or by an indicator's. */
    boolean determines(int latent) {
        return definitions.containsKey(latent);
    }

    private void solve(int indicator, Equation mean, int latent) {
        Expression loading = coefficient(mean, latent);
        Expression zero = Expression.of(0);
        List<Equation.Term> terms = new ArrayList<>(
                List.of(new Equation.Term(indicator, 0, Expression.of(1).over(loading))));
        mean.terms().stream()
                .filter(term -> term.lag() > 0 || term.variable() != latent)
                .forEach(term -> terms.add(new Equation.Term(
                        term.variable(),
                        term.lag(),
                        zero.minus(term.coefficient()).over(loading))));
        Equation solution = new Equation(
                mean.intercept().is(0) ? zero : zero.minus(mean.intercept()).over(loading), terms, zero);
        definitions.replaceAll((variable, other) -> substitute(other, Map.of(latent, solution)));
        definitions.put(latent, solution);
        loadings.put(latent, loading);
    }

    private static Expression coefficient(Equation mean, int variable) {
        return mean.terms().stream()
                .filter(term -> term.lag() == 0 && term.variable() == variable)
                .map(Equation.Term::coefficient)
                .reduce(Expression.of(0), Expression::plus);
    }

    private static Equation substitute(Equation mean, Map<Integer, Equation> known) {
        Expression intercept = mean.intercept();
        Map<List<Integer>, Expression> sums = new LinkedHashMap<>();
        for (Equation.Term term : mean.terms()) {
            Equation value = term.lag() == 0 ? known.get(term.variable()) : null;
            if (value == null) {
                sums.merge(List.of(term.variable(), term.lag()), term.coefficient(), Expression::plus);
                continue;
            }
            intercept = intercept.plus(term.coefficient().times(value.intercept()));
            for (Equation.Term inner : value.terms()) {
                sums.merge(
                        List.of(inner.variable(), inner.lag()),
                        term.coefficient().times(inner.coefficient()),
                        Expression::plus);
            }
        }
        List<Equation.Term> terms = new ArrayList<>();
        sums.forEach((cell, coefficient) -> terms.add(new Equation.Term(cell.get(0), cell.get(1), coefficient)));
        return new Equation(intercept, terms, mean.sd());
    }
}
