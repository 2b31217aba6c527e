package org.dsembench.harness.model.prior;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Finds each parameter's {@link Range} by dimensional analysis. A formula's role gives it a range in the units of its
 * variables: it is a mean, a coefficient, an SD or a correlation. That range is passed down through the formula's
 * operations to its parameters, so every range follows a change in the units of a column.
 *
 * <p>A product passes its range to one factor once the other's is known, so the search goes in rounds.
 */
final class ParameterRanges {
    /** The width for a mean or an intercept, in SDs of the responses, and for a covariate's standardised slope. */
    static final double MEAN_WIDTH = 5;

    /** The width for a standardised loading or same-occasion path, and for a residual SD as a multiple of its variable's SD. */
    private static final double PATH_WIDTH = 2.5;

    /** The width for a standardised lagged effect, and for the argument of tanh. */
    private static final double UNIT_WIDTH = 1;

    /**
     * The width for a logarithm. The likelihood of a log error SD is flat towards −∞, and a wider prior would put that
     * plateau within the posterior.
     */
    private static final double LOG_WIDTH = 1;

    /** A typical residual SD, as a share of its variable's SD. */
    private static final double RESIDUAL_SHARE = 0.6;

    /** A typical SD of a random effect, as a share of the width for its mean. */
    private static final double DEVIATION_SHARE = 0.2;

    /** An autoregression of 0.5 makes a series' mean this many times its intercept. */
    private static final double CARRY_OVER = 2;

    private record Use(Expression formula, Range range) {}

    private final Model model;
    private final List<VariableScale> scales;
    private final Map<Integer, Range> ranges = new HashMap<>();
    private final TypicalValues typical;

    /** Each parameter's ranges from the round that first reached it, one for each of its uses. */
    private final Map<Integer, List<Range>> rangesByUse = new HashMap<>();

    /** Whether to assume that in a product such as sigma * exp(b * x), the function is a plain number near one. */
    private boolean functionsHaveNoUnits;

    private ParameterRanges(Model model, Dataset data) {
        this.model = model;
        scales = VariableScale.all(model, data);
        typical = new TypicalValues(model, data, ranges);
    }

    /**
     * The ranges by parameter. One is missing if the parameter's use does not show its units, as for a divisor.
     *
     * @param wanted the parameters whose priors are left out
     * @param partialCorrelations the parameters of correlation blocks, which have no units and are typically zero
     */
    static Map<Integer, Range> of(Model model, Dataset data, Set<Integer> wanted, Set<Integer> partialCorrelations) {
        ParameterRanges search = new ParameterRanges(model, data);
        partialCorrelations.forEach(k -> search.ranges.put(k, Range.around(0, 0)));
        search.passDownAll();
        search.functionsHaveNoUnits = true;
        search.passDownAll();
        // A parameter with a stated prior that is still not reached counts as a plain number.
        IntStream.range(0, model.parameters().size())
                .filter(k -> !wanted.contains(k))
                .forEach(k -> search.ranges.putIfAbsent(k, Range.around(1, UNIT_WIDTH)));
        search.passDownAll();

        Map<Integer, Range> found = new HashMap<>();
        search.rangesByUse.forEach((k, uses) -> {
            if (wanted.contains(k)) {
                uses.forEach(range -> found.merge(k, search.allowingForOffset(range), Range::union));
            }
        });
        return found;
    }

    private Range allowingForOffset(Range range) {
        double offset = typical.plausibleMean(range.offset());
        return Range.around(range.centre(), Math.hypot(range.width(), Double.isFinite(offset) ? offset : 0));
    }

    private List<Use> usesOnEveryOccasion() {
        List<Use> uses = new ArrayList<>();
        for (int v = 0; v < scales.size(); v++) {
            Variable variable = model.variables().get(v);
            VariableScale scale = scales.get(v);
            Range mean = Range.around(scale.mean(), MEAN_WIDTH * scale.totalSd());
            uses.add(new Use(variable.between(), mean.withOffset(meanOfWithinPart(v))));
            addEquation(v, variable.equation(), scale.withinSd(), uses);
        }
        model.correlations()
                .forEach(correlation -> uses.add(new Use(correlation.value(), Range.around(0, UNIT_WIDTH))));
        return uses;
    }

    private List<Use> usesOnFirstOccasions() {
        List<Use> uses = new ArrayList<>();
        for (int v = 0; v < scales.size(); v++) {
            Equation initial = model.variables().get(v).initial();
            if (initial != null) {
                addEquation(v, initial, scales.get(v).totalSd(), uses);
            }
        }
        return uses;
    }

    private void addEquation(int v, Equation equation, double sd, List<Use> uses) {
        VariableScale scale = scales.get(v);
        // Where no between part can take the responses' mean, an intercept takes some unknown share of it.
        double mean = isMeanTaken(v) ? 0 : scale.mean();
        uses.add(new Use(equation.intercept(), Range.around(0, Math.hypot(MEAN_WIDTH * scale.totalSd(), 2 * mean))));
        uses.add(new Use(equation.sd(), Range.ofSd(RESIDUAL_SHARE * sd, PATH_WIDTH * sd)));
        for (Equation.Term term : equation.terms()) {
            double units = scale.withinSd() / scales.get(term.variable()).withinSd();
            uses.add(new Use(term.coefficient(), Range.around(0, units * (term.lag() > 0 ? UNIT_WIDTH : PATH_WIDTH))));
        }
    }

