package org.dsembench.harness.tools.fit.advice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Warns of a wide initial distribution in data where first occasions are missed. A wide one is meant to condition on
 * the first response. If that is missing, the next response has φ times the wide SD, so each such series adds −log |φ|
 * to the log-likelihood.
 */
record WideStart(Model model, Dataset data) {
    /** An initial SD counts as wide if it is this many times the SD of the series. */
    private static final double WIDE_RATIO = 4;

    /**
     * With s missed first occasions among n responses, φ moves by about s / (φ√n) posterior SDs. This is the value of s
     * / √n at which the shift is a quarter of an SD for φ = 0.4.
     */
    private static final double NOTABLE_SHIFT = 0.1;

    /** Roughly the SD of a latent response whose residual SD is one. */
    private static final double PROBIT_SD = 1.5;

    List<Warning> warnings() {
        return IntStream.range(0, model.variables().size())
                .boxed()
                .flatMap(variable -> warning(variable).stream())
                .toList();
    }

    private Optional<Warning> warning(int index) {
        Variable variable = model.variables().get(index);
        int[] indicators = indicatorsOf(index);
        if (variable.initial() == null
                || indicators.length == 0
                || !isWide(variable, variable.initial().sd(), indicators)) {
            return Optional.empty();
        }
        long answered = 0;
        long series = 0;
        long missedStarts = 0;
        for (int person = 0; person < data.participants(); person++) {
            boolean begun = false;
            boolean missed = false;
            for (int t = 0; t < data.length(person); t++) {
                begun &= data.position(t) > 0;
                missed &= data.position(t) > 0;
                if (!isAnswered(person, t, indicators)) {
                    missed |= variable.isInitialAt(data.position(t));
                    continue;
                }
                answered++;
                series += begun ? 0 : 1;
                begun = true;
                if (missed && !variable.isInitialAt(data.position(t))) {
                    missedStarts++;
                    missed = false;
                }
            }
        }
        if (missedStarts == 0) {
            return Optional.empty();
        }
        String text = ("The initial equation of %s has a far larger SD than the data,"
                        + " and %s of %s series begin with a missed occasion. That SD then"
                        + " carries over to the next response, which biases the autoregression towards zero."
                        + " Write 'initial: stationary', or give an initial SD near that of the series.")
                .formatted(variable.name(), Numbers.fixed((double) missedStarts, 0), Numbers.fixed((double) series, 0));
        return Optional.of(
                missedStarts > NOTABLE_SHIFT * Math.sqrt((double) answered)
                        ? Warning.doubt("initial", text)
                        : Warning.note("initial", text));
    }

    /** A constant initial SD is compared with the data's SD, and a formula with the residual SD of later occasions. */
    private boolean isWide(Variable variable, Expression sd, int[] indicators) {
        if (sd instanceof Expression.Constant constant) {
            return Arrays.stream(indicators)
                    .allMatch(u -> constant.value()
                            > WIDE_RATIO
                                    * (Responses.areCategories(model, u)
                                            ? PROBIT_SD
                                            : new Responses(data, u).typicalSd()));
        }
        Expression usual = variable.equation().sd();
        return sd.leaves().equals(usual.leaves())
                && sd.evaluate(leaf -> 1) > 2 * WIDE_RATIO * usual.evaluate(leaf -> 1);
    }

    /** The variable itself if it is observed, or else the responses that measure it on the same occasion. */
    private int[] indicatorsOf(int variable) {
        int[] all = model.indicators();
        return IntStream.range(0, all.length)
                .filter(u -> model.variables().get(variable).observed()
                        ? all[u] == variable
                        : model.variables().get(all[u]).equation().terms().stream()
                                .anyMatch(term -> term.lag() == 0 && term.variable() == variable))
                .toArray();
    }

    private boolean isAnswered(int person, int occasion, int[] indicators) {
        return Arrays.stream(indicators).anyMatch(u -> !Double.isNaN(data.response(person, occasion, u)));
    }
}
