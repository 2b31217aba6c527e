package org.dsembench.harness.tools.fit.residuals;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** A covariate that the model takes as given, split into each person's mean and the deviations from it. */
final class KnownCovariate {
    final String name;
    final Level level;

    /** Whether it ever changes other than at a break, as a daily value on each beep's row does not. */
    final boolean changesWithinSeries;

    private final Model model;
    private final Dataset data;
    private final int index;
    private final double[] personMeans;
    private final double grandMean;

    /** @param answered each person's occasions with a response */
    KnownCovariate(Model model, Dataset data, int index, int[][] answered) {
        this.model = model;
        this.data = data;
        this.index = index;
        name = model.covariates().get(index).name();
        level = model.covariates().get(index).level();
        personMeans = IntStream.range(0, answered.length)
                .mapToDouble(person -> Arrays.stream(answered[person])
                        .mapToDouble(t -> data.covariate(person, t, index))
                        .average()
                        .orElse(Double.NaN))
                .toArray();
        grandMean =
                Arrays.stream(personMeans).filter(Double::isFinite).average().orElse(0);
        changesWithinSeries = IntStream.range(0, answered.length)
                .anyMatch(person -> IntStream.range(1, answered[person].length).anyMatch(k -> {
                    int now = answered[person][k];
                    int before = answered[person][k - 1];
                    return data.position(now) >= now - before
                            && data.covariate(person, now, index) != data.covariate(person, before, index);
                }));
    }

    /** The value minus the mean of all people. */
    double value(PersonErrors person, int occasion) {
        return data.covariate(person.person(), occasion, index) - grandMean;
    }

    /** The value minus the person's mean. */
    double deviation(PersonErrors person, int occasion) {
        return value(person, occasion) - personMean(person);
    }

    /** The person's mean minus the mean of all people. */
    double personMean(PersonErrors person) {
        return personMeans[person.person()] - grandMean;
    }

    /** The lags at which it is a predictor of a response, or of a latent variable that the response measures. */
    Set<Integer> lagsInMeanOf(Variable response) {
        Stream<Expression> ofLatent = response.equation().terms().stream()
                .map(term -> model.variables().get(term.variable()))
                .filter(parent -> !parent.observed())
                .map(parent -> parent.equation().intercept());
        return Stream.concat(Stream.of(response.between(), response.equation().intercept()), ofLatent)
                .flatMap(formula -> formula.leaves().stream())
                .flatMap(leaf -> leaf instanceof Expression.CovariateValue used ? lagsIn(used.index()) : Stream.empty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The lags at which one of the model's covariates, which may be computed from others, reads this one. */
    private Stream<Integer> lagsIn(int covariate) {
        Covariate.Formula formula = model.covariates().get(covariate).formula();
        if (formula == null) {
            return covariate == index ? Stream.of(0) : Stream.empty();
        }
        return formula.inputs().stream()
                .flatMap(input -> lagsIn(input.covariate()).map(lag -> lag + input.lag()));
    }
}
