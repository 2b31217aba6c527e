package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;

/**
 * Warns of people who give the same answer on every occasion. If the model lets such a person's variance go to zero,
 * their likelihood is unbounded, and a sampler that finds this region never leaves it.
 */
record ConstantPeople(Model model, LabelledData input) {
    private static final int NAMED = 50;

    /** The fewest equal answers that can stop a fit. Shorter runs are common by chance. */
    private static final int MINIMUM_EQUAL_ANSWERS = 5;

    /**
     * The smallest SD that is assumed for the people's log SDs. It is also used when too few people vary to estimate
     * it.
     */
    private static final double MINIMUM_SPREAD = 0.3;

    /** A random effect this large, of either sign, takes an SD such as exp(effect) practically to zero. */
    private static final double EXTREME_EFFECT = 40;

    List<Warning> warnings() {
        return IntStream.range(
                        0,
                        model.seriesIndicators().length
                                - input.origin().rows().modelledCovariates().size())
                .boxed()
                .flatMap(indicator ->
                        warning(indicator)
                                .map(warning ->
                                        warning.about(List.of(input.origin().column(indicator))))
                                .stream())
                .toList();
    }

    private Optional<Warning> warning(int indicator) {
        Responses responses = new Responses(input.data(), indicator);
        List<Integer> constant = IntStream.range(0, input.data().participants())
                .filter(person -> responses.of(person).length > 1 && !Responses.vary(responses.of(person)))
                .boxed()
                .toList();
        if (constant.isEmpty()) {
            return Optional.empty();
        }
        List<String> ids = constant.stream().map(input.ids()::get).toList();
        String finding = "%s on %s: %s."
                .formatted(
                        ids.size() == 1 ? "1 person never varies" : Numbers.fixed(ids.size(), 0) + " people never vary",
                        CellText.quote(input.origin().column(indicator)),
                        ShortList.of(ids.stream().map(CellText::quote).toList(), NAMED, ", "));
        String howToExclude = input.origin()
                .optionWithout(ids)
                .map(words -> " To leave them out, give " + words)
                .orElse("");
        int variable = model.indicators()[indicator];
        List<Integer> unbounded = constant.stream()
                .filter(person -> !isBounded(indicator, responses.of(person)[0]) && canLoseAllNoise(variable, person))
                .toList();
        if (hasExactMean(variable) && hasNoMode(responses, unbounded)) {
            String effects = effectsThatRemoveNoise(noiseSources(variable)).stream()
                    .map(effect -> model.personEffects().get(effect.index()).name())
                    .collect(Collectors.joining(" and "));
            return Optional.of(new Warning(
                    Warning.Severity.GRAVE,
                    Topic.CONSTANT_PEOPLE,
                    finding
                            + " The model lets these people's residual variance go to zero,"
                            + " where the likelihood is unbounded, so the posterior is improper and cannot be sampled."
                            + " Make " + effects
                            + " the same for everyone, or give the SD a floor, as in 0.1 + exp(...)." + howToExclude,
                    Set.of()));
        }
        if (unbounded.isEmpty()
                && hasExactMean(variable)
                && isLeftWithCommonError(variable)
                && !model.responses().get(indicator).isLimited()) {
            return Optional.of(Warning.doubt(
                    Topic.CONSTANT_PEOPLE,
                    finding
                            + " Their own innovation variance can go to zero, and can then pull everyone's error variance to zero too."
                            + howToExclude));
        }
        return Optional.of(
                unbounded.isEmpty()
                        ? Warning.note(
                                Topic.CONSTANT_PEOPLE,
                                finding
                                        + (model.responses().get(indicator).isLimited()
                                                ? " Their latent responses can still vary, so they are fitted like the others."
                                                : " Their variance cannot go to zero in this model, so they are fitted like the others."))
                        : Warning.doubt(
                                Topic.CONSTANT_PEOPLE,
                                finding
                                        + " Their person-specific variance is pulled towards zero, which can make sampling very slow."
                                        + howToExclude));
    }

    /**
     * With n equal answers, a person adds (n − 1)²τ²/2 to the log posterior of τ, the SD of the log SDs. N others, whose
     * log SDs have the spread s, add −N log τ − Ns²/2τ². The sum has no maximum once 4s² Σ(n − 1)² exceeds N.
     */
    private static boolean hasNoMode(Responses responses, List<Integer> people) {
        double[] logSds = Arrays.stream(responses.sds()).map(Math::log).toArray();
        double spread =
                logSds.length < 2 ? MINIMUM_SPREAD : Math.max(MINIMUM_SPREAD, Math.sqrt(StatUtils.variance(logSds)));
        double pull = people.stream()
                .mapToInt(person -> responses.of(person).length)
                .filter(count -> count >= MINIMUM_EQUAL_ANSWERS)
                .mapToDouble(count -> (count - 1.0) * (count - 1))
                .sum();
        return 4 * spread * spread * pull > logSds.length;
    }

