package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/**
 * The stationary means and covariances of the values that a process remembers, as formulas of its coefficients. They
 * solve the Yule-Walker equations, which are linear.
 */
final class StationaryCovariance {
    /** A variable as a formula of earlier values, plus these multiples of the residuals of its own occasion. */
    private record Reduced(Affine<Expression> past, Map<Integer, Expression> residuals) {}

    /** The covariance of one variable with another so many steps earlier. */
    private record Autocovariance(int later, int earlier, int lag) {
        static Autocovariance of(LaggedVariable a, LaggedVariable b) {
            boolean ordered = a.lag() == b.lag() ? a.variable() <= b.variable() : a.lag() < b.lag();
            return ordered ? new Autocovariance(a.variable(), b.variable(), b.lag() - a.lag()) : of(b, a);
        }
    }

    private final Model model;
    private final SourceLine place;
    private final Map<Integer, Reduced> reduced = new HashMap<>();
    private final List<Integer> remembered = new ArrayList<>();
    private final List<Autocovariance> unknowns = new ArrayList<>();
    private final List<Expression> means;
    private final List<Expression> covariances;

    StationaryCovariance(Model model, SourceLine place) {
        this.model = model;
        this.place = place;
        int[] memory = new int[model.variables().size()];
        for (int v : model.orderAt(model.maximumLag())) {
            reduced.put(v, reduce(v));
            equation(v)
                    .terms()
                    .forEach(term -> memory[term.variable()] = Math.max(memory[term.variable()], term.lag()));
        }
        IntStream.range(0, memory.length).filter(v -> memory[v] > 0).forEach(remembered::add);
        // The longest lags come first, because they follow from the shorter ones without a division.
        for (int lag = model.maximumLag() - 1; lag >= 0; lag--) {
            for (int later : remembered) {
                for (int earlier : remembered) {
                    if (lag < memory[earlier] && (lag > 0 || later <= earlier)) {
                        unknowns.add(new Autocovariance(later, earlier, lag));
                    }
                }
            }
        }
        ModelLimit.STATIONARY_MOMENTS.check(unknowns.size(), place);
        means = solve(remembered.stream().map(this::meanEquation).toList());
        covariances = solve(unknowns.stream().map(this::covarianceEquation).toList());
    }

    /** The mean of a variable that some equation has at a lag. */
    Expression mean(int variable) {
        return means.get(remembered.indexOf(variable));
    }

    /** The covariance of two values that the process remembers. */
    Expression covariance(LaggedVariable a, LaggedVariable b) {
        return covariances.get(unknowns.indexOf(Autocovariance.of(a, b)));
    }

    /** The covariance of two variables' residuals on one occasion. */
    Expression residualCovariance(int a, int b) {
        Expression correlation = a == b
                ? Expression.of(1)
                : model.correlations().stream()
                        .filter(c -> Set.of(c.first(), c.second()).equals(Set.of(a, b)))
                        .map(Correlation::value)
                        .findFirst()
                        .orElse(Expression.of(0));
        return correlation.times(equation(a).sd().times(equation(b).sd()));
    }

    private Reduced reduce(int variable) {
        Affine<Expression> past = Affine.of(equation(variable).intercept());
        Map<Integer, Expression> residuals = new TreeMap<>(Map.of(variable, Expression.of(1)));
        for (Equation.Term term : equation(variable).terms()) {
            if (term.lag() > 0) {
                past = past.plus(Affine.variable(term.variable(), term.lag()).times(term.coefficient()));
            } else {
                Reduced parent = reduced(term.variable());
                past = past.plus(parent.past().times(term.coefficient()));
                parent.residuals()
                        .forEach((other, weight) ->
                                residuals.merge(other, term.coefficient().times(weight), Expression::plus));
            }
        }
        return new Reduced(past, residuals);
    }

    private Affine<Expression> meanEquation(int variable) {
        Affine<Expression> past = reduced(variable).past();
        List<Affine<Expression>> terms = new ArrayList<>(List.of(Affine.of(past.constant())));
        past.terms()
                .forEach((value, weight) ->
                        terms.add(unknown(remembered.indexOf(value.variable())).times(weight)));
        return Affine.sum(terms);
    }

    private Affine<Expression> covarianceEquation(Autocovariance moment) {
        Reduced later = reduced(moment.later());
        if (moment.lag() > 0) {
            return covarianceWith(later, new LaggedVariable(moment.earlier(), moment.lag()));
        }
        Reduced other = reduced(moment.earlier());
        List<Affine<Expression>> terms = new ArrayList<>();
        other.past()
                .terms()
                .forEach((value, weight) ->
                        terms.add(covarianceWith(later, value).times(weight)));
        later.residuals()
                .forEach((a, first) -> other.residuals()
                        .forEach((b, second) ->
                                terms.add(Affine.of(first.times(second).times(residualCovariance(a, b))))));
        return Affine.sum(terms);
    }

    private Affine<Expression> covarianceWith(Reduced variable, LaggedVariable earlier) {
        List<Affine<Expression>> terms = new ArrayList<>();
        variable.past()
                .terms()
                .forEach((value, weight) -> terms.add(unknown(unknowns.indexOf(Autocovariance.of(value, earlier)))
                        .times(weight)));
        return Affine.sum(terms);
    }

    /** Gaussian elimination, for equations that give unknown k as a formula of all the unknowns. */
    private List<Expression> solve(List<Affine<Expression>> equations) {
        List<Affine<Expression>> rows = new ArrayList<>(equations);
        long products = 0;
        for (int k = 0; k < rows.size(); k++) {
            LaggedVariable own = new LaggedVariable(k, 0);
            Expression pivot = Expression.of(1).minus(rows.get(k).coefficient(own));
            if (pivot.is(0)) {
                throw place.error(
                        "the process has a unit root, so it has no stationary distribution. Give equations under 'initial' instead");
            }
            rows.set(k, rows.get(k).without(own).times(Expression.of(1).over(pivot)));
            for (int later = k + 1; later < rows.size(); later++) {
                products += rows.get(later).coefficient(own).is(0)
                        ? 0
                        : rows.get(k).terms().size();
                rows.set(later, rows.get(later).replace(own, rows.get(k)));
            }
            ModelLimit.STATIONARY_PRODUCTS.check(products, place);
        }
        for (int k = rows.size() - 1; k > 0; k--) {
            for (int earlier = 0; earlier < k; earlier++) {
                rows.set(earlier, rows.get(earlier).replace(new LaggedVariable(k, 0), rows.get(k)));
            }
        }
        return rows.stream().map(Affine::constant).toList();
    }

    private static Affine<Expression> unknown(int index) {
        return Affine.variable(index, 0);
    }

    private Reduced reduced(int variable) {
        return Objects.requireNonNull(reduced.get(variable));
    }

    private Equation equation(int variable) {
        return model.variables().get(variable).equation();
    }
}