    /** Whether the variable, or else each indicator that loads on it, has an intercept in its between part. */
    private boolean isMeanTaken(int v) {
        Variable variable = model.variables().get(v);
        return variable.observed()
                ? hasIntercept(variable.between())
                : model.variables().stream()
                        .filter(other -> other.observed()
                                && other.equation().terms().stream().anyMatch(term -> term.variable() == v))
                        .allMatch(indicator -> hasIntercept(indicator.between()));
    }

    /** Roughly what the within-level intercepts, with their uncentred covariates, may add to an indicator's mean. */
    private Expression meanOfWithinPart(int indicator) {
        Expression sum = Expression.of(0);
        for (int v = 0; v < scales.size(); v++) {
            double units = scales.get(indicator).totalSd() / scales.get(v).totalSd();
            sum = sum.plus(model.variables().get(v).equation().intercept().times(Expression.of(CARRY_OVER * units)));
        }
        return sum;
    }

    /** The initial equations come last, so that they give ranges only to parameters of their own. */
    private void passDownAll() {
        passDownInRounds(usesOnEveryOccasion());
        passDownInRounds(usesOnFirstOccasions());
    }

    private void passDownInRounds(List<Use> uses) {
        int known;
        do {
            known = ranges.size();
            uses.forEach(use -> passDown(use.formula(), use.range()));
            rangesByUse.forEach((k, found) -> ranges.computeIfAbsent(
                    k, key -> found.stream().reduce(Range::union).orElseThrow()));
        } while (ranges.size() > known);
    }

    private void passDown(Expression formula, Range range) {
        if (typical.isKnown(formula) || !(range.width() > 0 && Double.isFinite(range.width() + range.centre()))) {
            return;
        } else if (formula instanceof Expression.ParameterValue parameter) {
            rangesByUse
                    .computeIfAbsent(parameter.index(), k -> new ArrayList<>())
                    .add(range);
        } else if (formula instanceof Expression.EffectValue reference) {
            Effect effect = model.effects(reference.level()).get(reference.index());
            passDownSum(effect.location(), range);
            passDown(
                    effect.scale(),
                    Range.ofSd(DEVIATION_SHARE * range.width(), range.width()).withOffset(range.offset()));
        } else if (formula instanceof Expression.Call call) {
            passDownCall(call, range);
        } else if (formula instanceof Expression.Binary binary) {
            switch (binary.operator()) {
                case ADD, SUBTRACT -> passDownSum(binary, range);
                case MULTIPLY -> passDownProduct(binary.left(), binary.right(), range);
                case DIVIDE -> {
                    if (typical.isKnown(binary.right())) {
                        passDownProduct(binary.left(), Expression.of(1).over(binary.right()), range);
                    }
                }
            }
        }
    }

    private void passDownCall(Expression.Call call, Range range) {
        double size = Math.max(Math.abs(range.centre()), DEVIATION_SHARE * range.width());
        switch (call.transform()) {
            case EXP -> passDown(call.argument(), Range.around(Math.log(size), LOG_WIDTH));
            case TANH -> passDown(call.argument(), Range.around(0, UNIT_WIDTH));
            case SQRT -> passDown(call.argument(), Range.ofSd(size * size, range.width() * range.width()));
            case LOG -> {
                // Nothing shows the units of a logarithm's argument.
            }
        }
    }

    private void passDownSum(Expression sum, Range range) {
        List<Term> terms = Term.of(sum);
        boolean hasIntercept = hasIntercept(sum);
        for (Term term : terms) {
            Range part = range.besideIntercept();
            if (!hasIntercept || isIntercept(term.formula())) {
                part = range;
                for (Term other : terms) {
                    part = other.equals(term)
                            ? part
                            : part.withOffset(other.formula().times(Expression.of(other.sign())));
                }
            }
            passDown(term.formula(), part.over(term.sign()));
        }
    }

    private void passDownProduct(Expression left, Expression right, Range range) {
        if (!typical.isKnown(left) && !typical.isKnown(right)) {
            if (functionsHaveNoUnits && left instanceof Expression.Call != right instanceof Expression.Call) {
                passDown(left instanceof Expression.Call ? left : right, Range.around(1, UNIT_WIDTH));
            }
            return;
        }
        Expression known = typical.isKnown(left) ? left : right;
        Expression unknown = typical.isKnown(left) ? right : left;
        double mean = typical.mean(known);
        double sd = typical.sd(known);
        if (range.centre() != 0 && typical.isDummy(known)) {
            // The other factor is one group's own value, as in if(treated, a, b).
            passDown(unknown, new Range(range.centre(), range.width(), range.isSd(), Expression.of(0)));
        } else if (range.isSd() || sd == 0) {
            passDown(unknown, range.over(Math.copySign(Math.hypot(mean, sd), mean)));
        } else {
            passDown(unknown, Range.around(0, Math.hypot(range.width(), range.centre()) / sd));
        }
    }

    private boolean hasIntercept(Expression sum) {
        return Term.of(sum).stream().anyMatch(term -> isIntercept(term.formula()));
    }

    /** Whether a term is a parameter, or a random effect with a free mean. */
    private boolean isIntercept(Expression term) {
        return term instanceof Expression.ParameterValue
                || (term instanceof Expression.EffectValue effect
                        && hasIntercept(model.effects(effect.level())
                                .get(effect.index())
                                .location()));
    }
}
