package org.dsembench.samplers.start;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * The values that the data's moments suggest for each formula of the within-level model: its means, coefficients, SDs
 * and correlations. They need only be within a factor of two or so, and loadings must have the right signs.
 */
final class MomentTargets {
    /**
     * A formula, and the value that it should have for each participant.
     *
     * @param unit roughly the standard error of the formula's value, given a single response
     */
    record Target(Expression formula, IntToDoubleFunction value, double unit) {}

    /** A latent variable starts with half of its indicators' variance, so with this share of their SD. */
    private static final double COMMON_SHARE = Math.sqrt(0.5);

    /** Autoregressions and standardised loadings start no larger than this. */
    private static final double LARGEST_COEFFICIENT = 0.8;

    /** The initial equations hold on few occasions, so their formulas' units are this many times larger. */
    private static final double INITIAL_UNITS = 10;

    /**
     * An indicator that stands in for a variable.
     *
     * @param factor turns the indicator's deviations into the variable's, with their sign
     * @param mean what is left of the indicator's mean for this variable's intercept to explain
     */
    private record Proxy(ResponseMoments moments, double factor, IntToDoubleFunction mean) {
        double sd() {
            return Math.abs(factor) * moments.pooledSd();
        }
    }

    private record Loading(int variable, Proxy proxy, Expression coefficient) {}

    private final Model model;
    private final ToDoubleFunction<Expression> typical;
    private final @Nullable Proxy[] proxies;
    private final List<Target> targets = new ArrayList<>();

    private MomentTargets(Model model, ToDoubleFunction<Expression> typical) {
        this.model = model;
        this.typical = typical;
        proxies = new Proxy[model.variables().size()];
    }

    /** Computes the targets. The function {@code typical} gives a formula's value at the priors' centres. */
    static List<Target> of(Model model, Dataset given, ToDoubleFunction<Expression> typical) {
        MomentTargets all = new MomentTargets(model, typical);
        Dataset data = model.hasLimitedResponses() ? all.addThresholds(given) : given;
        int[] indicators = model.indicators();
        for (int u = 0; u < indicators.length; u++) {
            Variable variable = model.variables().get(indicators[u]);
            if (variable.outcome()) {
                all.addOutcome(variable, new ResponseMoments(data, u));
            } else {
                all.addIndicator(indicators[u], new ResponseMoments(data, u));
            }
        }
        // Each pass reaches the latent variables that are one step further from the data.
        for (int pass = indicators.length; pass < all.proxies.length; pass++) {
            for (int v = 0; v < all.proxies.length; v++) {
                if (all.proxies[v] == null) {
                    all.proxies[v] = all.latentProxy(v).orElse(null);
                }
            }
        }
        for (int v = 0; v < all.proxies.length; v++) {
            all.addEquations(v);
        }
        for (Correlation correlation : model.correlations()) {
            all.add(correlation.value(), person -> 0, 1);
        }
        return all.targets;
    }

    /** Returns the data with each category's score in its place. */
    private Dataset addThresholds(Dataset data) {
        double[][][] responses = data.copyOfResponses();
        for (int u = 0; u < responses.length; u++) {
            Variable variable = model.variables().get(model.indicators()[u]);
            if (variable.response() instanceof Response.Ordinal ordinal) {
                LatentScale scale = new LatentScale(variable, ordinal, responses[u], typical);
                targets.addAll(scale.targets());
                for (double[] series : responses[u]) {
                    Arrays.setAll(series, t -> scale.score(series[t]));
                }
            }
        }
        return data.withResponses(responses);
    }

    /** An outcome starts with its mean and SD over the participants, and with no slopes. */
    private void addOutcome(Variable outcome, ResponseMoments moments) {
        Expression intercept =
                outcome.between().replace(leaf -> leaf instanceof Expression.ParameterValue ? leaf : Expression.of(0));
        add(intercept, person -> moments.grandMean(), moments.pooledSd());
        add(outcome.between().minus(intercept), person -> 0, moments.pooledSd());
        addSd(outcome.equation().sd(), person -> moments.pooledSd(), 1);
    }

    private void addIndicator(int variable, ResponseMoments moments) {
        Expression between = model.variables().get(variable).between();
        add(between, moments::mean, moments.pooledSd());
        double fixed = typical.applyAsDouble(between);
        proxies[variable] =
                new Proxy(moments, 1, isFree(between) ? person -> 0 : person -> moments.mean(person) - fixed);
    }

