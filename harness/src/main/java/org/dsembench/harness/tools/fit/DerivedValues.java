package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.lower.Quantities;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.harness.tools.fit.estimates.Standardiser;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.draws.DrawEvaluator;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Quantity;

/** Summaries of functions of the draws. Each draw is transformed first, so means are those of the transformed values. */
record DerivedValues(Scenario scenario, LabelledData input, Legend legend, List<Chain> chains) {

    /**
     * Whether the sampler's draws include the random effects. An external program may report the population parameters
     * only.
     */
    boolean hasPoints() {
        return chains.stream().noneMatch(chain -> chain.points().isEmpty());
    }

    /** The transformed population parameters, from all draws. */
    Map<String, Summary> naturalScale() {
        Summariser summariser = new Summariser(chains.size(), chains.get(0).size());
        Map<String, Summary> summaries = new LinkedHashMap<>();
        for (Quantity quantity : scenario.naturalScale()) {
            double[][] draws = chains.stream()
                    .map(chain -> IntStream.range(0, chain.size())
                            .mapToDouble(draw -> quantity.value()
                                    .evaluate(leaf -> chain.draws(((Expression.ParameterValue) leaf).index())[draw]))
                            .toArray())
                    .toArray(double[][]::new);
            summaries.put(quantity.name(), summariser.summarise(draws));
        }
        return summaries;
    }

    /** The standardised paths, if the draws include the random effects. */
    Standardised standardised() {
        return hasPoints()
                ? Standardiser.of(
                        scenario.model(),
                        input,
                        chains.stream().map(Chain::points).toList())
                : Standardised.NONE;
    }

    /**
     * Writes each person's parameters, from the kept points. Returns their summaries, with a transformed parameter such
     * as tanh(phi) in place of phi, and only at the centre of any centred covariate.
     */
    Map<String, List<Summary>> writePeople(Path file) {
        List<Quantity> all = scenario.perPerson();
        Map<String, List<Summary>> people = write(file, "id", Level.PERSON, all, input.ids()::get);
        for (Quantity quantity : all) {
            if (all.stream()
                    .anyMatch(other -> other.value() instanceof Expression.Call
                            && other.value().leaves().equals(Set.of(quantity.value())))) {
                people.remove(quantity.name());
            }
        }
        people.keySet()
                .removeAll(Quantities.centredNames(scenario.model(), true).keySet());
        return people;
    }

    /** Writes the random effects of each timepoint, from the kept points. */
    void writeTimepoints(Path file) {
        List<Effect> effects = scenario.model().timeEffects();
        List<Quantity> quantities = IntStream.range(0, effects.size())
                .mapToObj(e -> new Quantity(effects.get(e).name(), new Expression.EffectValue(Level.TIME, e)))
                .toList();
        write(file, "time", Level.TIME, quantities, occasion -> input.times().label(0, occasion));
    }

    private Map<String, List<Summary>> write(
            Path file, String unitColumn, Level level, List<Quantity> quantities, IntFunction<String> label) {
        Map<String, List<Summary>> written = new LinkedHashMap<>();
        if (quantities.isEmpty()) {
            return written;
        }
        int length = chains.get(0).points().size();
        Summariser summariser = new Summariser(chains.size(), length);
        List<DrawEvaluator> evaluators = chains.stream()
                .map(chain -> new DrawEvaluator(scenario.model(), input.data(), chain.points()))
                .toList();
        List<String> header = Stream.concat(Stream.of(unitColumn), SummaryTable.WITH_MEANING.stream())
                .toList();
        Csv.write(file, header, csv -> {
            for (int unit = 0; unit < input.data().units(level); unit++) {
                for (Quantity quantity : quantities) {
                    double[][] draws = new double[chains.size()][];
                    for (int chain = 0; chain < draws.length; chain++) {
                        draws[chain] = evaluators
                                .get(chain)
                                .value(quantity.value(), level, unit)
                                .toArray(length);
                    }
                    Summary summary = summariser.summarise(draws);
                    csv.add(
                            label.apply(unit),
                            quantity.name(),
                            SummaryTable.cells(summary),
                            legend.meaning(level, quantity.name()));
                    written.computeIfAbsent(quantity.name(), first -> new ArrayList<>())
                            .add(summary);
                }
            }
        });
        return written;
    }
}
