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
 * Warns when much of a parameter's variance comes from a few visits to a far tail. Ranks hide this from R-hat and ESS, and
 * the SD's own Monte Carlo error is then too small more often than not. A tail that no chain entered cannot be seen.
 */
final class RareTails {
    private static final String TOPIC = "rare tail";

    /** In SDs of the bulk on that side. A normal variable gets this far once in 1.7 million draws. */
    private static final double FAR = 5;

    /** The share of the variance from which the far draws matter. */
    private static final double WEIGHTY = 0.1;

    /** With so many visits of equal weight, the tail's mass is known to about a fifth. */
    private static final double ENOUGH_VISITS = 25;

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
        Map<String, String> found = new LinkedHashMap<>();
        Set<String> ofFewUnits = ofFewUnits(model, data);
        List<String> heavy = new ArrayList<>();
        draws.forEach((name, chains) -> {
            Summary summary = Objects.requireNonNull(summaries.get(name));
            describe(chains, summary).ifPresent(tail -> {
                if (ofFewUnits.contains(name)) {
                    heavy.add(name);
                } else {
                    found.put(name, name + tail);
                }
            });
        });
        List<Warning> warnings = new ArrayList<>();
        if (!found.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    TOPIC,
                    "The chains rarely visited a far tail: " + ShortList.of(List.copyOf(found.values()), NAMED, "; ")
                            + ". The SD and that end of the interval are uncertain; the median is safer."
                            + (causeKnown ? "" : " Raise --draws several times over."),
                    found.keySet()));
        }
        if (!heavy.isEmpty()) {
            warnings.add(Warning.note(
                    TOPIC,
                    "With so few people or timepoints, the tails are heavy for " + ShortList.of(heavy, NAMED, ", ")
                            + ". Report the median and the interval, not the mean and the SD."));
        }
        return warnings;
    }

    /** The means and SDs of a handful of units, which have tails like Student's t. No number of draws settles their SDs. */
    private static Set<String> ofFewUnits(Model model, Dataset data) {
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

    /** A visit begins at a far draw, and lasts until the chain is back inside the central 90%. */
    private static Optional<String> describe(double[][] chains, Summary summary) {
        double low = summary.median() - FAR / NORMAL_Q95 * (summary.median() - summary.q5());
        double high = summary.median() + FAR / NORMAL_Q95 * (summary.q95() - summary.median());
        double total = summary.sd() * summary.sd() * chains.length * chains[0].length;
        List<Double> visits = new ArrayList<>();
        double farthest = summary.median();
        for (double[] chain : chains) {
            boolean away = false;
            for (double draw : chain) {
                away &= draw < summary.q5() || draw > summary.q95();
                if (draw < low || draw > high) {
                    double earlier = away ? visits.remove(visits.size() - 1) : 0;
                    visits.add(earlier + Math.pow(draw - summary.mean(), 2) / total);
                    farthest =
                            Math.abs(draw - summary.median()) > Math.abs(farthest - summary.median()) ? draw : farthest;
                    away = true;
                }
            }
        }
        double share = visits.stream().mapToDouble(visit -> visit).sum();
        double effective = share
                * share
                / visits.stream().mapToDouble(visit -> visit * visit).sum();

        return share > WEIGHTY && effective < ENOUGH_VISITS
                ? Optional.of(" has %s%% of its variance from %s, out to %s"
                        .formatted(
                                Numbers.fixed(100 * share, 0),
                                visits.size() + (visits.size() == 1 ? " visit" : " visits"),
                                Numbers.rounded(farthest)))
                : Optional.empty();
    }
}
