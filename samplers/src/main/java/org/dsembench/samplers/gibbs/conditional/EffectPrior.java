package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** The normal prior of a sampled effect or deviate, given the parameters and the earlier effects. */
record EffectPrior(Node residual, Node variance) {
    /** Returns the prior of each effect of a level. */
    static List<EffectPrior> at(Level level, Model model, EffectForm form, Function<Expression, Node> nodes) {
        List<EffectPrior> priors = new ArrayList<>();
        for (Effect effect : model.effects(level)) {
            int index = priors.size();
            priors.add(
                    form.holdsValueOf(effect)
                            ? new EffectPrior(
                                    nodes.apply(new Expression.EffectValue(level, index))
                                            .minus(nodes.apply(effect.location())),
                                    nodes.apply(effect.scale()).square())
                            : new EffectPrior(
                                    nodes.apply(new Expression.Deviate(level, index)), nodes.apply(Expression.of(1))));
        }
        return priors;
    }

    Node deviance() {
        return residual.square().over(variance).plus(variance.log());
    }

    /** This prior in the form of a factor with one observation. */
    CrossProducts.Quadratic asQuadratic() {
        Graph graph = residual.graph();
        return new CrossProducts.Quadratic(
                List.of(residual),
                List.of(List.of(graph.one())),
                variance.reciprocal(),
                variance.log(),
                graph.one(),
                graph.zero(),
                Set.of());
    }
}
