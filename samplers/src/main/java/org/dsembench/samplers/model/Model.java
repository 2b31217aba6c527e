package org.dsembench.samplers.model;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One case of the paper's general DSEM, with priors. It says nothing of N and T.
 *
 * @param variables y₁ and η₁ in any order; the observed ones, in this order, are a {@link Dataset}'s indicators
 * @param reported the population parameters as users know them, each a function of {@code parameters} alone
 */
public record Model(
        List<Parameter> parameters,
        List<Effect> personEffects,
        List<Effect> timeEffects,
        List<Covariate> covariates,
        List<Variable> variables,
        List<Correlation> correlations,
        List<Quantity> reported) {

    public Model {
        parameters = List.copyOf(parameters);
        personEffects = List.copyOf(personEffects);
        timeEffects = List.copyOf(timeEffects);
        covariates = List.copyOf(covariates);
        variables = List.copyOf(variables);
        correlations = List.copyOf(correlations);
        reported = List.copyOf(reported);
    }

    /** The same equations with other priors. */
    public Model withParameters(List<Parameter> others) {
        return new Model(others, personEffects, timeEffects, covariates, variables, correlations, reported);
    }

    /** The same unknowns with other equations. */
    public Model withVariables(List<Variable> others) {
        return new Model(parameters, personEffects, timeEffects, covariates, others, correlations, reported);
    }

    public List<Effect> effects(Level level) {
        return switch (level) {
            case PERSON -> personEffects;
            case TIME -> timeEffects;
            case WITHIN -> List.of();
        };
    }

    /** A formula's value with every deviate at zero, given the values of its parameters and covariates. */
    public double atLocations(Expression formula, ToDoubleFunction<Expression> values) {
        return formula.evaluate(leaf -> leaf instanceof Expression.EffectValue effect
                ? atLocations(effects(effect.level()).get(effect.index()).location(), values)
                : leaf instanceof Expression.Deviate ? 0 : values.applyAsDouble(leaf));
    }

    /** The index in {@link #variables()} of each indicator. */
    public int[] indicators() {
        return IntStream.range(0, variables.size())
                .filter(v -> variables.get(v).observed())
                .toArray();
    }

    /**
     * The first elements of {@link #indicators()}: those that are measured on every occasion, and so are not outcomes.
     */
    public int[] seriesIndicators() {
        return Arrays.stream(indicators())
                .filter(v -> !variables.get(v).outcome())
                .toArray();
    }

    /** The first elements of {@link #covariates()}: those that are not computed. */
    public List<Covariate> givenCovariates() {
        return covariates.stream().filter(covariate -> !covariate.isComputed()).toList();
    }

    /** The response of each of {@link #indicators()}. */
    public List<Response> responses() {
        return variables.stream()
                .filter(Variable::observed)
                .map(Variable::response)
                .toList();
    }

    /** Whether any indicator is ordinal, binary or censored. */
    public boolean hasLimitedResponses() {
        return variables.stream().anyMatch(variable -> variable.response().isLimited());
    }

    /** The model of the latent responses: the same equations, with every indicator normal. */
    public Model ofLatentResponses() {
        return withVariables(variables.stream()
                .map(variable -> variable.withResponse(new Response.Normal()))
                .toList());
    }

    /** Throws an {@link IllegalArgumentException}, that names {@code what} unless all responses are normal. */
    public void requireNormalResponses(String what) {
        if (hasLimitedResponses()) {
            throw new IllegalArgumentException(
                    what + " needs normal responses, but the model has ordinal, binary or censored ones");
        }
    }

    /**
     * The longest lag in any equation, the paper's L, or the length of the {@link Variable#opening} if a lagged covariate
     * makes that longer. From this position on, every occasion has the same equations.
     */
    public int maximumLag() {
        return variables.stream()
                .mapToInt(variable -> Math.max(
                        variable.equation().maximumLag(), variable.opening().size()))
                .max()
                .orElse(0);
    }

    /** Whether a formula can differ between a participant's occasions. */
    public boolean variesWithTime(Expression formula) {
        if (formula instanceof Expression.ParameterValue) {
            return false;
        } else if (formula instanceof Expression.EffectValue effect) {
            return effect.level() == Level.TIME;
        } else if (formula instanceof Expression.Deviate z) {
            return z.level() == Level.TIME;
        } else if (formula instanceof Expression.CovariateValue x) {
            return covariates.get(x.index()).level() != Level.PERSON;
        }
        return formula.leaves().stream().anyMatch(this::variesWithTime);
    }

    /** Whether the first occasions after a break have other equations than those at the start. */
    public boolean restartsDifferently() {
        return variables.stream().anyMatch(variable -> variable.restart() != null);
    }

    /** The model whose equations at each position are those of a series that follows a break. */
    public Model afterBreak() {
        return restartsDifferently()
                ? withVariables(variables.stream().map(Variable::afterBreak).toList())
                : this;
    }

    /** This model and, if the data have breaks after which other equations hold, {@link #afterBreak} as well. */
    public List<Model> startAndRestart(Dataset data) {
        return data.hasBreaks() && restartsDifferently() ? List.of(this, afterBreak()) : List.of(this);
    }

    /** The model whose equations at {@link Dataset#position} hold on an occasion. */
    public Model onOccasion(Dataset data, int occasion) {
        return data.followsBreak(occasion) ? afterBreak() : this;
    }

    /** The residual correlations that hold at a position. Those of an opening are already part of its equations. */
    public List<Correlation> correlationsAt(int position) {
        return correlations.stream()
                .filter(c -> Stream.of(variables.get(c.first()), variables.get(c.second()))
                        .allMatch(v -> c.initial() ? v.followsInitialAt(position) : !v.isInitialAt(position)))
                .toList();
    }

    /**
     * The variables' indices, each after those that affect it on the same occasion.
     *
     * @throws IllegalArgumentException if same-occasion effects form a cycle
     */
    public int[] orderAt(int position) {
        Set<Integer> placed = new LinkedHashSet<>();
        while (placed.size() < variables.size()) {
            placed.add(IntStream.range(0, variables.size())
                    .filter(v -> !placed.contains(v)
                            && variables.get(v).at(position).terms().stream()
                                    .allMatch(term -> term.lag() > 0 || placed.contains(term.variable())))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("same-occasion effects form a cycle")));
        }
        return placed.stream().mapToInt(Integer::intValue).toArray();
    }
}
