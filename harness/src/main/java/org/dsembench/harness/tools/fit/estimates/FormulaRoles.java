package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.tools.fit.estimates.ModelRole.Kind;
import org.dsembench.harness.tools.fit.estimates.Summands.Summand;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Expression.Transform;
import org.dsembench.samplers.model.Level;

/**
 * Passes the role of a formula down to the parameters, random effects and function calls in it. If
 * {@code exp((a + b * x) / 2)} is an innovation SD, then a is the log innovation variance at x = 0, and b is the
 * effect of x on the log innovation variance. Whatever fits no such pattern is only said to be part of the formula.
 */
final class FormulaRoles {
    /**
     * One place of a parameter, random effect or call.
     *
     * @param ofMean the role of its value, or for a random effect that of its mean
     * @param ofDeviation the role of the quantity whose spread a random effect gives
     * @param varies whether random deviations are added to it there, so that it is a fixed effect
     * @param addedToMean whether it is a random effect without a mean, beside another term that gives the mean
     */
    record Use(ModelRole ofMean, ModelRole ofDeviation, boolean varies, boolean addedToMean) {}

    private final Summands summands;
    private final Predictors predictors;

    /** Each random effect as it is stated, by the leaf that stands for it in formulas. */
    private final Map<Expression, Effect> effects;

    private final Map<Expression, List<Use>> uses = new LinkedHashMap<>();
    private final Set<Expression> usedAsPredictors = new HashSet<>();
    private final Map<Expression, Boolean> meanless = new HashMap<>();

    FormulaRoles(Summands summands, Predictors predictors, Map<Expression, Effect> effects) {
        this.summands = summands;
        this.predictors = predictors;
        this.effects = effects;
    }

    /** The places found so far, by parameter, random effect or call. */
    Map<Expression, List<Use>> uses() {
        return uses;
    }

    boolean isPredictor(Expression effect) {
        return usedAsPredictors.contains(effect);
    }

    /** @param varies whether random deviations are added to the formula */
    void add(Expression formula, ModelRole role, boolean varies) {
        addSum(summands.of(formula), role, varies);
    }

    /** The covariates in a formula and in the means of its random effects. */
    List<Expression> covariatesBehind(Expression formula) {
        return formula.leaves().stream()
                .flatMap(leaf -> {
                    Effect effect = effects.get(leaf);
                    return effect != null
                            ? covariatesBehind(effect.location()).stream()
                            : Stream.of(leaf).filter(Expression.CovariateValue.class::isInstance);
                })
                .distinct()
                .toList();
    }

    private void addSum(List<Summand> terms, ModelRole role, boolean varies) {
        if (addBranches(terms, role, varies) || (terms.size() == 1 && addScaledSd(terms.get(0), role, varies))) {
            return;
        }
        for (Summand term : terms) {
            term.predictors().forEach(predictor -> {
                usedAsPredictors.addAll(predictor.leaves());
                if (!(predictor instanceof Expression.EffectValue) && !summands.isCentredEffect(predictor)) {
                    addParts(predictor, role);
                }
            });
            if (term.unknowns().size() == 1) {
                List<Summand> others = new ArrayList<>(terms);
                others.remove(term);
                addTerm(term, others, role, varies);
            } else {
                term.unknowns().forEach(factor -> addParts(factor, role));
            }
        }
    }

    /** Takes the terms apart by case, if each belongs to one branch of the same choice. Says whether they did. */
    private boolean addBranches(List<Summand> terms, ModelRole role, boolean varies) {
        Map<Expression, List<Summand>> cases = new LinkedHashMap<>();
        for (Summand term : terms) {
            List<Expression> rest = new ArrayList<>(term.predictors());
            List<Expression> tests = rest.stream().filter(predictors::isBranch).toList();
            if (tests.isEmpty()) {
                return false;
            }
            Expression outermost = tests.get(tests.size() - 1);
            rest.remove(outermost);
            cases.computeIfAbsent(outermost, first -> new ArrayList<>())
                    .add(new Summand(term.multiple(), term.unknowns(), rest));
        }
        if (cases.size() < 2 || !predictors.areExclusive(List.copyOf(cases.keySet()))) {
            return false;
        }
        cases.forEach((test, own) -> addSum(own, role.followedBy(" where " + predictors.label(test)), varies));
        return true;
    }

    /** Reads an SD of the form {@code sigma * exp(x)} as {@code exp(log(sigma) + x)}. Says whether it has that form. */
    private boolean addScaledSd(Summand term, ModelRole role, boolean varies) {
        List<Expression> factors = Stream.concat(term.unknowns().stream(), term.predictors().stream())
                .toList();
        if (role.kind() != Kind.SD
                || term.multiple() != 1
                || factors.size() < 2
                || !term.predictors().stream().allMatch(factor -> isCall(factor, Transform.EXP))) {
            return false;
        }
        List<Summand> logarithms = factors.stream()
                .flatMap(factor ->
                        summands
                                .of(isCall(factor, Transform.EXP) ? argument(factor) : factor.apply(Transform.LOG))
                                .stream())
                .toList();
        addSum(logarithms, role.argumentOf(Transform.EXP), varies);
        term.unknowns().stream()
                .filter(factor -> isCall(factor, Transform.EXP))
                .forEach(call -> note(call, role.part(), false));
        return true;
    }

