package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Warns when much of a parameter's variance comes from a few visits to a far tail. Ranks hide this from R-hat and ESS,
 * and the Monte Carlo error of the posterior SD is then usually underestimated. A tail that no chain entered cannot be
 * seen.
 */
final class RareTails {

    /**
     * The far tail begins this many SDs from the median, where the SD is estimated from the 5% or 95% quantile. A
     * normal variable gets this far once in 1.7 million draws.
     */
    private static final double TAIL_SDS = 5;

    /**
     * A far tail gets a warning if it makes the posterior SD uncertain by this fraction. One visit does so with a tenth of
     * the variance, and 25 equal visits with half of it.
     */
    private static final double WARNING_ERROR = 0.05;

    /** The 5% and 95% quantiles of a normal variable, in SDs. */
    private static final double NORMAL_Q95 = 1.645;

    private static final int FEW_UNITS = 12;
    private static final int NAMED = 3;

    private RareTails() {}

    /** @param causeKnown whether another warning names a cause, so that more draws are not the first thing to try */
    static List<Warning> warnings(
            Model model,
            Dataset data,
            Map<String, double[][]> draws,
            Map<String, Summary> summaries,
            boolean causeKnown) {
        Map<String, String> rarelyVisited = new LinkedHashMap<>();
        Set<String> parametersOfFewUnits = parametersOfFewUnits(model, data);
        List<String> heavyTailed = new ArrayList<>();
        draws.forEach((name, chains) -> {
            Summary summary = Objects.requireNonNull(summaries.get(name));
            describe(chains, summary).ifPresent(tail -> {
                if (parametersOfFewUnits.contains(name)) {
                    heavyTailed.add(name);
                } else {
                    rarelyVisited.put(name, name + tail);
                }
            });
        });
        List<Warning> warnings = new ArrayList<>();
        if (!rarelyVisited.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    Topic.RARE_TAIL,
                    "The chains rarely visited a far tail: "
                            + ShortList.of(List.copyOf(rarelyVisited.values()), NAMED, "; ")
                            + ". The posterior SD and that end of the interval are imprecise; the median is more reliable."
                            + (causeKnown ? "" : " Raise --draws to several times its value."),
                    rarelyVisited.keySet()));
        }
        if (!heavyTailed.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.NOTE,
                    Topic.RARE_TAIL,
                    "With so few people or timepoints, the posterior has heavy tails for "
                            + ShortList.of(heavyTailed, NAMED, ", ")
                            + ". Report the median and the interval, not the mean and the SD.",
                    Set.copyOf(heavyTailed)));
        }
        return warnings;
    }

    /**
     * The means and SDs of random effects over very few people or timepoints. Their posteriors have tails like
     * Student's t, so no number of draws settles their posterior SDs.
     */
    private static Set<String> parametersOfFewUnits(Model model, Dataset data) {
        return Stream.of(Level.PERSON, Level.TIME)
                .filter(level -> data.units(level) <= FEW_UNITS)
                .flatMap(level -> model.effects(level).stream())
                .flatMap(effect -> effect.location().plus(effect.scale()).leaves().stream())
                .filter(leaf -> leaf instanceof Expression.ParameterValue)
                .map(leaf -> model.reported()
                        .get(((Expression.ParameterValue) leaf).index())
                        .name())
                .collect(Collectors.toSet());
    }

    /**
     * Describes a parameter's far tail if it was visited too rarely. A visit begins at a far draw, and lasts until the
     * chain is back inside the central 90%.
     */
    private static Optional<String> describe(double[][] chains, Summary summary) {
        double low = summary.median() - TAIL_SDS / NORMAL_Q95 * (summary.median() - summary.q5());
        double high = summary.median() + TAIL_SDS / NORMAL_Q95 * (summary.q95() - summary.median());
        double total = summary.sd() * summary.sd() * chains.length * chains[0].length;
        List<Double> visits = new ArrayList<>();
        double farthest = summary.median();
        for (double[] chain : chains) {
            boolean visiting = false;
            for (double draw : chain) {
                visiting &= draw < summary.q5() || draw > summary.q95();
                if (draw < low || draw > high) {
                    double earlier = visiting ? visits.remove(visits.size() - 1) : 0;
                    visits.add(earlier + Math.pow(draw - summary.mean(), 2) / total);
                    farthest =
                            Math.abs(draw - summary.median()) > Math.abs(farthest - summary.median()) ? draw : farthest;
                    visiting = true;
                }
            }
        }
        double share = visits.stream().mapToDouble(visit -> visit).sum();
        // Visits are rare and independent, so the variance of their sum is about the sum of their squares. An SD has
        // half
        // the relative error of its variance.
        double error =
                Math.sqrt(visits.stream().mapToDouble(visit -> visit * visit).sum()) / 2;
        return error > WARNING_ERROR
                ? Optional.of(" has %s%% of its variance from %s, out to %s"
                        .formatted(
                                Numbers.fixed(100 * share, 0),
                                visits.size() + (visits.size() == 1 ? " visit" : " visits"),
                                Numbers.rounded(farthest)))
                : Optional.empty();
    }
}
