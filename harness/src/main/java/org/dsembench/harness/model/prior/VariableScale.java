package org.dsembench.harness.model.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * The units of a within-level variable. An indicator has those of its responses, and a latent variable those of its
 * marker.
 *
 * @param totalSd the SD of all responses, which is positive
 * @param withinSd the pooled SD around the participants' means, which is positive
 */
record VariableScale(double mean, double totalSd, double withinSd) {
    /** The assumed SD of a latent variable or latent response, as a multiple of its fixed residual SD. */
    private static final double SD_PER_RESIDUAL_SD = 1.5;

    static final VariableScale STANDARD = new VariableScale(0, SD_PER_RESIDUAL_SD, SD_PER_RESIDUAL_SD);

    /** A variable whose scale is known, and the coefficient of a latent variable in its equation. */
    private record Marker(VariableScale scale, Equation.Term term) {
        boolean isFixed() {
            return term.coefficient() instanceof Expression.Constant;
        }
    }

    /** The scale of each of the model's variables. */
    static List<VariableScale> all(Model model, Dataset data) {
        @Nullable VariableScale[] scales = new VariableScale[model.variables().size()];
        int[] indicators = model.indicators();
        for (int u = 0; u < indicators.length; u++) {
            Variable variable = model.variables().get(indicators[u]);
            scales[indicators[u]] = variable.response() instanceof Response.Ordinal ordinal
                    ? ofLatentResponse(variable, ordinal)
                    : ofResponses(data, u);
        }
        // Each pass reaches the latent variables that are one step further from the data.
        for (int pass = indicators.length; pass < scales.length; pass++) {
            for (int v = 0; v < scales.length; v++) {
                if (scales[v] == null) {
                    scales[v] = ofLatentVariable(model, v, scales).orElse(null);
                }
            }
        }
        return Arrays.stream(scales)
                .map(scale -> Objects.requireNonNullElse(scale, STANDARD))
                .toList();
    }

    private static VariableScale ofResponses(Dataset data, int indicator) {
        SummaryStatistics all = new SummaryStatistics();
        double squaresWithin = 0;
        long degreesWithin = 0;
        for (int person = 0; person < data.participants(); person++) {
            SummaryStatistics series = new SummaryStatistics();
            for (int t = 0; t < data.length(person); t++) {
                double response = data.response(person, t, indicator);
                if (!Double.isNaN(response)) {
                    series.addValue(response);
                    all.addValue(response);
                }
            }
            if (series.getN() > 1) {
                squaresWithin += series.getSecondMoment();
                degreesWithin += series.getN() - 1;
            }
        }
        double totalSd = all.getStandardDeviation() > 0 ? all.getStandardDeviation() : 1;
        return new VariableScale(
                all.getN() > 0 ? all.getMean() : 0,
                totalSd,
                squaresWithin > 0 ? Math.sqrt(squaresWithin / degreesWithin) : totalSd);
    }

    /** Categories have no units. Fixed thresholds give them, or else the fixed residual SD does. */
    private static VariableScale ofLatentResponse(Variable variable, Response.Ordinal response) {
        List<Expression> thresholds = response.thresholds();
        double sd = ofFixedSd(variable).orElse(STANDARD).totalSd();
        if (thresholds.get(0) instanceof Expression.Constant first
                && thresholds.get(thresholds.size() - 1) instanceof Expression.Constant last) {
            sd = thresholds.size() > 1 ? (last.value() - first.value()) / 2 : sd;
            return new VariableScale((first.value() + last.value()) / 2, sd, sd);
        }
        return new VariableScale(0, sd, sd);
    }

    /** A fixed loading gives a latent variable its units. Without one, its own fixed SD does. */
    private static Optional<VariableScale> ofLatentVariable(Model model, int latent, @Nullable VariableScale[] scales) {
        List<Marker> markers = new ArrayList<>();
        for (int v = 0; v < scales.length; v++) {
            VariableScale scale = scales[v];
            for (Equation.Term term : model.variables().get(v).equation().terms()) {
                if (scale != null
                        && term.variable() == latent
                        && !term.coefficient().is(0)) {
                    markers.add(new Marker(scale, term));
                }
            }
        }
        return markers.stream()
                .min(Comparator.comparing((Marker marker) -> !marker.isFixed())
                        .thenComparing(marker -> marker.term().lag()))
                .map(marker -> marker.term().coefficient() instanceof Expression.Constant loading
                        ? marker.scale().over(loading.value())
                        : ofFixedSd(model.variables().get(latent)).orElse(marker.scale()));
    }

    static Optional<VariableScale> ofFixedSd(Variable variable) {
        return variable.equation().sd() instanceof Expression.Constant sd && sd.value() > 0
                ? Optional.of(STANDARD.over(1 / sd.value()))
                : Optional.empty();
    }

    private VariableScale over(double divisor) {
        return new VariableScale(mean / divisor, totalSd / Math.abs(divisor), withinSd / Math.abs(divisor));
    }
}
