package org.dsembench.harness.study.store.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PersonDraws;
import org.dsembench.harness.study.store.hdf5.Hdf5Writer.Group;
import org.dsembench.harness.study.store.hdf5.Hdf5Writer.Variable;

/** The groups of a fit's file that hold its {@link PersonDraws}. */
final class PersonGroups {
    private static final String PERSON = "person";
    private static final String TIME = "time";

    /** An attribute that lists a group's scalars, one a line. */
    private static final String SCALARS = "scalars";

    private PersonGroups() {}

    static List<Group> of(PersonDraws people) {
        KeptDraws population = people.population();
        long[] persons = coordinates(people.ids());
        Map<String, long[]> byDraw = InferenceData.axes(population);
        byDraw.put(PERSON, persons);
        Map<String, long[]> byTime = new LinkedHashMap<>(Map.of(PERSON, persons));
        people.responses()
                .values()
                .forEach(values -> byTime.put(
                        TIME, LongStream.rangeClosed(1, values[0].length).toArray()));
        return Stream.of(
                        listed("people", byDraw, people.effects()),
                        ArrayGroup.of(
                                "population",
                                Map.of("thinning", (long) population.thinning()),
                                InferenceData.axes(population),
                                population.posterior()),
                        ArrayGroup.of("log_likelihood", Map.of(), byDraw, Map.of("y", people.logLikelihoods())),
                        listed("observed_data", byTime, people.responses()),
                        new Group(
                                "constant_data",
                                Map.of(),
                                Map.of(PERSON, persons),
                                List.of(new Variable(
                                        "id", List.of(PERSON), people.ids().toArray(String[]::new), Map.of()))))
                .filter(group ->
                        people.logLikelihoods().length > 0 || !group.name().equals("log_likelihood"))
                .filter(group -> !people.responses().isEmpty() || !group.name().equals("observed_data"))
                .toList();
    }

    /** @param variables the names of the population parameters */
    static Optional<PersonDraws> read(HdfFile file, List<String> variables) {
        if (!(file.getChild("population") instanceof io.jhdf.api.Group population)) {
            return Optional.empty();
        }
        return Optional.of(new PersonDraws(
                List.of((String[]) file.getDatasetByPath("constant_data/id").getData()),
                new KeptDraws(
                        InferenceData.thinning(population),
                        ArrayGroup.read(population, Set.of(), variables),
                        Map.of(),
                        Optional.empty()),
                readListed((io.jhdf.api.Group) file.getChild("people"), Set.of(PERSON)),
                file.getChild("log_likelihood") instanceof io.jhdf.api.Group group
                        ? Objects.requireNonNull(
                                ArrayGroup.read(group, Set.of(), List.of("y")).get("y"))
                        : new double[0][],
                file.getChild("observed_data") instanceof io.jhdf.api.Group group
                        ? readListed(group, Set.of(PERSON, TIME))
                        : Map.of()));
    }

    /** The ids themselves if all are whole numbers, and otherwise 1, 2, … */
    private static long[] coordinates(List<String> ids) {
        return ids.stream().allMatch(id -> id.matches("0|-?[1-9]\\d{0,17}"))
                ? ids.stream().mapToLong(Long::parseLong).toArray()
                : LongStream.rangeClosed(1, ids.size()).toArray();
    }

    private static Group listed(String name, Map<String, long[]> axes, Map<String, double[][]> scalars) {
        return ArrayGroup.of(
                name,
                scalars.isEmpty() ? Map.of() : Map.of(SCALARS, String.join("\n", scalars.keySet())),
                axes,
                scalars);
    }

    private static Map<String, double[][]> readListed(io.jhdf.api.Group group, Set<String> axes) {
        Attribute names = group.getAttribute(SCALARS);
        return names == null
                ? Map.of()
                : ArrayGroup.read(
                        group, axes, names.getData().toString().lines().toList());
    }
}
