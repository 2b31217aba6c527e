package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.diagnostics.Quantiles;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * Finds the means, SDs and slopes in the data that lie far outside what the priors allow, as happens when a model written
 * for a scale of 0 to 10 meets sliders from 0 to 100.
 */
final class PriorScale {
    private static final int DRAWS = 2000;
    private static final double TAIL = 0.0025;
    private static final int NAMED = 4;

    /** An SD in the data is only roughly that of a typical person's prediction errors, so it gets this margin. */
    private static final double SD_FACTOR = 2;

    private final List<PriorPrediction> fromPriors;
    private final List<PriorPrediction> fromTruth;

    private PriorScale(List<PriorPrediction> fromPriors, List<PriorPrediction> fromTruth) {
        this.fromPriors = fromPriors;
        this.fromTruth = fromTruth;
    }

    /**
     * @param truth the descriptor's true values, NaN where it has none. The data that they imply are expected too.
     * @param columnOf gives the user's name for a variable of the model
     */
    static Optional<Warning> conflict(Model model, Dataset data, double[] truth, UnaryOperator<String> columnOf) {
        PriorPrediction.Source source = new PriorPrediction.Source(model, data);
        PriorScale scale = new PriorScale(
                Stream.generate(source::fromPriors).limit(DRAWS).toList(),
                Stream.generate(() -> source.at(truth)).limit(DRAWS / 10).toList());
        List<String> conflicts = new ArrayList<>();
        List<String> columns = new ArrayList<>();
        for (int u = 0; u < data.indicators(); u++) {
            if (!Responses.areCategories(model, u) && conflicts.addAll(scale.conflictsOf(model, data, u))) {
                columns.add(columnOf.apply(
                        model.variables().get(model.indicators()[u]).name()));
            }
        }
        return conflicts.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.doubt(
                                Topic.SCALE,
                                "The data are on another scale than the descriptor's priors, which would bias the estimates: "
                                        + ShortList.of(conflicts, NAMED, "; ")
                                        + ". Leave the priors out, so that they suit the data, as in the templates diary-ar,"
                                        + " diary-ar-error, diary-var and diary-factor. Or rescale the data with --subtract and --divide.")
                        .about(columns));
    }

    private List<String> conflictsOf(Model model, Dataset data, int indicator) {
        int variable = model.indicators()[indicator];
        String name = model.variables().get(variable).name();
        Responses responses = new Responses(data, indicator);
        SummaryStatistics all = new SummaryStatistics();
        responses.byPerson().flatMapToDouble(Arrays::stream).forEach(all::addValue);
        double mean = all.getMean();
        double[] personMeans = responses
                .byPerson()
                .filter(values -> values.length > 0)
                .mapToDouble(StatUtils::mean)
                .toArray();
        double standardError = Math.sqrt(StatUtils.variance(personMeans) / personMeans.length);
        double margin = Math.max(all.getStandardDeviation() / 2, 3 * standardError);
        double sd = responses.typicalSd();
        double predictionSd = sd * Math.sqrt(1 - Math.pow(Math.max(0, responses.autocorrelation()), 2));
        // The log of an SD with d degrees of freedom has a standard error of about 1 / √(2d).
        double sdMargin = SD_FACTOR * Math.exp(3 / Math.sqrt(2.0 * (all.getN() - personMeans.length)));
        // Censoring narrows the responses, so their SD sets no upper limit on that of the latent response.
        double largestSd = model.responses().get(indicator).isLimited() ? Double.POSITIVE_INFINITY : sd * sdMargin;

        List<Optional<String>> conflicts = new ArrayList<>();
        conflicts.add(outside(
                name + " has a mean of ", mean, mean - margin, mean + margin, prediction -> prediction.mean(variable)));
        conflicts.add(outside(
                name + " has a typical SD within people of ",
                sd,
                predictionSd / sdMargin,
                largestSd,
                prediction -> prediction.sd(variable)));
        for (Slope slope : Slope.inEquationOf(model, data, indicator)) {
            conflicts.add(outside(
                    "the effect of " + slope.predictor() + " on " + name + " is about ",
                    slope.estimate(),
                    slope.estimate() - slope.margin(),
                    slope.estimate() + slope.margin(),
                    prediction -> prediction.value(slope.formula())));
        }
        return conflicts.stream().flatMap(Optional::stream).toList();
    }

    /** Describes a value in the data if nothing from {@code lowest} to {@code highest} is expected. */
    private Optional<String> outside(
            String subject, double value, double lowest, double highest, ToDoubleFunction<PriorPrediction> statistic) {
        double[] expected = sorted(fromPriors, statistic);
        double[] implied = sorted(fromTruth, statistic);
        double low = Quantiles.ofSorted(expected, TAIL);
        double high = Quantiles.ofSorted(expected, 1 - TAIL);
        boolean suitsTruth = highest >= Quantiles.ofSorted(implied, 0) && lowest <= Quantiles.ofSorted(implied, 1);
        return (highest < low || lowest > high) && !suitsTruth
                ? Optional.of(subject + Numbers.rounded(value) + " where the priors expect " + Numbers.rounded(low)
                        + " to " + Numbers.rounded(high))
                : Optional.empty();
    }

    /** The statistic's values, or none if it depends on a parameter that has no value. */
    private static double[] sorted(List<PriorPrediction> predictions, ToDoubleFunction<PriorPrediction> statistic) {
        double[] values = predictions.stream()
                .mapToDouble(statistic)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return values.length > predictions.size() / 2 ? values : new double[0];
    }
}
