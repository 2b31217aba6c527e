package org.dsembench.samplers.model;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Gives formulas their values at one point, for any participant and occasion. It is written to be clear, not fast. */
public final class Evaluator {
    private final Model model;
    private final Dataset data;
    private final Point point;
    private final @Nullable IdentityHashMap<Expression, Double> known;

    public Evaluator(Model model, Dataset data, Point point) {
        this(model, data, point, null);
    }

    private Evaluator(Model model, Dataset data, Point point, @Nullable IdentityHashMap<Expression, Double> known) {
        this.model = model;
        this.data = data;
        this.point = point;
        this.known = known;
    }

    /**
     * An evaluator that computes what formulas share only once. It serves one thread, one participant and one occasion,
     * and the point must not change meanwhile.
     */
    public Evaluator remembering() {
        return new Evaluator(model, data, point, new IdentityHashMap<>());
    }

    public double value(Expression expression, int person, int occasion) {
        if (known == null) {
            return expression.evaluate(leaf -> leafValue(leaf, person, occasion));
        }
        Double value = known.get(expression);
        if (value == null) {
            if (expression instanceof Expression.Binary binary) {
                value = binary.operator()
                        .apply(value(binary.left(), person, occasion), value(binary.right(), person, occasion));
            } else if (expression instanceof Expression.Call call) {
                value = call.transform().apply(value(call.argument(), person, occasion));
            } else {
                value = expression.evaluate(leaf -> leafValue(leaf, person, occasion));
            }
            known.put(expression, value);
        }
        return value;
    }

    private double leafValue(Expression leaf, int person, int occasion) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return point.parameters()[parameter.index()];
        } else if (leaf instanceof Expression.CovariateValue covariate) {
            return data.covariate(person, occasion, covariate.index());
        } else if (leaf instanceof Expression.Deviate z) {
            return point.deviates(z.level())[z.index()][z.level() == Level.PERSON ? person : occasion];
        }
        Expression.EffectValue reference = (Expression.EffectValue) leaf;
        Effect effect = model.effects(reference.level()).get(reference.index());
        double z = leafValue(new Expression.Deviate(reference.level(), reference.index()), person, occasion);
        return value(effect.location(), person, occasion) + value(effect.scale(), person, occasion) * z;
    }
}
