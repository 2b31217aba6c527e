package org.dsembench.harness.dataset.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.OneWayAnova;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.lower.CovariateSection;
import org.dsembench.samplers.model.Variable;

/** Stops a fit where the file makes it doubtful that the descriptor treats a column as the user means it to. */
public record AmbiguousColumns(Scenario scenario, ModelRows rows) {
    /** The chance that a fit is stopped although all people have the same mean of a covariate that is white noise. */
    private static final double FALSE_ALARMS = 1e-4;

    /** Throws an {@link InputException} that names the choice, if there is one to make. */
    public void refuse() {
        refuseColumnsOfLatentVariables();
        for (CovariateSection.Declaration covariate : scenario.covariates().known()) {
            if (covariate.treatment() == CovariateSection.Treatment.KNOWN_BY_DEFAULT && meansDiffer(covariate.name())) {
                throw covariate
                        .place()
                        .error(("people differ in their means of %1$s in %2$s. Because %1$s has 'simulate', it would be"
                                        + " taken as it is, and its effect would mix differences between people with"
                                        + " changes within them. Add 'known: false' to centre it on each person's"
                                        + " latent mean, or 'known: true' to take it as it is")
                                .formatted(covariate.name(), rows.table().file()));
            }
        }
    }

    /** The part of {@link #refuse} that holds for simulated files too, in which a covariate is known by design. */
    public void refuseColumnsOfLatentVariables() {
        scenario.model().variables().stream()
                .filter(variable -> !variable.observed())
                .forEach(this::refuseUnreadColumn);
    }

    private void refuseUnreadColumn(Variable latent) {
        List<Integer> read = IntStream.range(0, rows.variables().size())
                .mapToObj(rows::column)
                .toList();
        for (int column : rows.table().columnsNamed(latent.name())) {
            if (!read.contains(column)) {
                throw new InputException(
                        ("%1$s takes %2$s as a latent variable, so the column %3$s of %4$s would not be"
                                        + " read. If that column measures it, add '%2$s = mu_%2$s' under 'between' and"
                                        + " 'mu_%2$s: {participants: true}' under 'parameters', and add %2$s to any list of"
                                        + " 'indicators'. If it is meant to be latent, give it another name in the descriptor.")
                                .formatted(
                                        scenario.experiment().file(),
                                        latent.name(),
                                        rows.header().name(column),
                                        rows.table().file()));
            }
        }
    }

    /** Tests the people's means of a covariate by a one-way analysis of variance. */
    private boolean meansDiffer(String covariate) {
        int variable = rows.variables().indexOf(covariate);
        Map<Integer, List<Double>> byPerson = rows.answered()
                .filter(row -> !Double.isNaN(rows.value(variable, row)))
                .boxed()
                .collect(Collectors.groupingBy(
                        rows.people()::of, Collectors.mapping(row -> rows.value(variable, row), Collectors.toList())));
        List<double[]> series = new ArrayList<>();
        byPerson.values().stream()
                .filter(values -> values.size() > 1)
                .forEach(values ->
                        series.add(values.stream().mapToDouble(value -> value).toArray()));
        boolean variesWithin = series.stream()
                .anyMatch(values -> IntStream.range(1, values.length).anyMatch(k -> values[k] != values[0]));
        return series.size() > 1 && variesWithin && new OneWayAnova().anovaPValue(series) < FALSE_ALARMS;
    }
}
