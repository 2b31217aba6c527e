package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.diagnostics.Quantiles;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Priors;
import org.dsembench.samplers.model.Response;

/** Warns of parameters whose priors conflict with the data, and pull their estimates. */
final class PriorConflict {
    private static final int PRIOR_DRAWS = 2000;

    /** An estimate conflicts with its prior if less than this share of the prior lies beyond it. */
    private static final double TAIL = 0.002;

    /**
     * A prior moves a mean by about the posterior variance times the slope of its log density. A shift of this many
     * posterior SDs is worth a warning.
     */
    private static final double NOTABLE_SHIFT = 0.5;

    /** A posterior that is pressed against a bound has its mean about one SD from it. */
    private static final double SDS_FROM_BOUND = 1.3;

    private static final int NAMED = 5;

    /** Up to this shape, a gamma prior keeps an SD from zero no more than two observations would. */
    private static final double DIFFUSE_SHAPE = 3;

    private PriorConflict() {}

    static boolean isDiffuseGamma(Prior prior) {
        return prior instanceof Prior.Gamma gamma && gamma.shape() <= DIFFUSE_SHAPE;
    }

    static List<Warning> warnings(Model model, Map<String, Summary> summaries) {
        Map<String, String> conflicts = new LinkedHashMap<>();
        for (Parameter parameter : asStated(model)) {
            Summary summary = summaries.get(parameter.name());
            if (summary != null && !(summary.rhat() >= Health.UNRELIABLE_RHAT)) {
                conflict(parameter.prior(), summary)
                        .ifPresent(conflict -> conflicts.put(
                                parameter.name(),
                                parameter.name() + " is "
                                        + SummaryTable.estimate(summary, summary.mean())
                                                .shown() + conflict));
            }
        }
        return conflicts.isEmpty()
                ? List.of()
                : List.of(new Warning(
                        Warning.Severity.DOUBT,
                        Topic.PRIOR,
                        "The priors conflict with the data and pull these estimates: "
                                + ShortList.of(List.copyOf(conflicts.values()), NAMED, "; ")
                                + ". Widen those priors, or leave them out so that they suit the data.",
                        conflicts.keySet()));
    }

    /**
     * The parameters as the descriptor states them: each threshold with its prior, in place of the increment that is
     * sampled.
     */
    private static List<Parameter> asStated(Model model) {
        List<Parameter> stated = new ArrayList<>(model.parameters());
        for (Response response : model.responses()) {
            if (response instanceof Response.Ordinal ordinal && ordinal.prior() != null) {
                for (int k : ordinal.parameters()) {
                    stated.set(k, new Parameter(model.reported().get(k).name(), ordinal.prior()));
                }
            }
        }
        return stated;
    }

    private static Optional<String> conflict(Prior prior, Summary summary) {
        // Zero is a natural bound, at which an SD or a loading may well lie.
        OptionalDouble bound = DoubleStream.of(prior.lower(), prior.upper())
                .filter(end -> end != 0
                        && Math.abs(summary.mean() - end) < SDS_FROM_BOUND * summary.sd()
                        && summary.sd() < Math.abs(end) / 20)
                .findFirst();
        if (bound.isPresent()) {
            return Optional.of(", against its prior's bound of " + Numbers.exact(bound.getAsDouble()));
        }
        if (!(summary.sd() * Math.abs(prior.slope(summary.mean())) > NOTABLE_SHIFT)) {
            return Optional.empty();
        }
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        double[] expected;
        try {
            expected = DoubleStream.generate(() -> Priors.draw(prior, random))
                    .limit(PRIOR_DRAWS)
                    .sorted()
                    .toArray();
        } catch (IllegalArgumentException cannotDraw) {
            return Optional.empty();
        }
        double low = Quantiles.ofSorted(expected, TAIL);
        double high = Quantiles.ofSorted(expected, 1 - TAIL);
        return (summary.mean() < low && !isDiffuseGamma(prior)) || summary.mean() > high
                ? Optional.of(" where its prior expects " + Numbers.rounded(low) + " to " + Numbers.rounded(high))
                : Optional.empty();
    }
}
