package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    private Quantities(Model model, boolean personal) {
        this.model = model;
        this.personal = personal;
    }

    /** The transformed parameters with all deviations and covariates at zero. */
    public static List<Quantity> naturalScale(Model model) {
        return new Quantities(model, false).transformed();
    }

    /**
     * The participants' random effects, and then their transformations, with everything that varies over time set to
     * zero.
     */
    public static List<Quantity> perPerson(Model model) {
        List<Quantity> all = new ArrayList<>();
        model.personEffects()
                .forEach(effect ->
                        all.add(new Quantity(effect.name(), new Expression.EffectValue(Level.PERSON, all.size()))));
        all.addAll(new Quantities(model, true).transformed());
        return List.copyOf(all);
    }

    /** A part of an equation as {@link #naturalScale} reports it, or if {@code personal} as {@link #perPerson} does. */
    public static Expression typical(Model model, Expression formula, boolean personal) {
        return new Quantities(model, personal).typical(formula);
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
            Expression value = typical(expression);
            if (!isFromBlock(value, model)
                    && value.leaves().stream().anyMatch(leaf -> !personal || leaf instanceof Expression.EffectValue)) {
                String name = new ModelText(model, false).write(value);
                found.putIfAbsent(name, new Quantity(name, value));
            }
        } else if (!(expression instanceof Expression.Leaf || expression instanceof Expression.Constant)) {
            throw new IllegalArgumentException("cannot look into " + expression);
        }
    }

    private Expression typical(Expression expression) {
        return expression.replace(this::typicalLeaf);
    }

    private Expression typicalLeaf(Expression expression) {
        if (expression instanceof Expression.EffectValue effect) {
            return personal && effect.level() == Level.PERSON
                    ? effect
                    : typical(model.effects(effect.level()).get(effect.index()).location());
        } else if (expression instanceof Expression.CovariateValue x) {
            return personal && model.covariates().get(x.index()).level() == Level.PERSON ? x : Expression.of(0);
        } else if (expression instanceof Expression.Deviate) {
            return Expression.of(0);
        }
        return (Expression.ParameterValue) expression;
    }
}
