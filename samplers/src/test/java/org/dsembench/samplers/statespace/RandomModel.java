package org.dsembench.samplers.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Expression.Transform;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;

/** Builds the model of a {@link RandomDsem}. Coefficients are bounded, so that it is well conditioned. */
final class RandomModel {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final UniformRandomProvider random;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<Effect> personEffects = new ArrayList<>();
    private final List<Effect> timeEffects = new ArrayList<>();
    private final List<Covariate> covariates = new ArrayList<>();
    private final int lags;
    private final boolean byTime;
    private final boolean withCovariates;

    RandomModel(UniformRandomProvider random) {
        this.random = random;
        lags = random.nextInt(4);
        byTime = chance(0.35);
        withCovariates = chance(0.5);
    }

    Model build() {
        if (withCovariates) {
            Arrays.stream(Level.values()).forEach(level -> covariates.add(new Covariate("x_" + level, level)));
        }
        int indicators = random.nextInt(1, 4);
        int count = indicators + random.nextInt(4);
        List<Integer> shuffled = shuffled(count);
        Set<Integer> observed = Set.copyOf(shuffled.subList(0, indicators));
        List<Integer> order = shuffled(count);
        List<Integer> freeLatents = new ArrayList<>();
        Variable[] variables = new Variable[count];
        for (int place = 0; place < count; place++) {
            int v = order.get(place);
            boolean isObserved = observed.contains(v);
            List<Integer> earlier = new ArrayList<>(order.subList(0, place));
            List<Equation.Term> terms = new ArrayList<>();
            boolean exact = !freeLatents.isEmpty() && chance(isObserved ? 0.4 : 0.15);
            if (exact) {
                // An exact indicator has a latent variable's noise to itself, or the data would have no density.
                Integer source = isObserved ? freeLatents.remove(0) : freeLatents.get(0);
                earlier.remove(source);
                terms.add(new Equation.Term(source, 0, chance(0.5) ? Expression.of(1) : positive()));
            } else if (!isObserved) {
                freeLatents.add(v);
            }
            if (!exact || chance(0.5)) {
                terms.addAll(terms(earlier, count, lags));
            }
            Equation equation = new Equation(intercept(), terms, exact ? Expression.of(0) : positive());
            Equation initial = equation.maximumLag() > 0 && chance(0.6)
                    ? new Equation(intercept(), chance(0.3) ? terms(earlier, count, 1) : List.of(), positive())
                    : null;
            Expression between = isObserved ? varying(0.8, false) : Expression.of(0);
            variables[v] = new Variable((isObserved ? "y" : "eta") + (v + 1), isObserved, between, equation, initial);
        }
        List<Correlation> correlations = correlations(variables);
        List<Quantity> reported = IntStream.range(0, parameters.size())
                .mapToObj(p -> new Quantity(parameters.get(p).name(), new Expression.ParameterValue(p)))
                .toList();
        return new Model(
                parameters, personEffects, timeEffects, covariates, List.of(variables), correlations, reported);
    }

    private List<Equation.Term> terms(List<Integer> earlier, int count, int maximumLag) {
        List<Equation.Term> terms = new ArrayList<>();
        for (int lag = 0; lag <= maximumLag; lag++) {
            for (int other = 0; other < count; other++) {
                if (lag == 0 ? earlier.contains(other) && chance(0.6) : chance(1.2 / (count + lag))) {
                    terms.add(new Equation.Term(other, lag, bounded(lag == 0 ? 0.7 : 0.5)));
                }
            }
        }
        return terms;
    }

    private List<Correlation> correlations(Variable[] variables) {
        List<Correlation> correlations = new ArrayList<>();
        double share = chance(0.5) ? 0.5 : 0;
        for (int a = 0; a < variables.length; a++) {
            for (int b = a + 1; b < variables.length; b++) {
                double largest = 0.9 / (variables.length - 1);
                if (!variables[a].equation().isExact()
                        && !variables[b].equation().isExact()
                        && chance(share)) {
                    correlations.add(new Correlation(a, b, bounded(largest), false));
                }
                if (variables[a].initial() != null && variables[b].initial() != null && chance(share)) {
                    correlations.add(new Correlation(a, b, bounded(largest), true));
                }
            }
        }
        return correlations;
    }

    private Expression intercept() {
        return chance(0.6) ? Expression.of(0) : varying(0.3, true);
    }

    private Expression bounded(double largest) {
        return switch (random.nextInt(4)) {
            case 0 -> Expression.of(random.nextDouble(-largest, largest));
            case 1 -> parameter(new Prior.Beta(2, 3, -1, 1)).times(Expression.of(largest));
            default -> varying(0.4, true).apply(Transform.TANH).times(Expression.of(largest));
        };
    }

    private Expression positive() {
        return switch (random.nextInt(5)) {
            case 0 -> Expression.of(random.nextDouble(0.6, 1.5));
            case 1 -> scale().plus(Expression.of(0.5));
            default -> varying(0.4, true).over(Expression.of(2)).apply(Transform.EXP);
        };
    }

    /** A mean, perhaps with deviations and covariates. */
    private Expression varying(double byPerson, boolean within) {
        Expression value = mean();
        if (chance(byPerson)) {
            value = effect(Level.PERSON, personEffects, value);
        }
        if (byTime && chance(0.3)) {
            value = value.plus(effect(Level.TIME, timeEffects, Expression.of(0)));
        }
        return withCovariates && chance(0.3) ? value.plus(regression(random.nextInt(within ? 3 : 2))) : value;
    }

    private Expression effect(Level level, List<Effect> effects, Expression mean) {
        Expression location = mean;
        if (withCovariates && chance(0.3)) {
            location = location.plus(regression(level == Level.PERSON ? 0 : 1));
        }
        if (!effects.isEmpty() && chance(0.3)) {
            int other = random.nextInt(effects.size());
            location = location.plus(mean().times(
                            chance(0.5)
                                    ? new Expression.EffectValue(level, other)
                                    : new Expression.Deviate(level, other)));
        }
        effects.add(new Effect("effect" + effects.size(), location, scale()));
        return new Expression.EffectValue(level, effects.size() - 1);
    }

    private Expression regression(int covariate) {
        return mean().times(new Expression.CovariateValue(covariate));
    }

    private Expression mean() {
        return parameter(
                chance(0.8)
                        ? new Prior.Normal(0, 1, -INFINITY, INFINITY)
                        : new Prior.StudentT(4, 0, 1, -INFINITY, INFINITY));
    }

    private Expression scale() {
        return parameter(
                switch (random.nextInt(3)) {
                    case 0 -> new Prior.Normal(0, 1, 0, INFINITY);
                    case 1 -> new Prior.StudentT(1, 0, 1, 0, INFINITY);
                    default -> new Prior.Gamma(2, 4);
                });
    }

    private Expression parameter(Prior prior) {
        parameters.add(new Parameter("theta" + parameters.size(), prior));
        return new Expression.ParameterValue(parameters.size() - 1);
    }

    private List<Integer> shuffled(int count) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        ListSampler.shuffle(random, order);
        return order;
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }
}
