package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * Matches a fitted model's indicators, outcomes and given covariates by name with the columns of another model's data. A
 * covariate that varies within people may be known in one model and an indicator in the other.
 */
record ColumnChoice(Model source, Model fitted) {
    /** A column that the fitted model needs and the data lack. */
    Optional<String> missing() {
        return Stream.concat(
                        indicators(fitted).stream()
                                .filter(variable -> indicator(variable.name(), variable.outcome()) < 0
                                        && (variable.outcome()
                                                || !source.covariates()
                                                        .contains(new Covariate(variable.name(), Level.WITHIN))))
                                .map(variable -> (variable.outcome() ? "outcome " : "indicator ") + variable.name()),
                        fitted.givenCovariates().stream()
                                .filter(covariate -> covariate(covariate.name()) < 0
                                        && (covariate.level() != Level.WITHIN
                                                || indicator(covariate.name(), false) < 0))
                                .map(covariate -> "covariate " + covariate.name()))
                .findFirst();
    }

    /** An indicator that can be generated with a value which the fitted model does not allow. */
    Optional<String> incompatibleResponse() {
        return fitted.variables().stream()
                .filter(variable -> source.variables().stream()
                        .filter(other -> other.name().equals(variable.name()))
                        .anyMatch(other -> !allowsAll(variable.response(), other.response())))
                .map(Variable::name)
                .findFirst();
    }

    private static boolean allowsAll(Response fitted, Response generating) {
        if (generating instanceof Response.Ordinal ordinal) {
            return ordinal.categories().stream().allMatch(fitted::allows);
        }
        return DoubleStream.of(-Double.MAX_VALUE, Double.MAX_VALUE)
                        .allMatch(end -> fitted.allows(generating.seen(end, threshold -> 0)))
                && !(fitted instanceof Response.Ordinal);
    }

    /** The fitted model's responses and given covariates. */
    Dataset from(Dataset data) {
        int[] indicators = indicators(fitted).stream()
                .mapToInt(variable -> indicator(variable.name(), variable.outcome()))
                .toArray();
        int[] covariates = fitted.givenCovariates().stream()
                .mapToInt(covariate -> covariate(covariate.name()))
                .toArray();
        if (IntStream.concat(Arrays.stream(indicators), Arrays.stream(covariates))
                .allMatch(column -> column >= 0)) {
            return data.select(indicators, covariates);
        }
        return data.select(new int[] {0}, new int[0])
                .withResponses(indicators(fitted).stream()
                        .map(variable -> column(data, variable.name()))
                        .toArray(double[][][]::new))
                .withCovariates(fitted.givenCovariates().stream()
                        .map(covariate -> complete(column(data, covariate.name()), covariate.name()))
                        .toArray(double[][][]::new));
    }

    /** Each person's series of an indicator or a covariate, up to their last response. */
    private double[][] column(Dataset data, String name) {
        int covariate = covariate(name);
        int indicator = Math.max(indicator(name, false), indicator(name, true));
        return IntStream.range(0, data.participants())
                .mapToObj(person -> IntStream.range(0, data.length(person))
                        .mapToDouble(t -> covariate >= 0
                                ? data.covariate(person, t, covariate)
                                : data.response(person, t, indicator))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The series as those of a known covariate, which has no gaps and at least one value for each person. */
    private static double[][] complete(double[][] series, String name) {
        if (Arrays.stream(series).flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
            throw new InputException(
                    "a fitted model takes the covariate " + name + " as known, but the data have missing"
                            + " values of it. Give it 'known: false' in that model, or use complete data.");
        }
        return Arrays.stream(series)
                .map(values -> values.length == 0 ? new double[1] : values)
                .toArray(double[][]::new);
    }

    /** The index among the source's responses of an outcome or of another indicator, or -1. */
    private int indicator(String name, boolean outcome) {
        return indicators(source).stream()
                .map(variable -> variable.outcome() == outcome ? variable.name() : "")
                .toList()
                .indexOf(name);
    }

    private int covariate(String name) {
        return source.givenCovariates().stream().map(Covariate::name).toList().indexOf(name);
    }

    private static List<Variable> indicators(Model model) {
        return model.variables().stream().filter(Variable::observed).toList();
    }
}
