package org.dsembench.harness.study.store.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PersonDraws;
import org.dsembench.harness.study.store.hdf5.Hdf5Writer.Group;
import org.dsembench.harness.study.store.hdf5.Hdf5Writer.Variable;
import org.dsembench.samplers.predictive.IntegratedLikelihood;

/** The groups of a fit's file that hold its {@link PersonDraws} and its {@link FitData}. */
final class PersonGroups {
    private static final String PERSON = "person";
    private static final String TIME = "time";
    private static final String RESPONSE = "response";
    private static final String CONSTANTS = "constant_data";
    private static final String RESPONSES = "observed_data";
    private static final String COVARIATES = "covariates";
    private static final String PERSON_COVARIATES = "person_covariates";
    private static final String LIKELIHOOD = "log_likelihood";

    /** An attribute that lists a group's scalars, one a line. */
    private static final String SCALARS = "scalars";

    /** An attribute of the integrated likelihood. A group without it is conditional on the effects, and is not read. */
    private static final String VARIANCE = "integration_variance";

    private PersonGroups() {}

    static List<Group> of(PersonDraws people) {
        KeptDraws population = people.population();
        return List.of(
                listed("people", byDraw(population, people.ids()), people.effects()),
                ArrayGroup.of(
                        "population",
                        Map.of("thinning", (long) population.thinning()),
                        InferenceData.axes(population),
                        population.posterior()));
    }

    /** @param posterior the draws at which any likelihood was computed */
    static List<Group> of(FitData data, KeptDraws posterior) {
        List<Group> groups = new ArrayList<>();
        data.likelihood()
                .ifPresent(likelihood -> groups.add(ArrayGroup.of(
                        LIKELIHOOD,
                        Map.of(VARIANCE, likelihood.variance()),
                        byDraw(posterior, data.ids()),
                        Map.of("y", likelihood.logValues()))));
        Map<String, long[]> byPerson = Map.of(PERSON, coordinates(data.ids()));
        Map<String, long[]> axes = new LinkedHashMap<>(byPerson);
        List<Variable> constants = new ArrayList<>();
        constants.add(constant("id", PERSON, data.ids().toArray(String[]::new)));
        if (!data.responses().isEmpty()) {
            int occasions = data.responses().values().iterator().next()[0].length;
            axes.put(TIME, LongStream.rangeClosed(1, occasions).toArray());
            groups.add(listed(RESPONSES, axes, data.responses()));
            Map<String, double[][]> varying = new LinkedHashMap<>();
            Map<String, double[][]> constant = new LinkedHashMap<>();
            data.covariates().forEach((name, values) -> (values[0].length > 1 ? varying : constant).put(name, values));
            if (!varying.isEmpty()) {
                groups.add(listed(COVARIATES, axes, varying));
            }
            if (!constant.isEmpty()) {
                groups.add(listed(PERSON_COVARIATES, byPerson, constant));
            }
            axes.put(RESPONSE, LongStream.rangeClosed(1, data.sources().size()).toArray());
            constants.addAll(layout(data, occasions));
        }
        groups.add(new Group(CONSTANTS, Map.of(), axes, constants));
        return groups;
    }

    private static List<Variable> layout(FitData data, int occasions) {
        List<FitData.Source> sources = data.sources();
        return List.of(
                constant(
                        "follows_break",
                        TIME,
                        IntStream.range(0, occasions)
                                .mapToLong(t -> data.breaks().get(t) ? 1 : 0)
                                .toArray()),
                constant(
                        "column",
                        RESPONSE,
                        sources.stream().map(FitData.Source::column).toArray(String[]::new)),
                constant(
                        "subtracted",
                        RESPONSE,
                        sources.stream().mapToDouble(FitData.Source::subtracted).toArray()),
                constant(
                        "divisor",
                        RESPONSE,
                        sources.stream().mapToDouble(FitData.Source::divisor).toArray()));
    }

