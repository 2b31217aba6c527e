package org.dsembench.samplers.model;

/** Gives formulas their values at one point, for any participant and occasion. It is plain, not fast. */
public final class Evaluator {
    private final Model model;
    private final Dataset data;
    private final Point point;

    public Evaluator(Model model, Dataset data, Point point) {
        this.model = model;
        this.data = data;
        this.point = point;
    }

    public double value(Expression expression, int person, int occasion) {
        return expression.evaluate(leaf -> leafValue(leaf, person, occasion));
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
