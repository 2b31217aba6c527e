package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;

/** Finds the scale on which users read a parameter: that of the outermost function that the equations apply to it. */
public final class Quantities {
    private final Model model;
    private final boolean personal;

    private final Map<String, Quantity> found = new LinkedHashMap<>();
    private final Map<String, String> centredNames = new LinkedHashMap<>();

    private Quantities(Model model, boolean personal) {
        this.model = model;
        this.personal = personal;
    }

    /**
     * The transformed parameters with all deviations and covariates at zero. One whose formula centres a covariate, as
     * {@code age - 40} does, is also given at the centre, which comes first.
     */
    public static List<Quantity> naturalScale(Model model) {
        return new Quantities(model, false).transformed();
    }

    /**
     * The participants' random effects, and then their transformations, with everything that varies over time set as in
     * {@link #naturalScale}.
     */
    public static List<Quantity> perPerson(Model model) {
        List<Quantity> all = new ArrayList<>();
        model.personEffects()
                .forEach(effect ->
                        all.add(new Quantity(effect.name(), new Expression.EffectValue(Level.PERSON, all.size()))));
        all.addAll(new Quantities(model, true).transformed());
        return List.copyOf(all);
    }

    /** The name of each quantity at its covariates' centres, by the name of the same quantity with them at zero. */
    public static Map<String, String> centredNames(Model model, boolean personal) {
        Quantities quantities = new Quantities(model, personal);
        quantities.transformed();
        return quantities.centredNames;
    }

    /**
     * A part of an equation as {@link #naturalScale} reports it, or if {@code personal} as {@link #perPerson} does.
     *
     * @param centres the values of the covariates that are not set to zero
     */
    public static Expression typical(
            Model model, Expression formula, boolean personal, Map<Expression, Expression> centres) {
        return new Quantities(model, personal).typical(formula, centres);
    }

    /** The first number that a formula, or a predictor of its random effects, subtracts from each covariate. */
    public static Map<Expression, Expression> centres(Model model, Expression formula) {
        if (formula instanceof Expression.EffectValue effect) {
            return centres(
                    model, model.effects(effect.level()).get(effect.index()).location());
        } else if (formula instanceof Expression.Call call) {
            return centres(model, call.argument());
        } else if (formula instanceof Expression.Binary binary) {
            if (binary.operator() == Expression.Operator.SUBTRACT
                    && binary.left() instanceof Expression.CovariateValue
                    && binary.right() instanceof Expression.Constant) {
                return Map.of(binary.left(), binary.right());
            }
            Map<Expression, Expression> centres = new HashMap<>(centres(model, binary.right()));
            centres.putAll(centres(model, binary.left()));
            return centres;
        }
        return Map.of();
    }

    /** A formula as a descriptor would write it. */
    public static String text(Model model, Expression formula) {
        return new ModelText(model, false).write(formula);
    }

    /** Whether a formula comes from a correlation block, whose parameters are reported under other names. */
    public static boolean isFromBlock(Expression formula, Model model) {
        return formula.leaves().stream()
                .anyMatch(leaf -> leaf instanceof Expression.ParameterValue p
                        && !model.parameters()
                                .get(p.index())
                                .name()
                                .equals(model.reported().get(p.index()).name()));
    }

    private List<Quantity> transformed() {
        List<Equation> equations =
                model.variables().stream().map(Variable::equation).toList();
        model.variables().forEach(variable -> collect(variable.between()));
        equations.forEach(equation -> collect(equation.intercept()));
        equations.forEach(equation -> equation.terms().forEach(term -> collect(term.coefficient())));
        equations.forEach(equation -> collect(equation.sd()));
        model.correlations().forEach(c -> collect(c.value()));
        return List.copyOf(found.values());
    }

    private void collect(Expression expression) {

        if (expression instanceof Expression.Binary binary) {
            collect(binary.left());
            collect(binary.right());
        } else if (expression instanceof Expression.Call) {
            Optional<String> centred = add(typical(expression, centres(model, expression)));
            add(typical(expression, Map.of()))
                    .ifPresent(atZero -> centred.filter(name -> !name.equals(atZero))
                            .ifPresent(name -> centredNames.put(atZero, name)));
        } else if (!(expression instanceof Expression.Leaf || expression instanceof Expression.Constant)) {
            throw new IllegalArgumentException("cannot look into " + expression);
        }
    }

    /** Adds a value and returns its name, unless it is nothing to report. */
    private Optional<String> add(Expression value) {
        if (isFromBlock(value, model)
                || value.leaves().stream().noneMatch(leaf -> !personal || leaf instanceof Expression.EffectValue)) {
            return Optional.empty();
        }
        String name = text(model, value);
        found.putIfAbsent(name, new Quantity(name, value));
        return Optional.of(name);
    }

    private Expression typical(Expression expression, Map<Expression, Expression> centres) {
        return expression.replace(leaf -> typicalLeaf(leaf, centres));
    }

    private Expression typicalLeaf(Expression expression, Map<Expression, Expression> centres) {
        if (expression instanceof Expression.EffectValue effect) {
            return personal && effect.level() == Level.PERSON
                    ? effect
                    : typical(model.effects(effect.level()).get(effect.index()).location(), centres);
        } else if (expression instanceof Expression.CovariateValue x) {
            return personal && model.covariates().get(x.index()).level() == Level.PERSON
                    ? x
                    : centres.getOrDefault(x, Expression.of(0));
        } else if (expression instanceof Expression.Deviate) {
            return Expression.of(0);
        }
        return (Expression.ParameterValue) expression;
    }
}
