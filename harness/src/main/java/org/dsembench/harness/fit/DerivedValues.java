package org.dsembench.harness.fit;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.data.LabelledData;
import org.dsembench.harness.descriptor.Scenario;
import org.dsembench.harness.table.Csv;
import org.dsembench.harness.table.SummaryTable;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Quantity;

/** Summaries of functions of the draws. Each draw is transformed first, so means are those of the transformed values. */
record DerivedValues(Scenario scenario, LabelledData input, List<Chain> chains) {

    /** Whether the sampler gave whole points. An external program may report the population parameters only. */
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

    /** Each person's parameters, from the kept points. */
    void writePeople(Path file) {
        write(file, "id", Level.PERSON, scenario.perPerson(), input.ids()::get);
    }

    /** The effects of each timepoint, from the kept points. */
    void writeTimepoints(Path file) {
        List<Effect> effects = scenario.model().timeEffects();
        List<Quantity> quantities = IntStream.range(0, effects.size())
                .mapToObj(e -> new Quantity(effects.get(e).name(), new Expression.EffectValue(Level.TIME, e)))
                .toList();
        write(file, "time", Level.TIME, quantities, occasion -> input.times().label(0, occasion));
    }

    private void write(
            Path file, String unitColumn, Level level, List<Quantity> quantities, IntFunction<String> label) {
        if (quantities.isEmpty()) {
            return;
        }
        Summariser summariser =
                new Summariser(chains.size(), chains.get(0).points().size());
        List<String> header = Stream.concat(Stream.of(unitColumn, "variable"), SummaryTable.STATISTICS.stream())
                .toList();
        Csv.write(file, header, csv -> {
            for (int unit = 0; unit < input.data().units(level); unit++) {
                for (Quantity quantity : quantities) {
                    double[][] draws = level == Level.PERSON ? draws(quantity, unit, 0) : draws(quantity, 0, unit);
                    csv.add(label.apply(unit), quantity.name(), SummaryTable.cells(summariser.summarise(draws)));
                }
            }
        });
    }

    private double[][] draws(Quantity quantity, int person, int occasion) {
        return chains.stream()
                .map(chain -> chain.points().stream()
                        .mapToDouble(point -> new Evaluator(scenario.model(), input.data(), point)
                                .value(quantity.value(), person, occasion))
                        .toArray())
                .toArray(double[][]::new);
    }
}
