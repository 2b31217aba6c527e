package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * What a model's reported parameters are, for the reader of a fit.
 *
 * @param meanings a description in the user's column names of each parameter, random effect and transformed parameter,
 *     by its name
 * @param sds the parameters that are SDs between people or timepoints
 * @param matrices the correlations, one matrix for each level that has any
 * @param ofCovariates the parameters of the modelled covariates' own models, which are shown apart
 */
public record Legend(Map<String, String> meanings, Set<String> sds, List<Matrix> matrices, Set<String> ofCovariates) {
    /** A legend that describes no parameter. */
    public static final Legend NONE = new Legend(Map.of(), Set.of(), List.of(), Set.of());

    /**
     * The correlations of one level.
     *
     * @param level such as "between people"
     */
    public record Matrix(String level, List<String> members, List<Entry> entries) {}

    /** The parameter below a matrix's diagonal at two of its members. */
    public record Entry(String row, String column, String parameter) {}

    public static Legend of(Scenario scenario, FileOrigin origin) {
        Model model = scenario.model();
        Names names = new Names(model, origin);
        ParameterMeanings meanings = new ParameterMeanings(model, names);
        Set<String> reported = model.reported().stream().map(Quantity::name).collect(Collectors.toSet());
        Map<String, String> texts = new LinkedHashMap<>();
        reported.forEach(name -> texts.put(name, meanings.of(name)));
        Stream.concat(scenario.naturalScale().stream(), scenario.perPerson().stream())
                .forEach(quantity -> texts.put(
                        quantity.name(),
                        quantity.value() instanceof Expression.Leaf
                                ? meanings.of(quantity.name())
                                : meanings.of(quantity)));

        for (Variable variable : model.variables()) {
            if (variable.response() instanceof Response.Ordinal ordinal && ordinal.prior() != null) {
                model.reported().stream()
                        .filter(quantity -> ordinal.thresholds().contains(quantity.value()))
                        .forEach(quantity -> {
                            int k = ordinal.thresholds().indexOf(quantity.value());
                            texts.put(
                                    quantity.name(),
                                    "%s from %s to %s"
                                            .formatted(
                                                    origin.column(variable.name()),
                                                    Numbers.exact(
                                                            ordinal.categories().get(k)),
                                                    Numbers.exact(
                                                            ordinal.categories().get(k + 1))));
                        });
            }
        }
        Map<String, List<String>> effectsBySd = new LinkedHashMap<>();
        for (Effect effect : Stream.concat(model.personEffects().stream(), model.timeEffects().stream())
                .toList()) {
            effect.scale().leaves().stream()
                    .filter(leaf -> leaf instanceof Expression.ParameterValue)
                    .map(leaf -> model.parameters()
                            .get(((Expression.ParameterValue) leaf).index())
                            .name())
                    .filter(reported::contains)
                    .forEach(sd -> effectsBySd
                            .computeIfAbsent(sd, first -> new ArrayList<>())
                            .add(effect.name()));
        }
        effectsBySd.forEach((sd, effects) -> texts.put(
                sd,
                "SD of " + ShortList.of(effects, 2, ", ")
                        + (effects.size() > 1 || meanings.of(effects.get(0)).isEmpty()
                                ? ""
                                : " (" + meanings.of(effects.get(0)) + ")")));

        Map<String, String> variables = new LinkedHashMap<>();
        Map<String, String> personLevel = byFlatName(model.personEffects());
        for (Variable variable : model.variables()) {
            (variable.outcome() ? personLevel : variables).put(variable.name(), origin.column(variable.name()));
        }
        List<Matrix> matrices = Stream.of(
                        matrix("between people", "cor_", personLevel, reported),
                        matrix("between timepoints", "cor_time_", byFlatName(model.timeEffects()), reported),
                        matrix("of residuals", "cor_", variables, reported),
                        matrix("of initial values", "cor_initial_", variables, reported))
                .filter(matrix -> !matrix.entries.isEmpty())
                .toList();
        matrices.forEach(matrix ->
                matrix.entries.forEach(entry -> texts.put(entry.parameter, entry.column + " with " + entry.row)));
        return new Legend(
                texts,
                effectsBySd.keySet(),
                matrices,
                scenario.modelledCovariates().parameters());
    }

    /** The description of a parameter, or an empty text if it has none. */
    public String meaning(String name) {
        return meanings.getOrDefault(name, "");
    }

    public boolean isCorrelation(String parameter) {
        return matrices.stream()
                .flatMap(matrix -> matrix.entries.stream())
                .anyMatch(entry -> entry.parameter.equals(parameter));
    }

    /** @param labelsByName the label of each possible member, by the form that its name has in a correlation's name */
    private static Matrix matrix(String level, String prefix, Map<String, String> labelsByName, Set<String> reported) {
        List<String> all = List.copyOf(labelsByName.keySet());
        List<String> labels = List.copyOf(labelsByName.values());
        List<Entry> entries = new ArrayList<>();
        for (int row = 1; row < all.size(); row++) {
            for (int column = 0; column < row; column++) {
                for (String name : List.of(
                        prefix + all.get(column) + "_" + all.get(row), prefix + all.get(row) + "_" + all.get(column))) {
                    if (reported.contains(name)) {
                        entries.add(new Entry(labels.get(row), labels.get(column), name));
                    }
                }
            }
        }
        return new Matrix(
                level,
                labels.stream()
                        .filter(label -> entries.stream()
                                .anyMatch(entry -> entry.row.equals(label) || entry.column.equals(label)))
                        .toList(),
                entries);
    }

    /** In a correlation's name, phi[1,2] is written phi1_2. */
    private static Map<String, String> byFlatName(List<Effect> effects) {
        Map<String, String> names = new LinkedHashMap<>();
        effects.forEach(
                effect -> names.put(effect.name().replaceAll("[\\[\\]]", "").replace(',', '_'), effect.name()));
        return names;
    }
}
