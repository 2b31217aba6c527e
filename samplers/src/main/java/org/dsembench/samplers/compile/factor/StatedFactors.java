package org.dsembench.samplers.compile.factor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;

/**
 * Equations 2.1 and 2.4 as one factor per variable, with independent residuals. A correlated residual becomes a
 * regression on the residuals before it, by the decomposition R = L D L' of their correlation matrix.
 */
final class StatedFactors {
    private StatedFactors() {}

    /** @param model that of the formulas, or its {@link Model#afterBreak} */
    static List<Factor> at(Formulas formulas, Model model, int position, int shift) {
        Graph graph = formulas.graph();
        int[] order = model.orderAt(position);
        Map<Set<Integer>, Node> correlations = new HashMap<>();
        for (Correlation c : model.correlationsAt(position)) {
            correlations.put(Set.of(c.first(), c.second()), formulas.of(c.value(), shift));
        }
        List<Factor> factors = new ArrayList<>();
        Node[] sd = new Node[order.length];
        Node[] d = new Node[order.length];
        Node[][] l = new Node[order.length][order.length];
        for (int k = 0; k < order.length; k++) {
            Equation equation = model.variables().get(order[k]).at(position);
            Affine<Node> mean = mean(formulas, order[k], equation, shift);
            sd[k] = formulas.of(equation.sd(), shift);
            d[k] = graph.one();
            for (int j = 0; j < k; j++) {
                Node rest = correlations.getOrDefault(Set.of(order[k], order[j]), graph.zero());
                for (int m = 0; m < j; m++) {
                    rest = rest.minus(l[k][m].times(l[j][m]).times(d[m]));
                }
                l[k][j] = sd[k].is(0) || sd[j].is(0) ? graph.zero() : rest.over(d[j]);
                if (!l[k][j].is(0)) {
                    d[k] = d[k].minus(l[k][j].times(rest));
                    mean = mean.plus(
                            l[k][j].times(sd[k].over(sd[j])), factors.get(j).residual());
                }
            }
            // The square root makes the density NaN where the correlations do not form a valid matrix.
            factors.add(
                    new Factor(order[k], mean, sd[k].square().times(d[k].sqrt().square())));
        }
        return factors;
    }

    private static Affine<Node> mean(Formulas formulas, int variable, Equation equation, int shift) {
        Graph graph = formulas.graph();
        Affine<Node> mean = Affine.of(offset(formulas, variable, shift).plus(formulas.of(equation.intercept(), shift)));
        for (Equation.Term term : equation.terms()) {
            Affine<Node> within = Affine.of(graph, new LaggedVariable(term.variable(), term.lag()))
                    .plus(graph.constant(-1), Affine.of(offset(formulas, term.variable(), shift - term.lag())));
            mean = mean.plus(formulas.of(term.coefficient(), shift), within);
        }
        return mean;
    }

    /**
     * The difference between a centred response and its within-level part y₁: the between-level part minus the
     * participant's sample mean.
     */
    private static Node offset(Formulas formulas, int variable, int shift) {
        int indicator = formulas.indicator(variable);
        if (indicator < 0) {
            return formulas.graph().zero();
        }
        Node between = formulas.of(formulas.model().variables().get(variable).between(), shift);
        return formulas.invariantFirst(between.minus(formulas.panel().centre(indicator)));
    }
}
