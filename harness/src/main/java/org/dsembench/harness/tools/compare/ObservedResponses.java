package org.dsembench.harness.tools.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.FitData;

/**
 * What a fit predicts: in each column of responses, every person's observed values, in their order and in the units of the
 * file. Two fits can be compared if these are equal. The grid of occasions, the covariates, any rescaling, and the names and
 * order of the columns belong to the model, and may differ.
 */
final class ObservedResponses {
    /** Undoing a rescaling leaves a relative error below this. */
    private static final double ROUNDING = 1e-12;

    private final String fit;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> people;

    /** @param values the observed values by id, for the people who have any */
    private record Column(FitData.Source source, Map<String, double[]> values) {
        double[] of(String id) {
            return values.getOrDefault(id, new double[0]);
        }
    }

    ObservedResponses(ComparableFit stored) {
        fit = stored.folder().toString();
        FitData data = stored.data();
        List<double[][]> responses = List.copyOf(data.responses().values());
        for (int u : stored.likelihood().predicted()) {
            FitData.Source source = data.sources().get(u);
            Map<String, double[]> values = new LinkedHashMap<>();
            for (int person = 0; person < data.ids().size(); person++) {
                double[] observed = Arrays.stream(responses.get(u)[person])
                        .filter(value -> !Double.isNaN(value))
                        .map(value -> value * source.divisor() + source.subtracted())
                        .toArray();
                if (observed.length > 0) {
                    values.put(data.ids().get(person), observed);
                }
            }
            columns.add(new Column(source, values));
        }
        people = data.ids().stream().filter(this::hasResponses).toList();
    }

    /** The ids of the people with a response. A fit also has those of whom only a modelled covariate was observed. */
    List<String> people() {
        return people;
    }

    /** Throws an {@link InputException} that names the first difference, if there is one. */
    void requireSameAs(ObservedResponses other) {
        difference(other).ifPresent(difference -> {
            throw new InputException(Escape.line("%s and %s are fits to different data, so they cannot be compared. %s"
                    .formatted(fit, other.fit, difference)));
        });
    }

    private Optional<String> difference(ObservedResponses other) {
        List<Column> unmatched = new ArrayList<>();
        List<Column> othersUnmatched = new ArrayList<>(other.columns);
        for (Column column : columns) {
            othersUnmatched.stream()
                    .filter(candidate -> differingPeople(column, candidate).isEmpty())
                    .findFirst()
                    .ifPresentOrElse(othersUnmatched::remove, () -> unmatched.add(column));
        }
        if (unmatched.isEmpty() && othersUnmatched.isEmpty()) {
            return Optional.empty();
        }
        Optional<String> differentPeople = peopleNotIn(other).or(() -> other.peopleNotIn(this));
        for (Column column : columns.size() == other.columns.size() ? unmatched : List.<Column>of()) {
            for (Column namesake : othersUnmatched) {
                if (namesake.source.column().equals(column.source.column())) {
                    return differentPeople.or(() -> Optional.of(differentValues(column, other, namesake)));
                }
            }
        }
        return Optional.of(
                ("%s predicts %s, but %s predicts %s. Give both the same responses. A column that should only"
                                + " help to predict the others belongs under 'covariates'.")
                        .formatted(fit, columnNames(), other.fit, other.columnNames()));
    }

    private Optional<String> peopleNotIn(ObservedResponses other) {
        List<String> ids = people.stream().filter(id -> !other.hasResponses(id)).toList();
        if (people.stream().noneMatch(other::hasResponses)) {
            return Optional.of("They have no id in common. Give both the same column as --id.");
        }
        return ids.isEmpty()
                ? Optional.empty()
                : Optional.of("Only %s has responses of %s: %s. Fit the same people in both, with --where."
                        .formatted(fit, DataNotes.count(ids.size(), "person"), DataNotes.names(ids)));
    }

    private String differentValues(Column column, ObservedResponses other, Column namesake) {
        List<String> ids = differingPeople(column, namesake);
        double[] values = column.of(ids.get(0));
        double[] others = namesake.of(ids.get(0));
        String example = values.length != others.length
                ? "has %s in %s and %s in %s"
                        .formatted(DataNotes.count(values.length, "response"), fit, others.length, other.fit)
                : firstDifference(column, namesake, ids.get(0))
                        .map(k -> "has %s as response number %s in %s, and %s in %s"
                                .formatted(
                                        DataNotes.number(values[k]),
                                        k + 1,
                                        fit,
                                        DataNotes.number(others[k]),
                                        other.fit))
                        .orElseThrow();
        return ("Column %s differs for %s: id %s %s. Fit both to the same file, with the same --where, --missing and"
                        + " --repeats.")
                .formatted(
                        CellText.quote(column.source.column()),
                        DataNotes.count(ids.size(), "person"),
                        CellText.quote(ids.get(0)),
                        example);
    }

    private static List<String> differingPeople(Column first, Column second) {
        return Stream.concat(first.values.keySet().stream(), second.values.keySet().stream())
                .distinct()
                .filter(id -> first.of(id).length != second.of(id).length
                        || firstDifference(first, second, id).isPresent())
                .toList();
    }

    /** The index of the first of a person's equally many values that differs between two columns. */
    private static Optional<Integer> firstDifference(Column first, Column second, String id) {
        double[] values = first.of(id);
        double[] others = second.of(id);
        double shifts = Math.abs(first.source.subtracted()) + Math.abs(second.source.subtracted());
        return IntStream.range(0, values.length)
                .filter(k -> Math.abs(values[k] - others[k]) > ROUNDING * (Math.abs(values[k]) + shifts))
                .boxed()
                .findFirst();
    }

    private boolean hasResponses(String id) {
        return columns.stream().anyMatch(column -> column.values.containsKey(id));
    }

    private String columnNames() {
        return DataNotes.names(
                columns.stream().map(column -> column.source.column()).toList());
    }
}
