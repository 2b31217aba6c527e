package org.dsembench.harness.tools.fit.advice;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;

/** Descriptive statistics of one indicator's observed responses. */
record Responses(Dataset data, int indicator) {
    /**
     * Whether an indicator's values only name categories, so that their mean and spread say nothing of the latent
     * response's.
     */
    static boolean areCategories(Model model, int indicator) {
        return model.responses().get(indicator) instanceof Response.Ordinal;
    }

    /** The indices of the parameters that make up thresholds, on which no latent response depends. */
    static Set<Integer> thresholdParameters(Model model) {
        return model.responses().stream()
                .flatMap(response ->
                        response instanceof Response.Ordinal ordinal ? ordinal.parameters().stream() : Stream.empty())
                .collect(Collectors.toSet());
    }

    /** One person's observed responses, in the order of time. */
    double[] of(int person) {
        return IntStream.range(0, data.length(person))
                .mapToDouble(t -> data.response(person, t, indicator))
                .filter(value -> !Double.isNaN(value))
                .toArray();
    }

    Stream<double[]> byPerson() {
        return IntStream.range(0, data.participants()).mapToObj(this::of);
    }

    /** The SD of each person who varies. */
    double[] sds() {
        return byPerson()
                .filter(Responses::vary)
                .mapToDouble(values -> Math.sqrt(StatUtils.variance(values)))
                .toArray();
    }

    /** The median SD within people, or NaN if no one varies. */
    double typicalSd() {
        return quantile(sds(), 0.5);
    }

    /** The correlation of successive responses around the people's means, or zero if no two are successive. */
    double autocorrelation() {
        double products = 0;
        double squares = 0;
        for (int person = 0; person < data.participants(); person++) {
            double mean = StatUtils.mean(of(person));
            for (int t = 1; t < data.length(person); t++) {
                double earlier = data.response(person, t - 1, indicator) - mean;
                double later = data.response(person, t, indicator) - mean;
                if (data.position(t) > 0 && !Double.isNaN(earlier * later)) {
                    products += earlier * later;
                    squares += (earlier * earlier + later * later) / 2;
                }
            }
        }
        return squares > 0 ? products / squares : 0;
    }

    static boolean vary(double[] values) {
        return Arrays.stream(values).anyMatch(value -> value != values[0]);
    }

    static double quantile(double[] values, double probability) {
        return new Percentile()
                .withEstimationType(Percentile.EstimationType.R_7)
                .evaluate(values, 100 * probability);
    }
}
