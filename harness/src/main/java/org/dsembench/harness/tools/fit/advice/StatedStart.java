package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Finds the variables whose stated start the data contradict. For each, a {@link PooledAutoregression} is fitted to its
 * first indicator twice: with that start, and as a process that has been running. The start is contradicted if the second
 * fit is far better, and the choice also matters to the estimates.
 */
record StatedStart(Model model, Dataset data) {
    /**
     * The smallest gain in the log-likelihood that counts. The two fits have equally many parameters, and a true model loses
     * by this much in under one dataset in 400.
     */
    private static final double MIN_LOG_LIKELIHOOD_GAIN = 6;

    /** The smallest change that matters in the autoregression, or in the share of the variance between people. */
    private static final double MIN_SHIFT = 0.015;

    /** An indicator that is a variable times a loading, plus a constant for each person and perhaps an error. */
    private record Marker(int indicator, Variable variable, Expression loading) {}

    /** @param columnOf gives the user's name for a variable of the model */
    Optional<Warning> conflict(UnaryOperator<String> columnOf) {
        List<String> conflicts = new ArrayList<>();
        List<String> columns = new ArrayList<>();
        for (int v = 0; v < model.variables().size(); v++) {
            String name = model.variables().get(v).name();
            conflict(v).ifPresent(conflict -> {
                conflicts.add(conflict);
                columns.add(columnOf.apply(name));
            });
        }
        return conflicts.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.doubt(
                                Topic.INITIAL,
                                "The first occasions in the data do not look as 'initial' states, which would bias the estimates: "
                                        + ShortList.of(conflicts, 3, "; ")
                                        + ". Leave out 'initial', so that each series has been running before it was first observed,"
                                        + " as in the templates diary-ar, diary-ar-error, diary-var and diary-factor.")
                        .about(columns));
    }

    private Optional<String> conflict(int index) {
        Variable variable = model.variables().get(index);
        boolean stated = variable.initial() != null || variable.opening().isEmpty();
        if (!stated || variable.equation().terms().stream().noneMatch(term -> term.variable() == index)) {
            return Optional.empty();
        }
        return marker(index)
                .flatMap(marker -> start(variable, marker).flatMap(start -> {
                    boolean hasError = !variable.observed()
                            && !marker.variable().equation().isExact();
                    PooledAutoregression series = new PooledAutoregression(data, marker.indicator(), hasError);
                    PooledAutoregression.Estimate running = series.fit(PooledAutoregression.Start.RUNNING);
                    PooledAutoregression.Estimate asStated = series.fit(start);

                    if (!(running.logLikelihood() - asStated.logLikelihood() > MIN_LOG_LIKELIHOOD_GAIN)) {
                        return Optional.empty();
                    }
                    return shift(
                                    "the autoregression of " + variable.name(),
                                    asStated.autoregression(),
                                    running.autoregression())
                            .or(() -> shift(
                                    "the share of the variance of "
                                            + marker.variable().name() + " between people",
                                    asStated.shareBetween(),
                                    running.shareBetween()));
                }));
    }

    private static Optional<String> shift(String quantity, double asStated, double running) {
        return Math.abs(asStated - running) > MIN_SHIFT
                ? Optional.of("%s is about %s with that start, and %s without it"
                        .formatted(quantity, Numbers.fixed(asStated, 2), Numbers.fixed(running, 2)))
                : Optional.empty();
    }

    /** The variable itself if it is observed, or else its indicator with a fixed loading, or else its first one. */
    private Optional<Marker> marker(int index) {
        List<Marker> markers = new ArrayList<>();
        int[] indicators = model.indicators();
        for (int u = 0; u < indicators.length; u++) {
            Variable indicator = model.variables().get(indicators[u]);
            List<Equation.Term> terms = indicator.equation().terms();
            if (model.variesWithTime(indicator.between())) {
                continue;
            }
            if (indicators[u] == index) {
                return Optional.of(new Marker(u, indicator, Expression.of(1)));
            } else if (terms.size() == 1
                    && terms.get(0).variable() == index
                    && terms.get(0).lag() == 0
                    && !model.variables().get(index).observed()
                    && !model.variesWithTime(indicator.equation().intercept())) {
                markers.add(new Marker(u, indicator, terms.get(0).coefficient()));
            }
        }
        return markers.stream()
                .filter(marker -> marker.loading() instanceof Expression.Constant)
                .findFirst()
                .or(() -> markers.stream().findFirst());
    }

    /** The stated start in the marker's units. There is none to check if it has parameters of its own. */
    private Optional<PooledAutoregression.Start> start(Variable variable, Marker marker) {
        Equation usual = variable.equation();
        Equation first =
                Objects.requireNonNullElse(variable.initial(), new Equation(Expression.of(0), List.of(), usual.sd()));
        if (!first.terms().isEmpty() || !(first.intercept() instanceof Expression.Constant mean)) {
            return Optional.empty();
        }
        int occasions = variable.initial() == null ? 1 : usual.maximumLag();
        boolean afterBreaks = variable.restart() == null;
        if (first.sd() instanceof Expression.Constant sd
                && marker.loading() instanceof Expression.Constant loading
                && !marker.variable().response().isLimited()) {
            // Only a fixed between part gives the first responses the same mean for everyone.
            double commonMean =
                    marker.variable().between() instanceof Expression.Constant between && variable.observed()
                            ? between.value() + mean.value()
                            : Double.NaN;
            return Optional.of(new PooledAutoregression.Start(
                    occasions, afterBreaks, commonMean, Math.abs(sd.value() * loading.value()), 0));
        }
        double ratio = first.sd().over(usual.sd()).evaluate(leaf -> 1);
        boolean proportional = first.sd().leaves().equals(usual.sd().leaves())
                && Math.abs(first.sd().over(usual.sd()).evaluate(leaf -> 0.5) - ratio) < 1e-9 * ratio;
        return proportional
                ? Optional.of(new PooledAutoregression.Start(occasions, afterBreaks, Double.NaN, 0, ratio))
                : Optional.empty();
    }
}