    /** Adds a term with one unknown factor, whose role depends on the other terms of its sum. */
    private void addTerm(Summand term, List<Summand> others, ModelRole whole, boolean varies) {
        Expression unknown = term.unknowns().get(0);
        List<Summand> alike = others.stream()
                .filter(other -> includes(other, term) && includes(term, other))
                .toList();
        List<Expression> atZero = new ArrayList<>();
        for (Summand other : others) {
            if (isDeviation(other) && alike.contains(other)) {
                atZero.addAll(covariatesBehind(other.unknowns().get(0)));
            } else if (includes(other, term)) {
                List<Expression> further = new ArrayList<>(other.predictors());
                term.predictors().forEach(further::remove);
                atZero.addAll(further);
            }
        }
        ModelRole role = (term.predictors().isEmpty()
                        ? multiplied(whole, term.multiple())
                        : predictors.slope(whole, term.predictors(), term.multiple()))
                .at(predictors.zeros(atZero));
        boolean sharesMean = !alike.stream().allMatch(this::isDeviation);
        boolean random =
                (varies && term.predictors().isEmpty()) || alike.stream().anyMatch(this::isDeviation);
        if (unknown instanceof Expression.EffectValue effect) {
            boolean sharesSpread = alike.stream().anyMatch(other -> variesAt(other, effect.level()));
            boolean deviation = isDeviation(term);
            uses.computeIfAbsent(effect, first -> new ArrayList<>())
                    .add(new Use(
                            sharesMean && !deviation ? role.part() : role,
                            sharesSpread ? role.part() : role,
                            true,
                            sharesMean && deviation));
        } else {
            addUnknown(unknown, sharesMean ? role.part() : role, random);
        }
    }

    private void addUnknown(Expression unknown, ModelRole role, boolean varies) {
        if (unknown instanceof Expression.Call call) {
            note(call, role, varies);
            List<Summand> terms = summands.of(call.argument());
            if (call.transform() == Transform.EXP && role.kind() == Kind.SD && areHalved(terms)) {
                addSum(
                        terms.stream().map(term -> term.times(2)).toList(),
                        role.insteadOfSd("variance").argumentOf(Transform.EXP),
                        varies);
            } else {
                addSum(terms, role.argumentOf(call.transform()), varies);
            }
        } else if (unknown instanceof Expression.ParameterValue) {
            note(unknown, role, varies);
        } else if (role.kind() == Kind.SD
                && unknown instanceof Expression.Binary quotient
                && quotient.operator() == Expression.Operator.DIVIDE
                && quotient.left().is(1)
                && isCall(quotient.right(), Transform.SQRT)) {
            note(quotient.right(), role.precededBy("reciprocal of the ", Kind.OTHER), varies);
            add(argument(quotient.right()), role.insteadOfSd("precision"), varies);
        } else {
            addParts(unknown, role);
        }
    }

    /** Says no more of anything in a formula than that it is part of the quantity. */
    private void addParts(Expression formula, ModelRole role) {
        if (formula instanceof Expression.Binary binary) {
            addParts(binary.left(), role);
            addParts(binary.right(), role);
        } else if (!(formula instanceof Expression.Constant)) {
            note(formula, role.part(), false);
            if (formula instanceof Expression.Call call) {
                addParts(call.argument(), role);
            }
        }
    }

    private void note(Expression unknown, ModelRole role, boolean varies) {
        uses.computeIfAbsent(unknown, first -> new ArrayList<>()).add(new Use(role, role, varies, false));
    }

    private static ModelRole multiplied(ModelRole role, double multiple) {
        return multiple == 1 ? role : multiple == -1 ? role.precededBy("negative of the ", Kind.OTHER) : role.part();
    }

    /** Whether the terms without predictors are all halved, as in {@code exp(log_variance / 2)}. */
    private static boolean areHalved(List<Summand> terms) {
        return terms.stream()
                .filter(term -> term.predictors().isEmpty())
                .map(Summand::multiple)
                .collect(Collectors.toSet())
                .equals(Set.of(0.5));
    }

    /** Whether a term is a random effect whose mean is zero where the covariates are. */
    private boolean isDeviation(Summand term) {
        Effect effect =
                term.unknowns().size() == 1 ? effects.get(term.unknowns().get(0)) : null;
        return effect != null
                && meanless.computeIfAbsent(
                        term.unknowns().get(0),
                        leaf -> summands.of(effect.location()).stream()
                                .allMatch(part -> part.predictors().stream()
                                        .anyMatch(Expression.CovariateValue.class::isInstance)));
    }

    private static boolean variesAt(Summand term, Level level) {
        return term.unknowns().stream()
                .flatMap(factor -> factor.leaves().stream())
                .anyMatch(leaf -> leaf instanceof Expression.EffectValue effect && effect.level() == level);
    }

    /** Whether a term has each predictor of another, to at least the same power. */
    private static boolean includes(Summand term, Summand other) {
        return other.predictors().stream()
                .allMatch(x ->
                        Collections.frequency(term.predictors(), x) >= Collections.frequency(other.predictors(), x));
    }

    private static boolean isCall(Expression formula, Transform function) {
        return formula instanceof Expression.Call call && call.transform() == function;
    }

    private static Expression argument(Expression call) {
        return ((Expression.Call) call).argument();
    }
}
