package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** Names responses so far from their person's others that they would decide the variances of a normal model. */
final class Outliers {
    /**
     * The distance from a person's median, in SDs, beyond which a value is an outlier. A normal variable gets this far
     * once in 10¹¹ draws.
     */
    private static final double OUTLIER_SDS = 7;

    /** Outliers get a note if they make up this share of the variance within people. */
    private static final double NOTE_SHARE = 0.1;

    /** Outliers get a warning if they make up this share of the variance within people. */
    private static final double WARNING_SHARE = 0.25;

    /** Nine in ten normal values lie within this many SDs of the median. */
    private static final double NORMAL_Q90 = 1.645;

    private static final int MINIMUM_RESPONSES = 20;
    private static final int NAMED = 3;

    private record Outlier(int person, int occasion, double distance, double sds) {}

    private Outliers() {}

    static List<Warning> warnings(Model model, LabelledData input) {
        return IntStream.range(0, input.data().indicators())
                .filter(indicator -> !Responses.areCategories(model, indicator))
                .boxed()
                .flatMap(indicator -> warning(input, indicator).stream())
                .toList();
    }

    private static Optional<Warning> warning(LabelledData input, int indicator) {
        Dataset data = input.data();
        Responses responses = new Responses(data, indicator);
        double[] medians = responses
                .byPerson()
                .mapToDouble(values -> Responses.quantile(values, 0.5))
                .toArray();
        double[][] distances = IntStream.range(0, data.participants())
                .mapToObj(person -> Arrays.stream(responses.of(person))
                        .map(value -> Math.abs(value - medians[person]))
                        .toArray())
                .toArray(double[][]::new);
        double[] all = Arrays.stream(distances).flatMapToDouble(Arrays::stream).toArray();
        // Ties with the median are left out, or an item that is mostly at its floor would seem to have no spread.
        double[] untied = Arrays.stream(all).filter(distance -> distance > 0).toArray();
        if (untied.length < MINIMUM_RESPONSES) {
            return Optional.empty();
        }
        double pooledSd = Responses.quantile(untied, 0.9) / NORMAL_Q90;

        List<Outlier> outliers = new ArrayList<>();
        for (int person = 0; person < data.participants(); person++) {
            // The median distance is two thirds of a normal SD, and is robust to outliers even in a short series.
            double sd = Math.max(pooledSd, 1.5 * Responses.quantile(distances[person], 0.5));
            for (int t = 0; t < data.length(person); t++) {
                double distance = Math.abs(data.response(person, t, indicator) - medians[person]);
                if (distance > OUTLIER_SDS * sd) {
                    outliers.add(new Outlier(person, t, distance, distance / sd));
                }
            }
        }
        double share = outliers.stream()
                        .mapToDouble(outlier -> outlier.distance * outlier.distance)
                        .sum()
                / StatUtils.sumSq(all);
        if (share < NOTE_SHARE) {
            return Optional.empty();
        }
        outliers.sort(Comparator.comparingDouble(outlier -> -outlier.sds));
        List<String> named = outliers.stream()
                .map(outlier -> "%s (id %s, %s SDs out)"
                        .formatted(
                                input.origin().cell(outlier.person, outlier.occasion, indicator),
                                CellText.quote(input.ids().get(outlier.person)),
                                Numbers.fixed(outlier.sds, 0)))
                .toList();
        return Optional.of(new Warning(
                        share < WARNING_SHARE ? Warning.Severity.NOTE : Warning.Severity.DOUBT,
                        Topic.OUTLIERS,
                        ("Column %s has %s far outside the rest, making up %s%% of the variance within people:"
                                        + " %s. The model assumes normal residuals, so outliers"
                                        + " distort its variances and lagged effects, and can keep the chains from converging."
                                        + " Correct or delete these values, declare a missing-value code with --missing,"
                                        + " or transform the item.")
                                .formatted(
                                        CellText.quote(input.origin().column(indicator)),
                                        Numbers.fixed(outliers.size(), 0)
                                                + (outliers.size() == 1 ? " value" : " values"),
                                        Numbers.fixed(100 * share, 0),
                                        ShortList.of(named, NAMED, ", ")),
                        Set.of())
                .about(List.of(input.origin().column(indicator))));
    }
}
