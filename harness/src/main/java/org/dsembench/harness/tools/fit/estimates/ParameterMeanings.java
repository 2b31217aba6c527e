package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;

/** Says in the user's names where each parameter stands in the equations, such as "happy ~ lag(sad)" for phi[1,2]. */
final class ParameterMeanings {
    private static final int MAXIMUM_PLACES = 2;
    private static final String PART = "part of ";

    /** A part of an equation, and the leaves that belong to it and to no narrower part. */
    private record Place(String text, Expression formula, Set<Expression> leaves) {}

    private final Model model;
    private final Names names;
    private final List<Place> places = new ArrayList<>();

    ParameterMeanings(Model model, Names names) {
        this.model = model;
        this.names = names;
        for (int v = 0; v < model.variables().size(); v++) {
            String name = names.variable(v);
            Equation equation = model.variables().get(v).equation();
            boolean outcome = model.variables().get(v).outcome();
            addRegression(
                    name,
                    (outcome ? "intercept of " : "mean of ") + name,
                    model.variables().get(v).between(),
                    outcome);
            addRegression(name, "intercept of " + name, equation.intercept(), outcome);
            equation.terms()
                    .forEach(term -> add(
                            name + " ~ " + FormulaShapes.lagged(names.variable(term.variable()), term.lag()),
                            term.coefficient()));
            add("residual SD of " + name, equation.sd());
        }
        model.correlations().stream()
                .filter(correlation -> !correlation.initial())
                .forEach(correlation -> add(
                        "residual correlation of " + names.variable(correlation.first()) + " and "
                                + names.variable(correlation.second()),
                        correlation.value()));
        Stream.concat(model.personEffects().stream(), model.timeEffects().stream())
                .forEach(effect -> addSlopes(effect.name(), effect.location(), true));
    }

    /** Describes where a parameter, or the random effect of that name, stands in the equations. */
    String of(String parameter) {
        return describe(Set.of(parameter), place -> {
            if (!place.formula.leaves().stream().allMatch(leaf -> name(leaf).equals(parameter))) {
                return PART + place.text;
            }
            return place.formula instanceof Expression.Call call
                    ? place.text + ", before " + call.transform().name().toLowerCase(Locale.ROOT)
                    : (holdsFunction(place.formula) ? PART : "") + place.text;
        });
    }

    /** Describes where a function of parameters, such as {@code tanh(phi)}, stands in the equations. */
    String of(Quantity transformed) {
        return describe(
                transformed.value().leaves().stream()
                        .filter(leaf -> !(leaf instanceof Expression.CovariateValue))
                        .map(this::name)
                        .collect(Collectors.toSet()),
                place -> (place.formula instanceof Expression.Call ? "" : PART) + place.text);
    }

    private String describe(Set<String> parameters, Function<Place, String> wording) {
        List<String> all = places.stream()
                .filter(place -> place.leaves.stream()
                        .map(this::name)
                        .collect(Collectors.toSet())
                        .containsAll(parameters))
                .map(wording)
                .distinct()
                .toList();
        List<String> whole = all.stream().filter(text -> !text.startsWith(PART)).toList();
        return ShortList.of(whole.isEmpty() ? all : whole, MAXIMUM_PLACES, "; ");
    }

    private void add(String text, Expression formula) {
        places.add(new Place(text, formula, formula.leaves()));
    }

    private void addRegression(String outcome, String remainderText, Expression formula, boolean onEffects) {
        Set<Expression> remainder = new LinkedHashSet<>(formula.leaves());
        remainder.removeAll(addSlopes(outcome, formula, onEffects));
        remainder.removeIf(leaf -> isPredictor(leaf, onEffects));
        places.add(new Place(
                remainderText,
                holdsFunction(formula)
                        ? formula
                        : remainder.stream().reduce(Expression::plus).orElse(formula),
                remainder));
    }

    /** Adds the slope of each covariate, and between people that of each effect too. Returns their leaves. */
    private Set<Expression> addSlopes(String outcome, Expression formula, boolean onEffects) {
        Set<Expression> used = new LinkedHashSet<>();
        for (Expression x : formula.leaves()) {
            if (isPredictor(x, onEffects)) {
                FormulaShapes.slope(formula, x)
                        .filter(slope ->
                                slope.leaves().stream().noneMatch(leaf -> leaf instanceof Expression.CovariateValue))
                        .ifPresent(slope -> {
                            if (slope.leaves().stream().noneMatch(this::isOfCorrelationBlock)) {
                                add(outcome + " ~ " + name(x), slope);
                            }
                            used.addAll(slope.leaves());
                        });
            }
        }
        return used;
    }

    /**
     * Whether the leaf is a correlation block's own parameter. It looks like a slope, but the user wrote it as a
     * correlation.
     */
    private boolean isOfCorrelationBlock(Expression leaf) {
        return leaf instanceof Expression.ParameterValue parameter
                && !name(leaf).equals(model.reported().get(parameter.index()).name());
    }

    private static boolean isPredictor(Expression leaf, boolean onEffects) {
        return leaf instanceof Expression.CovariateValue || (onEffects && leaf instanceof Expression.EffectValue);
    }

    /** Whether a formula calls a function anywhere. */
    private static boolean holdsFunction(Expression formula) {
        return formula instanceof Expression.Call
                || (formula instanceof Expression.Binary binary
                        && (holdsFunction(binary.left()) || holdsFunction(binary.right())));
    }

    /** The name of a parameter, covariate or random effect. A random effect has the name of its mean. */
    private String name(Expression leaf) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return model.parameters().get(parameter.index()).name();
        } else if (leaf instanceof Expression.EffectValue effect) {
            return model.effects(effect.level()).get(effect.index()).name();
        }
        return leaf instanceof Expression.CovariateValue covariate ? names.covariate(covariate.index()) : "";
    }
}
