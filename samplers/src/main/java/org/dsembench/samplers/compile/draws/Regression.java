package org.dsembench.samplers.compile.draws;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/** A variable's equation, rewritten so that its residual is independent of all others. */
record Regression(int variable, Expression intercept, List<Equation.Term> terms, Expression residualVariance) {
    /**
     * The regressions at a position of a series, each after those of its same-occasion predictors. Correlated residuals
     * are swept out in that order: each residual that comes later is regressed on the present one.
     */
    static List<Regression> at(Model model, int position) {
        int[] order = model.orderAt(position);
        List<Equation> equations =
                model.variables().stream().map(v -> v.at(position)).toList();
        List<Affine<Expression>> means =
                new ArrayList<>(equations.stream().map(Regression::mean).toList());
        List<Expression> variances = new ArrayList<>(
                equations.stream().map(e -> e.sd().times(e.sd())).toList());
        Map<Set<Integer>, Expression> covariances = new HashMap<>();
        for (Correlation correlation : model.correlationsAt(position)) {
            Expression sds = equations
                    .get(correlation.first())
                    .sd()
                    .times(equations.get(correlation.second()).sd());
            covariances.put(
                    Set.of(correlation.first(), correlation.second()),
                    correlation.value().times(sds));
        }
        Expression zero = Expression.of(0);
        List<Regression> regressions = new ArrayList<>();
        for (int k = 0; k < order.length; k++) {
            int v = order[k];
            Expression variance = variances.get(v);
            Equation mean = Affine.equation(means.get(v), zero);
            regressions.add(new Regression(v, mean.intercept(), mean.terms(), variance));
            for (int j = k + 1; j < order.length; j++) {
                int later = order[j];
                Expression covariance = covariances.getOrDefault(Set.of(v, later), zero);
                if (covariance.is(0)) {
                    continue;
                }
                Expression slope = covariance.over(variance);
                means.set(
                        later,
                        means.get(later).plus(slope, Affine.variable(v, 0).minus(means.get(v))));
                variances.set(later, variances.get(later).minus(slope.times(covariance)));
                for (int i = k + 1; i < j; i++) {
                    Expression explained = slope.times(covariances.getOrDefault(Set.of(v, order[i]), zero));
                    Set<Integer> pair = Set.of(order[i], later);
                    covariances.put(pair, covariances.getOrDefault(pair, zero).minus(explained));
                }
            }
        }
        return regressions;
    }

    private static Affine<Expression> mean(Equation equation) {
        Affine<Expression> mean = Affine.of(equation.intercept());
        for (Equation.Term term : equation.terms()) {
            mean = mean.plus(Affine.variable(term.variable(), term.lag()).times(term.coefficient()));
        }
        return mean;
    }
}
