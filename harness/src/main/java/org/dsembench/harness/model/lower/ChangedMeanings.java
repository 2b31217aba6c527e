package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.model.lower.ParameterRoles.Part;
import org.dsembench.harness.model.lower.ParameterRoles.Role;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * Finds the parameters that have one name but different meanings in two models, as phi has in {@code phi * lag(y)} and
 * {@code tanh(phi) * lag(y)}. A parameter keeps its meaning if it has one {@link Role} in both. The other terms of its
 * equation may differ, since a study of a wrong model measures the bias that they cause.
 */
public final class ChangedMeanings {
    private final Model first;
    private final Model second;

    private ChangedMeanings(Model first, Model second) {
        this.first = first;
        this.second = second;
    }

    /** The names of the reported parameters and random effects that do not mean the same in both models. */
    public static Set<String> between(Specification first, Specification second) {
        ChangedMeanings models = new ChangedMeanings(first.model(), second.model());
        Map<String, List<Role>> inSecond = ParameterRoles.of(second);
        Set<String> changed = new HashSet<>();
        ParameterRoles.of(first).forEach((name, roles) -> {
            List<Role> others = inSecond.get(name);
            if (others != null
                    && roles.stream().noneMatch(role -> others.stream().anyMatch(other -> models.same(role, other)))) {
                changed.add(name);
            }
        });
        // The correlation of two random effects changes with the scale of either.
        List<String> members = Stream.of(
                        first.uncorrelated().participants(),
                        first.uncorrelated().timepoints(),
                        first.uncorrelated().outcomes())
                .flatMap(effects -> effects.stream().map(Effect::name))
                .toList();
        for (String member : members.stream().filter(changed::contains).toList()) {
            for (String other : members) {
                for (String prefix : List.of("cor_", "cor_time_")) {
                    changed.add(prefix + Symbols.flatName(member) + "_" + Symbols.flatName(other));
                    changed.add(prefix + Symbols.flatName(other) + "_" + Symbols.flatName(member));
                }
            }
        }
        return changed;
    }

    private boolean same(Role role, Role other) {
        boolean autoregression = role.variable().equals(role.predictor());
        boolean level = role.predictor().isEmpty() && (role.part() == Part.BETWEEN || role.part() == Part.MEAN);
        return role.part() == other.part()
                && role.lag() == other.lag()
                && role.operations().equals(other.operations())
                && role.multiple() == other.multiple()
                && correspond(role.variable(), other.variable())
                && correspond(role.predictor(), other.predictor())
                && (autoregression
                        || role.part() == Part.CORRELATION
                        || !(isRescaled(role.variable(), other.variable())
                                || isRescaled(role.predictor(), other.predictor())))
                && !(level && (centres(first, second) || centres(second, first)));
    }

    /**
     * Whether two names, one from each model, stand for one thing. A latent variable that the other model lacks stands
     * for its indicators, and a covariate may replace one that the other model does not use.
     */
    private boolean correspond(String inFirst, String inSecond) {
        return !Collections.disjoint(standsFor(inFirst, first, second), standsFor(inSecond, second, first))
                || (isOnlyUsedBy(inFirst, first, second) && isOnlyUsedBy(inSecond, second, first));
    }

    private static List<String> standsFor(String name, Model model, Model other) {
        List<String> names = new ArrayList<>(List.of(name));
        for (int next = 0; next < names.size(); next++) {
            String cause = names.get(next);
            if (variable(model, cause).filter(variable -> !variable.observed()).isPresent()
                    && variable(other, cause).isEmpty()) {
                model.variables().stream()
                        .filter(variable -> loading(model, variable, cause).isPresent())
                        .forEach(variable -> names.add(variable.name()));
            }
        }
        return names;
    }

    private static boolean isOnlyUsedBy(String covariate, Model model, Model other) {
        Stream<Expression> means = Stream.concat(
                other.variables().stream()
                        .map(variable ->
                                variable.between().plus(variable.equation().intercept())),
                other.personEffects().stream().map(Effect::location));
        return isKnownCovariate(model, covariate)
                && means.flatMap(mean -> mean.leaves().stream())
                        .noneMatch(leaf -> leaf instanceof Expression.CovariateValue value
                                && other.covariates().get(value.index()).name().equals(covariate));
    }

    /** Whether one model centres a covariate that the other takes as it is, which moves every mean and intercept. */
    private static boolean centres(Model model, Model other) {
        return model.variables().stream().anyMatch(variable -> isKnownCovariate(other, variable.name()));
    }

    /** Whether a variable has other units in the two models, because nothing fixes its scale in both. */
    private boolean isRescaled(String inFirst, String inSecond) {
        Set<String> firstUnits = units(first, inFirst);
        Set<String> secondUnits = units(second, inSecond);
        if (isOrdinal(first, standsFor(inFirst, first, second))
                != isOrdinal(second, standsFor(inSecond, second, first))) {
            return true;
        }
        return inFirst.equals(inSecond)
                && !firstUnits.isEmpty()
                && !secondUnits.isEmpty()
                && Collections.disjoint(firstUnits, secondUnits);
    }

    private static boolean isOrdinal(Model model, List<String> names) {
        return names.stream()
                .flatMap(name -> variable(model, name).stream())
                .anyMatch(variable -> variable.response() instanceof Response.Ordinal);
    }

    /** The constants that fix a latent variable's scale: its loadings and its SD. */
    private static Set<String> units(Model model, String name) {
        return variable(model, name).filter(variable -> !variable.observed()).stream()
                .flatMap(latent -> Stream.concat(
                        model.variables().stream()
                                .flatMap(indicator -> loading(model, indicator, name).stream()
                                        .filter(Expression.Constant.class::isInstance)
                                        .map(loading -> indicator.name()
                                                + loading
                                                + (indicator.response() instanceof Response.Ordinal))),
                        Stream.of(latent.equation().sd())
                                .filter(Expression.Constant.class::isInstance)
                                .map(Expression::toString)))
                .collect(Collectors.toSet());
    }

    private static Optional<Expression> loading(Model model, Variable indicator, String latent) {
        return indicator.equation().terms().stream()
                .filter(term -> term.lag() == 0
                        && model.variables().get(term.variable()).name().equals(latent))
                .map(Equation.Term::coefficient)
                .findFirst();
    }

    private static boolean isKnownCovariate(Model model, String name) {
        return model.givenCovariates().stream().map(Covariate::name).anyMatch(name::equals);
    }

    private static Optional<Variable> variable(Model model, String name) {
        return model.variables().stream()
                .filter(variable -> variable.name().equals(name))
                .findFirst();
    }
}
