package org.dsembench.samplers.gibbs.conditional;

import java.util.Arrays;
import java.util.List;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** Converts between a point's deviates and what the slots of an {@link EffectForm} hold. */
public record Centring(Model model, Dataset data, EffectForm form) {
    /** Returns a new point that has, in the place of each deviate, the value that the sampler works with. */
    public Point toSlots(Point point) {
        Point slots = Point.filled(model, data.participants(), data.occasions(), 0);
        System.arraycopy(point.parameters(), 0, slots.parameters(), 0, slots.parameters().length);
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int index = 0; index < model.effects(level).size(); index++) {
                Expression held = form.holdsValueOf(model.effects(level).get(index))
                        ? new Expression.EffectValue(level, index)
                        : new Expression.Deviate(level, index);
                Arrays.setAll(slots.deviates(level)[index], unit -> value(held, point, level, unit));
            }
        }
        return slots;
    }

    /**
     * Turns such a point back into one of deviates, in place. An effect depends only on earlier ones, which have been
     * converted by then.
     */
    public Point toDeviates(Point point) {
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int index = 0; index < model.effects(level).size(); index++) {
                Effect effect = model.effects(level).get(index);
                double[] values = point.deviates(level)[index];
                if (form.holdsValueOf(effect)) {
                    Arrays.setAll(
                            values,
                            unit -> (values[unit] - value(effect.location(), point, level, unit))
                                    / value(effect.scale(), point, level, unit));
                }
            }
        }
        return point;
    }

    /** Whether an effect's scale depends on parameters alone. */
    public static boolean hasCommonScale(Effect effect) {
        return effect.scale().leaves().stream().allMatch(leaf -> leaf instanceof Expression.ParameterValue);
    }

    public static double commonScale(Effect effect, double[] parameters) {
        return effect.scale().evaluate(leaf -> parameters[((Expression.ParameterValue) leaf).index()]);
    }

    private double value(Expression expression, Point point, Level level, int unit) {
        return new Evaluator(model, data, point)
                .value(expression, level == Level.PERSON ? unit : 0, level == Level.TIME ? unit : 0);
    }
}
