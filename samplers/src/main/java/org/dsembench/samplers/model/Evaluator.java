package org.dsembench.samplers.model;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Gives formulas their values at one point, for any participant and occasion. It is written to be clear, not fast. */
public final class Evaluator {
    private static final int ANY = -1;

    private final Model model;
    private final Dataset data;
    private final Point point;
    private final @Nullable IdentityHashMap<Expression, Latest> known;

    /** A formula's latest value, with the person and the occasion for which it holds. Either may be {@link #ANY}. */
    private record Latest(double value, int person, int occasion) {
        boolean holdsFor(int otherPerson, int otherOccasion) {
            return (person == ANY || person == otherPerson) && (occasion == ANY || occasion == otherOccasion);
        }
    }

    public Evaluator(Model model, Dataset data, Point point) {
        this(model, data, point, null);
    }

    private Evaluator(Model model, Dataset data, Point point, @Nullable IdentityHashMap<Expression, Latest> known) {
        this.model = model;
        this.data = data;
        this.point = point;
        this.known = known;
    }

    /**
     * An evaluator that computes what formulas share only once, and again only if it depends on the participant or the
     * occasion and that has changed. It serves one thread, and the point must not change meanwhile.
     */
    public Evaluator remembering() {
        return new Evaluator(model, data, point, new IdentityHashMap<>());
    }

    public double value(Expression expression, int person, int occasion) {
        return known == null || expression instanceof Expression.Constant
                ? expression.evaluate(leaf -> leafValue(leaf, person, occasion))
                : latest(expression, person, occasion, known).value();
    }

    private Latest latest(Expression expression, int person, int occasion, IdentityHashMap<Expression, Latest> values) {
        Latest latest = values.get(expression);
        if (latest != null && latest.holdsFor(person, occasion)) {
            return latest;
        }
        if (expression instanceof Expression.Binary binary) {
            Latest left = latest(binary.left(), person, occasion, values);
            Latest right = latest(binary.right(), person, occasion, values);
            latest = new Latest(
                    binary.operator().apply(left.value, right.value),
                    Math.max(left.person, right.person),
                    Math.max(left.occasion, right.occasion));
        } else if (expression instanceof Expression.Call call) {
            Latest argument = latest(call.argument(), person, occasion, values);
            latest = new Latest(call.transform().apply(argument.value), argument.person, argument.occasion);
        } else {
            boolean common =
                    expression instanceof Expression.Constant || expression instanceof Expression.ParameterValue;
            latest = new Latest(
                    expression.evaluate(leaf -> leafValue(leaf, person, occasion)),
                    common ? ANY : person,
                    common || !model.variesWithTime(expression) ? ANY : occasion);
        }
        values.put(expression, latest);
        return latest;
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