    /** @param variables the names of the population parameters */
    static Optional<PersonDraws> readDraws(HdfFile file, List<String> variables) {
        if (!(file.getChild("population") instanceof io.jhdf.api.Group population)) {
            return Optional.empty();
        }
        return Optional.of(new PersonDraws(
                List.of((String[]) readConstant(file, "id")),
                new KeptDraws(
                        InferenceData.thinning(population), ArrayGroup.read(population, Set.of(), variables), Map.of()),
                readListed(file, "people", Set.of(PERSON))));
    }

    static Optional<FitData> readData(HdfFile file) {
        if (!(file.getChild(CONSTANTS) instanceof io.jhdf.api.Group constants)) {
            return Optional.empty();
        }
        List<FitData.Source> sources = new ArrayList<>();
        BitSet breaks = new BitSet();
        if (constants.getChild(RESPONSE) != null) {
            String[] columns = (String[]) readConstant(file, "column");
            double[] subtracted = (double[]) readConstant(file, "subtracted");
            double[] divisors = (double[]) readConstant(file, "divisor");
            for (int u = 0; u < columns.length; u++) {
                sources.add(new FitData.Source(columns[u], subtracted[u], divisors[u]));
            }
            long[] followsBreak = (long[]) readConstant(file, "follows_break");
            IntStream.range(0, followsBreak.length).forEach(t -> breaks.set(t, followsBreak[t] == 1));
        }
        Map<String, double[][]> covariates = new LinkedHashMap<>(readListed(file, COVARIATES, Set.of(PERSON, TIME)));
        covariates.putAll(readListed(file, PERSON_COVARIATES, Set.of(PERSON)));
        return Optional.of(new FitData(
                List.of((String[]) readConstant(file, "id")),
                readListed(file, RESPONSES, Set.of(PERSON, TIME)),
                sources,
                covariates,
                breaks,
                readLikelihood(file)));
    }

    private static Optional<IntegratedLikelihood> readLikelihood(HdfFile file) {
        if (!(file.getChild(LIKELIHOOD) instanceof io.jhdf.api.Group group) || group.getAttribute(VARIANCE) == null) {
            return Optional.empty();
        }
        return Optional.of(new IntegratedLikelihood(
                Objects.requireNonNull(
                        ArrayGroup.read(group, Set.of(), List.of("y")).get("y")),
                ((Number) group.getAttribute(VARIANCE).getData()).doubleValue()));
    }

    private static Map<String, long[]> byDraw(KeptDraws draws, List<String> ids) {
        Map<String, long[]> axes = InferenceData.axes(draws);
        axes.put(PERSON, coordinates(ids));
        return axes;
    }

    /** The ids themselves if all are whole numbers, and otherwise 1, 2, … */
    private static long[] coordinates(List<String> ids) {
        return ids.stream().allMatch(id -> id.matches("0|-?[1-9]\\d{0,17}"))
                ? ids.stream().mapToLong(Long::parseLong).toArray()
                : LongStream.rangeClosed(1, ids.size()).toArray();
    }

    private static Variable constant(String name, String dimension, Object values) {
        return new Variable(name, List.of(dimension), values, Map.of());
    }

    private static Object readConstant(HdfFile file, String name) {
        return file.getDatasetByPath(CONSTANTS + "/" + name).getData();
    }

    private static Group listed(String name, Map<String, long[]> axes, Map<String, double[][]> scalars) {
        return ArrayGroup.of(
                name,
                scalars.isEmpty() ? Map.of() : Map.of(SCALARS, String.join("\n", scalars.keySet())),
                axes,
                scalars);
    }

    private static Map<String, double[][]> readListed(HdfFile file, String name, Set<String> axes) {
        if (!(file.getChild(name) instanceof io.jhdf.api.Group group)) {
            return Map.of();
        }
        Attribute names = group.getAttribute(SCALARS);
        return names == null
                ? Map.of()
                : ArrayGroup.read(
                        group, axes, names.getData().toString().lines().toList());
    }
}