    /**
     * Finds the proxy of a latent variable through its marker. The marker is a variable with a fixed loading, or else
     * one whose prior gives the loading a sign, or else the first. Every chain thus gives a factor the same sign.
     */
    private Optional<Proxy> latentProxy(int latent) {
        List<Loading> loadings = new ArrayList<>();
        for (int v = 0; v < proxies.length; v++) {
            Proxy proxy = proxies[v];
            for (Equation.Term term : equation(v).terms()) {
                if (proxy != null
                        && term.variable() == latent
                        && !term.coefficient().is(0)) {
                    loadings.add(new Loading(v, proxy, term.coefficient()));
                }
            }
        }
        return loadings.stream()
                .min(Comparator.comparing((Loading loading) -> isFree(loading.coefficient()))
                        .thenComparing(loading -> typical.applyAsDouble(loading.coefficient()) == 0))
                .map(marker -> proxyThrough(marker, latent));
    }

    private Proxy proxyThrough(Loading marker, int latent) {
        Proxy child = marker.proxy();
        double share = equation(marker.variable()).isExact() ? 1 : COMMON_SHARE;
        double loading = typical.applyAsDouble(marker.coefficient());
        double ownSd = typical.applyAsDouble(equation(latent).sd());
        if (isFree(marker.coefficient())) {
            // The latent variable's own SD then sets its scale.
            loading = (loading < 0 ? -1 : 1) * (ownSd > 0 ? share * child.sd() / ownSd : 1);
        }
        double divisor = loading;
        boolean explained = isFree(equation(marker.variable()).intercept());
        return new Proxy(
                child.moments(),
                share * child.factor() / divisor,
                person -> explained ? 0 : child.mean().applyAsDouble(person) / divisor);
    }

    private void addEquations(int v) {
        Proxy own = proxies[v];
        if (own == null) {
            return;
        }
        Variable variable = model.variables().get(v);
        Equation equation = variable.equation();
        boolean measuresLatent = equation.terms().stream().anyMatch(this::isLoading);
        boolean isAutoregressive = !measuresLatent && equation.terms().stream().anyMatch(term -> isOwnLag(v, term));
        // Measurement error hides as large a part of the autocorrelation as of the variance.
        double reliability = variable.observed() ? 1 : COMMON_SHARE;
        IntToDoubleFunction autoregression =
                person -> isAutoregressive ? clamp(own.moments().autocorrelation(person) / reliability) : 0;
        IntToDoubleFunction sd =
                person -> Math.abs(own.factor()) * own.moments().sd(person);

        add(
                equation.intercept(),
                person -> own.mean().applyAsDouble(person) * (1 - autoregression.applyAsDouble(person)),
                own.sd());
        addSd(
                equation.sd(),
                person -> sd.applyAsDouble(person)
                        * (measuresLatent
                                ? COMMON_SHARE
                                : Math.sqrt(1 - Math.pow(autoregression.applyAsDouble(person), 2))),
                1);
        for (Equation.Term term : equation.terms()) {
            Proxy other = proxies[term.variable()];
            if (other != null) {
                double unit = own.sd() / other.sd();
                double value = isLoading(term) ? unit * standardisedLoading(own, other) : 0;
                add(term.coefficient(), isOwnLag(v, term) ? autoregression : person -> value, unit);
            }
        }
        Equation initial = variable.initial();
        if (initial != null) {
            add(initial.intercept(), own.mean(), INITIAL_UNITS * own.sd());
            addSd(initial.sd(), sd, INITIAL_UNITS);
        }
    }

    private static double standardisedLoading(Proxy own, Proxy latent) {
        return Math.signum(own.factor() * latent.factor())
                * clamp(own.moments().correlation(latent.moments()) / COMMON_SHARE);
    }

    private void addSd(Expression sd, IntToDoubleFunction value, double unit) {
        add(sd.apply(Expression.Transform.LOG), person -> Math.log(value.applyAsDouble(person)), unit);
    }

    private void add(Expression formula, IntToDoubleFunction value, double unit) {
        if (isFree(formula)) {
            targets.add(new Target(formula, value, unit));
        }
    }

    private Equation equation(int variable) {
        return model.variables().get(variable).equation();
    }

    private boolean isLoading(Equation.Term term) {
        return term.lag() == 0 && !model.variables().get(term.variable()).observed();
    }

    private static boolean isOwnLag(int variable, Equation.Term term) {
        return term.variable() == variable && term.lag() == 1;
    }

    private static boolean isFree(Expression formula) {
        return !formula.leaves().stream().allMatch(Expression.CovariateValue.class::isInstance);
    }

    private static double clamp(double coefficient) {
        return Math.max(-LARGEST_COEFFICIENT, Math.min(LARGEST_COEFFICIENT, coefficient));
    }
}
