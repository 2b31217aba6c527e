package org.dsembench.samplers.compile.layout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;

/**
 * A dataset's responses as kernels use them. Each is centred on its participant's own mean, so that sums of squares lose
 * no digits. Ordinal, binary and censored responses are not centred.
 */
public final class CentredResponses {
    /** Two indicators are nearly collinear if one leaves less than this share of the other's variance unexplained. */
    private static final double UNEXPLAINED_SHARE = 1e-3;

    private final Dataset data;
    private final Map<List<Integer>, Boolean> collinear = new HashMap<>();
    private final List<Response> kinds;
    private final double[][] centres;

    /** @throws IllegalArgumentException if a response has a value that its variable cannot take */
    CentredResponses(Model model, Dataset data) {
        this.data = data;
        kinds = model.responses();
        centres = new double[data.indicators()][data.participants()];
        for (int u = 0; u < data.indicators(); u++) {
            int indicator = u;
            if (kinds.get(u).isLimited()) {
                requireAllowed(u, model.variables().get(model.indicators()[u]).name());
            } else {
                Arrays.setAll(centres[u], person -> mean(person, indicator));
            }
        }
    }

    public boolean isObserved(int person, int occasion, int indicator) {
        return !Double.isNaN(data.response(person, occasion, indicator));
    }

    /** Whether the response is observed as a number, and not only as an interval of its latent response. */
    public boolean isExact(int person, int occasion, int indicator) {
        return isObserved(person, occasion, indicator) && !isBounded(person, occasion, indicator);
    }

    /** Whether the response gives only an interval for its latent response. */
    public boolean isBounded(int person, int occasion, int indicator) {
        return intervalOf(person, occasion, indicator) != Response.NO_INTERVAL;
    }

    /** The response minus the participant's mean, or zero if the response is missing or only an interval. */
    public double centred(int person, int occasion, int indicator) {
        return isExact(person, occasion, indicator)
                ? data.response(person, occasion, indicator) - centres[indicator][person]
                : 0;
    }

    /** The value that is subtracted from a participant's responses. */
    public double centre(int person, int indicator) {
        return centres[indicator][person];
    }

    /** Whether one indicator is nearly a linear function of another within participants. */
    public boolean areNearlyCollinear(int first, int second) {
        return collinear.computeIfAbsent(List.of(first, second), unused -> {
            double total = 0;
            double unexplained = 0;
            for (int person = 0; person < data.participants(); person++) {
                SimpleRegression line = new SimpleRegression();
                for (int t = 0; t < data.length(person); t++) {
                    if (isExact(person, t, first) && isExact(person, t, second)) {
                        line.addData(centred(person, t, first), centred(person, t, second));
                    }
                }
                if (line.getN() > 2 && line.getXSumSquares() > 0) {
                    total += line.getTotalSumSquares();
                    unexplained += line.getSumSquaredErrors();
                }
            }
            return unexplained < UNEXPLAINED_SHARE * total;
        });
    }

    int intervalOf(int person, int occasion, int indicator) {
        return kinds.get(indicator).intervalOf(data.response(person, occasion, indicator));
    }

    private double mean(int person, int indicator) {
        return IntStream.range(0, data.length(person))
                .mapToDouble(t -> data.response(person, t, indicator))
                .filter(y -> !Double.isNaN(y))
                .average()
                .orElse(0);
    }

    private void requireAllowed(int indicator, String name) {
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                double value = data.response(person, t, indicator);
                if (!Double.isNaN(value) && !kinds.get(indicator).allows(value)) {
                    throw new IllegalArgumentException("%s cannot have the value %s".formatted(name, value));
                }
            }
        }
    }
}