    /**
     * Whether the value stands for an interval of the latent response. Its likelihood is then a probability, which
     * cannot exceed one.
     */
    private boolean isBounded(int indicator, double value) {
        return model.responses().get(indicator).intervalOf(value) != Response.NO_INTERVAL;
    }

    /** Whether a person's own effects can make the mean of a variable any constant. */
    private boolean hasExactMean(int variable) {
        Expression between = model.variables().get(variable).between();
        return (variesBetweenPeople(between)
                        || variesBetweenPeople(equation(variable).intercept()))
                && !model.variesWithTime(between)
                && noiseSources(variable).stream()
                        .noneMatch(v -> model.variesWithTime(equation(v).intercept()));
    }

    /**
     * Whether a person's random effects can remove all noise from a variable, while leaving some in the items on which
     * that person's answers do vary.
     */
    private boolean canLoseAllNoise(int variable, int person) {
        Set<Integer> sources = noiseSources(variable);
        Set<Expression.EffectValue> effects = effectsThatRemoveNoise(sources);
        if (!sources.stream().allMatch(v -> vanishes(v, effects))) {
            return false;
        }
        int[] indicators = model.indicators();
        return IntStream.range(0, indicators.length)
                .filter(u -> Responses.vary(new Responses(input.data(), u).of(person)))
                .noneMatch(u -> sources.contains(indicators[u])
                        || noiseSources(indicators[u]).stream()
                                .anyMatch(v -> !equation(v).isExact() && vanishes(v, effects)));
    }

    /** Whether a person's random effects can remove all of an indicator's noise but its estimated measurement error. */
    private boolean isLeftWithCommonError(int variable) {
        Set<Integer> states = noiseSources(variable);
        states.remove(variable);
        Set<Expression.EffectValue> effects = effectsThatRemoveNoise(states);
        Expression error = equation(variable).sd();
        return !effects.isEmpty()
                && !error.leaves().isEmpty()
                && !variesBetweenPeople(error)
                && states.stream().allMatch(v -> vanishes(v, effects));
    }

    /** The variable, and every variable whose noise reaches it by a path that no person's random effects can remove. */
    private Set<Integer> noiseSources(int variable) {
        List<Integer> found = new ArrayList<>(List.of(variable));
        for (int next = 0; next < found.size(); next++) {
            equation(found.get(next)).terms().stream()
                    .filter(term -> !variesBetweenPeople(term.coefficient())
                            || (term.lag() == 0
                                    && !model.variables().get(term.variable()).observed()))
                    .map(Equation.Term::variable)
                    .filter(source -> !found.contains(source))
                    .forEachOrdered(found::add);
        }
        return new LinkedHashSet<>(found);
    }

    /** The effects that can each take one of these variables' SDs to zero for one person. */
    private Set<Expression.EffectValue> effectsThatRemoveNoise(Set<Integer> variables) {
        Set<Expression.EffectValue> effects = new LinkedHashSet<>();
        for (int variable : variables) {
            for (Expression leaf : equation(variable).sd().leaves()) {
                if (leaf instanceof Expression.EffectValue effect
                        && effect.level() == Level.PERSON
                        && !(model.personEffects().get(effect.index()).scale() instanceof Expression.Constant)
                        && vanishes(variable, Set.of(effect))) {
                    effects.add(effect);
                }
            }
        }
        return effects;
    }

    private boolean vanishes(int variable, Set<Expression.EffectValue> effects) {
        Expression sd = equation(variable).sd();
        return DoubleStream.of(-EXTREME_EFFECT, EXTREME_EFFECT)
                .anyMatch(extreme -> Math.abs(sd.evaluate(leaf -> effects.contains(leaf) ? extreme : 1))
                        <= 1e-6 * sd.evaluate(leaf -> 1));
    }

    private boolean variesBetweenPeople(Expression expression) {
        return expression.leaves().stream()
                .anyMatch(leaf -> leaf instanceof Expression.EffectValue effect && effect.level() == Level.PERSON);
    }

    private Equation equation(int variable) {
        return model.variables().get(variable).equation();
    }
}
