package org.dsembench.harness.study.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PersonDraws;

/**
 * A stored run's draws in the layout of R's {@code posterior}: {@code .chain}, {@code .iteration} and the variables.
 *
 * @param people the ids of the people whose effects follow the population parameters, as {@code person_phi[ID,1,2]}
 */
public record DrawsTable(KeptDraws population, List<String> people, Map<String, double[][]> effects) {
    /** The population parameters alone. */
    public DrawsTable(KeptDraws population) {
        this(population, List.of(), Map.of());
    }

    public DrawsTable(PersonDraws draws) {
        this(draws.population(), draws.ids(), draws.effects());
    }

    public int variables() {
        return population.posterior().size() + people.size() * effects.size();
    }

    /** Chains and iterations count from 1, without gaps. */
    public void write(Path file) {
        List<String> header = new ArrayList<>(List.of(".chain", ".iteration"));
        header.addAll(population.posterior().keySet());
        effects.keySet().forEach(effect -> people.forEach(id -> header.add(column(effect, id))));
        Csv.write(file, header, csv -> {
            for (int chain = 0; chain < population.chains(); chain++) {
                for (int draw = 0; draw < population.length(); draw++) {
                    csv.add(chain + 1, draw + 1, row(chain, draw));
                }
            }
        });
    }

    private List<Double> row(int chain, int draw) {
        return DoubleStream.concat(
                        population.posterior().values().stream().mapToDouble(values -> values[chain][draw]),
                        effects.values().stream()
                                .flatMapToDouble(values ->
                                        Arrays.stream(values[chain], draw * people.size(), (draw + 1) * people.size())))
                .boxed()
                .toList();
    }

    private static String column(String effect, String id) {
        int bracket = effect.indexOf('[');
        return "person_"
                + (bracket < 0
                        ? effect + "[" + id + "]"
                        : effect.substring(0, bracket + 1) + id + "," + effect.substring(bracket + 1));
    }
}
