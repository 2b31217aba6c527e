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
import org.dsembench.harness.tools.fit.estimates.FormulaShapes;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;

/**
 * Names the people who give one answer throughout. If the model lets their own variance go to zero, their likelihood has
 * no bound, and a sampler that finds this never returns.
 */
record ConstantPeople(Model model, LabelledData input) {
    private static final String TOPIC = "constant people";
    private static final int NAMED = 50;

    /** Fewer equal answers in a row are common by chance. */
    private static final int FEWEST_TO_STOP = 5;

    /** The SD of the people's log SDs, where too few vary to tell, and the least that is assumed. */
    private static final double LEAST_SPREAD = 0.3;

    /** A value of an effect at which an SD that can vanish has done so. */
    private static final double FAR = 40;

    List<Warning> warnings() {
        return IntStream.range(0, model.seriesIndicators().length)
                .boxed()
                .flatMap(indicator -> warning(indicator).stream())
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
        String who = "%s on %s: %s."
                .formatted(
                        ids.size() == 1 ? "1 person never varies" : Numbers.fixed(ids.size(), 0) + " people never vary",
                        CellText.quote(input.origin().column(indicator)),
                        ShortList.of(ids.stream().map(CellText::quote).toList(), NAMED, ", "));
        String option = input.origin()
                .optionWithout(ids)
                .map(words -> " To leave them out, give " + words)
                .orElse("");
        int variable = model.indicators()[indicator];
        List<Integer> unbounded = constant.stream()
                .filter(person -> !isBounded(indicator, responses.of(person)[0]) && canLoseAllNoise(variable, person))
                .toList();
        if (hasExactMean(variable) && hasNoMode(responses, unbounded)) {
            String effects = collapsing(sources(variable)).stream()
                    .map(effect -> model.personEffects().get(effect.index()).name())
                    .collect(Collectors.joining(" and "));
            return Optional.of(new Warning(
                    Warning.Severity.GRAVE,
                    TOPIC,
                    who
                            + " The model lets their own variance go to zero, where the likelihood has no bound, so there is no posterior to sample."
                            + " Make " + effects
                            + " the same for everyone, or give the SD a floor, as in 0.1 + exp(...)." + option,
                    Set.of()));
        }
        return Optional.of(
                unbounded.isEmpty()
                        ? Warning.note(
                                TOPIC,
                                who
                                        + (model.responses().get(indicator).isLimited()
                                                ? " Their latent responses can still vary, so they are fitted like the others."
                                                : " Their variance cannot go to zero in this model, so they are fitted like the others."))
                        : Warning.doubt(
                                TOPIC,
                                who + " A variance of their own is drawn towards zero, which can stall a sampler."
                                        + option));
    }

    /**
     * With n equal answers, a person adds (n − 1)²τ²/2 to the log posterior of τ, the SD of the log SDs. N others, whose
     * log SDs have the spread s, add −N log τ − Ns²/2τ². The sum has no maximum once 4s² Σ(n − 1)² exceeds N.
     */
    private static boolean hasNoMode(Responses responses, List<Integer> people) {
        double[] logSds = Arrays.stream(responses.sds()).map(Math::log).toArray();
        double spread =
                logSds.length < 2 ? LEAST_SPREAD : Math.max(LEAST_SPREAD, Math.sqrt(StatUtils.variance(logSds)));
        double pull = people.stream()
                .mapToInt(person -> responses.of(person).length)
                .filter(count -> count >= FEWEST_TO_STOP)
                .mapToDouble(count -> (count - 1.0) * (count - 1))
                .sum();
        return 4 * spread * spread * pull > logSds.length;
    }

    /** An interval has a probability, which cannot exceed one however small the variance. */
    private boolean isBounded(int indicator, double value) {
        return model.responses().get(indicator).intervalOf(value) != Response.NO_INTERVAL;
    }

    /** Whether a person's own effects can make the mean of a variable any constant. */
    private boolean hasExactMean(int variable) {
        Expression between = model.variables().get(variable).between();
        return (isPersonal(between) || isPersonal(equation(variable).intercept()))
                && !FormulaShapes.variesInTime(model, between)
                && sources(variable).stream()
                        .noneMatch(v ->
                                FormulaShapes.variesInTime(model, equation(v).intercept()));
    }

    /** Whether a person's own effects can take all noise out of a variable, and leave it in the items on which they vary. */
    private boolean canLoseAllNoise(int variable, int person) {
        Set<Integer> sources = sources(variable);
        Set<Expression.EffectValue> effects = collapsing(sources);
        if (!sources.stream().allMatch(v -> vanishes(v, effects))) {
            return false;
        }
        int[] indicators = model.indicators();
        return IntStream.range(0, indicators.length)
                .filter(u -> Responses.vary(new Responses(input.data(), u).of(person)))
                .noneMatch(u -> sources.contains(indicators[u])
                        || sources(indicators[u]).stream()
                                .anyMatch(v -> !equation(v).isExact() && vanishes(v, effects)));
    }

    /** A variable, and all whose noise reaches it by paths that are the same for everyone. */
    private Set<Integer> sources(int variable) {
        List<Integer> found = new ArrayList<>(List.of(variable));
        for (int next = 0; next < found.size(); next++) {
            equation(found.get(next)).terms().stream()
                    .filter(term -> !isPersonal(term.coefficient())
                            || (term.lag() == 0
                                    && !model.variables().get(term.variable()).observed()))
                    .map(Equation.Term::variable)
                    .filter(source -> !found.contains(source))
                    .forEachOrdered(found::add);
        }
        return new LinkedHashSet<>(found);
    }

    /** The effects that can each take one of these variables' SDs to zero for one person. */
    private Set<Expression.EffectValue> collapsing(Set<Integer> variables) {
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
        return DoubleStream.of(-FAR, FAR)
                .anyMatch(far -> Math.abs(sd.evaluate(leaf -> effects.contains(leaf) ? far : 1))
                        <= 1e-6 * sd.evaluate(leaf -> 1));
    }

    private boolean isPersonal(Expression expression) {
        return expression.leaves().stream()
                .anyMatch(leaf -> leaf instanceof Expression.EffectValue effect && effect.level() == Level.PERSON);
    }

    private Equation equation(int variable) {
        return model.variables().get(variable).equation();
    }
}
