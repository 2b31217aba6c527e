package org.dsembench.harness.model.lower;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/**
 * A variable's usual equation with its same-occasion predictors substituted out.
 *
 * @param past the part that earlier occasions determine, with the intercept
 * @param residuals the weight of each variable's residual on the same occasion, by the index of that variable
 */
record ReducedForm(Affine<Expression> past, Map<Integer, Expression> residuals) {
    /** The reduced form of each of the model's variables, by its index. */
    static Map<Integer, ReducedForm> of(Model model) {
        Map<Integer, ReducedForm> forms = new HashMap<>();
        for (int variable : model.orderAt(model.maximumLag())) {
            Equation equation = model.variables().get(variable).equation();
            Affine<Expression> past = Affine.of(equation.intercept());
            Map<Integer, Expression> residuals = new TreeMap<>(Map.of(variable, Expression.of(1)));
            for (Equation.Term term : equation.terms()) {
                if (term.lag() > 0) {
                    past = past.plus(
                            Affine.variable(term.variable(), term.lag()).times(term.coefficient()));
                } else {
                    ReducedForm parent = Objects.requireNonNull(forms.get(term.variable()));
                    past = past.plus(parent.past.times(term.coefficient()));
                    parent.residuals.forEach((other, weight) ->
                            residuals.merge(other, term.coefficient().times(weight), Expression::plus));
                }
            }
            forms.put(variable, new ReducedForm(past, residuals));
        }
        return forms;
    }
}
