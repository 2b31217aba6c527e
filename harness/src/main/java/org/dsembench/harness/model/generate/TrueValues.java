package org.dsembench.harness.model.generate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;

/** Writes what a simulated dataset came from, with the ids and times of its data file. */
public record TrueValues(Scenario scenario, Simulated simulated) {
    /** One row per participant: each parameter that varies, and then its transformations. */
    public void writePeople(Path file) {
        List<Quantity> quantities = scenario.perPerson();
        Evaluator values = values();
        Csv.write(file, header(List.of("id"), quantities.stream().map(Quantity::name)), csv -> {
            for (int i = 0; i < simulated.data().participants(); i++) {
                int person = i;
                csv.add(
                        person + 1,
                        quantities.stream()
                                .map(quantity -> values.value(quantity.value(), person, 0))
                                .toList());
            }
        });
    }

    /** One row per participant and occasion: the within-level variables, and then the deviations by timepoint. */
    public void writeStates(Path file) {
        Model model = scenario.model();
        List<Variable> variables = model.variables().stream()
                .filter(variable -> !variable.outcome())
                .toList();
        Stream<String> names = Stream.concat(
                variables.stream().map(Variable::name),
                model.timeEffects().stream().map(effect -> "time_" + effect.name()));
        Evaluator values = values();
        int occasions = simulated.data().occasions();
        Csv.write(file, header(List.of("id", "time"), names), csv -> {
            for (int cell = 0; cell < simulated.data().units(Level.WITHIN); cell++) {
                List<Double> row = new ArrayList<>();
                for (int v = 0; v < variables.size(); v++) {
                    row.add(simulated.truth().states()[v][cell]);
                }
                for (int e = 0; e < model.timeEffects().size(); e++) {
                    row.add(values.value(new Expression.EffectValue(Level.TIME, e), 0, cell % occasions));
                }
                csv.add(cell / occasions + 1, cell % occasions + 1, row);
            }
        });
    }

    private Evaluator values() {
        return new Evaluator(scenario.model(), simulated.data(), simulated.truth());
    }

    private static List<String> header(List<String> keys, Stream<String> names) {
        return Stream.concat(keys.stream(), names).toList();
    }
}
