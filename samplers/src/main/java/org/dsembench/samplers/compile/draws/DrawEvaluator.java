package org.dsembench.samplers.compile.draws;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * Gives formulas the values that {@link Evaluator} gives them, at many points at once. A part of a formula is computed
 * again only if it depends on the person or the occasion and that has changed. One thread uses an evaluator.
 */
public final class DrawEvaluator {
    private final Model model;
    private final Dataset data;
    private final List<Point> points;

    /** Operations are found by identity, because comparing formulas that share many parts takes exponential time. */
    private final IdentityHashMap<Expression, Part> operations = new IdentityHashMap<>();

    private final Map<Expression, Part> leaves = new HashMap<>();

    @FunctionalInterface
    private interface Computation {
        DrawVector at(int person, int occasion);
    }

    /** A part of a formula, with its latest value. */
    private static final class Part {
        private final boolean variesByPerson;
        private final boolean variesByOccasion;
        private final Computation computation;

        /** False saves memory where the only formula that reads this part changes whenever this part does. */
        private boolean remembers;

        private int latestPerson = -1;
        private int latestOccasion = -1;
        private DrawVector latestValue = DrawVector.ZERO;

        Part(boolean variesByPerson, boolean variesByOccasion, Computation computation) {
            this.variesByPerson = variesByPerson;
            this.variesByOccasion = variesByOccasion;
            this.computation = computation;
        }

        /** An operation on two other parts. */
        Part(Part left, Part right, Computation computation) {
            this(
                    left.variesByPerson || right.variesByPerson,
                    left.variesByOccasion || right.variesByOccasion,
                    computation);
            for (Part operand : List.of(left, right)) {
                operand.remembers |=
                        operand.variesByPerson != variesByPerson || operand.variesByOccasion != variesByOccasion;
            }
        }

        DrawVector at(int person, int occasion) {
            if (!remembers) {
                return computation.at(person, occasion);
            }
            if (latestPerson < 0
                    || (variesByPerson && person != latestPerson)
                    || (variesByOccasion && occasion != latestOccasion)) {
                latestValue = computation.at(person, occasion);
                latestPerson = person;
                latestOccasion = occasion;
            }
            return latestValue;
        }
    }

    public DrawEvaluator(Model model, Dataset data, List<Point> points) {
        this.model = model;
        this.data = data;
        this.points = points;
    }

    /** The formula's value at each point. */
    public DrawVector value(Expression formula, int person, int occasion) {
        Part part = part(formula);
        part.remembers = true;
        return part.at(person, occasion);
    }

    /** The value at each point of a formula that belongs to one person, or to one timepoint. */
    public DrawVector value(Expression formula, Level level, int unit) {
        return level == Level.PERSON ? value(formula, unit, 0) : value(formula, 0, unit);
    }

    /** The same as {@link Model#variesWithTime}, but remembered. */
    public boolean variesWithTime(Expression formula) {
        return part(formula).variesByOccasion;
    }

    private Part part(Expression formula) {
        Map<Expression, Part> known =
                formula instanceof Expression.Binary || formula instanceof Expression.Call ? operations : leaves;
        Part part = known.get(formula);
        if (part == null) {
            part = newPart(formula);
            known.put(formula, part);
        } else {
            part.remembers = true;
        }
        return part;
    }

    private Part newPart(Expression formula) {
        if (formula instanceof Expression.Constant constant) {
            return fixed(DrawVector.of(constant.value()));
        } else if (formula instanceof Expression.ParameterValue parameter) {
            return fixed(DrawVector.of(points.stream()
                    .mapToDouble(point -> point.parameters()[parameter.index()])
                    .toArray()));
        } else if (formula instanceof Expression.CovariateValue covariate) {
            return new Part(
                    true,
                    model.variesWithTime(covariate),
                    (person, occasion) -> DrawVector.of(data.covariate(person, occasion, covariate.index())));
        } else if (formula instanceof Expression.Deviate deviate) {
            return deviate(deviate);
        } else if (formula instanceof Expression.EffectValue reference) {
            Effect effect = model.effects(reference.level()).get(reference.index());
            return part(effect.location()
                    .plus(effect.scale().times(new Expression.Deviate(reference.level(), reference.index()))));
        } else if (formula instanceof Expression.Call call) {
            Part argument = part(call.argument());
            return new Part(
                    argument,
                    argument,
                    (person, occasion) -> argument.at(person, occasion).apply(call.transform()));
        }
        Expression.Binary binary = (Expression.Binary) formula;
        Part left = part(binary.left());
        Part right = part(binary.right());
        return new Part(
                left,
                right,
                (person, occasion) -> left.at(person, occasion).apply(binary.operator(), right.at(person, occasion)));
    }

    private static Part fixed(DrawVector value) {
        return new Part(false, false, (person, occasion) -> value);
    }

    private Part deviate(Expression.Deviate deviate) {
        double[][] byPoint = points.stream()
                .map(point -> point.deviates(deviate.level())[deviate.index()])
                .toArray(double[][]::new);
        boolean ofPerson = deviate.level() == Level.PERSON;
        return new Part(ofPerson, !ofPerson, (person, occasion) -> column(byPoint, ofPerson ? person : occasion));
    }

    private static DrawVector column(double[][] rows, int index) {
        double[] column = new double[rows.length];
        for (int row = 0; row < column.length; row++) {
            column[row] = rows[row][index];
        }
        return DrawVector.of(column);
    }
}
