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
    /** In SDs. A normal variable gets this far once in 10¹¹ draws. */
    private static final double FAR = 7;

    /** The share of the variance within people from which far values matter. */
    private static final double WEIGHTY = 0.1;

    /** The share from which they put the estimates in doubt. */
    private static final double DECISIVE = 0.25;

    /** Nine in ten normal values lie within so many SDs of the median. */
    private static final double NORMAL_Q90 = 1.645;

    private static final int FEWEST_RESPONSES = 20;
    private static final int NAMED = 3;

    private record Far(int person, int occasion, double distance, double sds) {}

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
        if (untied.length < FEWEST_RESPONSES) {
            return Optional.empty();
        }
        double pooledSd = Responses.quantile(untied, 0.9) / NORMAL_Q90;

        List<Far> far = new ArrayList<>();
        for (int person = 0; person < data.participants(); person++) {
            // The median distance, which is two thirds of a normal SD, bears any number of outliers in a short series.
            double sd = Math.max(pooledSd, 1.5 * Responses.quantile(distances[person], 0.5));
            for (int t = 0; t < data.length(person); t++) {
                double distance = Math.abs(data.response(person, t, indicator) - medians[person]);
                if (distance > FAR * sd) {
                    far.add(new Far(person, t, distance, distance / sd));
                }
            }
        }
        double share =
                far.stream().mapToDouble(one -> one.distance * one.distance).sum() / StatUtils.sumSq(all);
        if (share < WEIGHTY) {
            return Optional.empty();
        }
        far.sort(Comparator.comparingDouble(one -> -one.sds));
        List<String> named = far.stream()
                .map(one -> "%s (id %s, %s SDs out)"
                        .formatted(
                                input.origin().cell(one.person, one.occasion, indicator),
                                CellText.quote(input.ids().get(one.person)),
                                Numbers.fixed(one.sds, 0)))
                .toList();
        return Optional.of(new Warning(
                share < DECISIVE ? Warning.Severity.NOTE : Warning.Severity.DOUBT,
                "outliers",
                ("Column %s has %s far outside the rest, with %s%% of the variance within people: %s. The model is normal, so outliers"
                                + " distort its variances and dynamics, and can split the chains. Correct or blank them, declare a code with --missing, or transform the item.")
                        .formatted(
                                CellText.quote(input.origin().column(indicator)),
                                Numbers.fixed(far.size(), 0) + (far.size() == 1 ? " value" : " values"),
                                Numbers.fixed(100 * share, 0),
                                ShortList.of(named, NAMED, ", ")),
                Set.of()));
    }
}
