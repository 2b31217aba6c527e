package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * Matches a fitted model's indicators, outcomes and given covariates by name with the columns that the generating model
 * simulates.
 */
record ColumnChoice(
        List<String> generatedResponses,
        List<String> responses,
        List<String> generatedCovariates,
        List<String> covariates) {
    static ColumnChoice of(Model generating, Model fitted) {
        return new ColumnChoice(responses(generating), responses(fitted), covariates(generating), covariates(fitted));
    }

    /** A column that the fitted model needs and the data lack. */
    Optional<String> missing() {
        return Stream.concat(
                        responses.stream().filter(name -> !generatedResponses.contains(name)),
                        covariates.stream()
                                .filter(name -> !generatedCovariates.contains(name))
                                .map(name -> "covariate " + name))
                .findFirst();
    }

    /** An indicator that can be generated with a value which the fitted model does not allow. */
    static Optional<String> incompatibleResponse(Model generating, Model fitted) {
        return fitted.variables().stream()
                .filter(variable -> generating.variables().stream()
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

    Dataset from(Dataset data) {
        return responses.equals(generatedResponses) && covariates.equals(generatedCovariates)
                ? data
                : data.select(
                        responses.stream().mapToInt(generatedResponses::indexOf).toArray(),
                        covariates.stream()
                                .mapToInt(generatedCovariates::indexOf)
                                .toArray());
    }

    private static List<String> responses(Model model) {
        return Arrays.stream(model.indicators())
                .mapToObj(model.variables()::get)
                .map(variable -> (variable.outcome() ? "outcome " : "indicator ") + variable.name())
                .toList();
    }

    private static List<String> covariates(Model model) {
        return model.givenCovariates().stream().map(Covariate::name).toList();
    }
}
