package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** Completes a dataset with the covariates that a model computes, such as {@code sin(t)} and {@code lag(x)}. */
public final class ComputedCovariates {
    private ComputedCovariates() {}

    /** The data, whose first covariates are the model's given ones, with the model's computed ones after those. */
    public static Dataset addTo(Dataset data, Model model) {
        int given = model.givenCovariates().size();
        Dataset givenData = data.select(
                IntStream.range(0, data.indicators()).toArray(),
                IntStream.range(0, given).toArray());
        return givenData.withCovariates(model.covariates().stream()
                .skip(given)
                .map(covariate -> column(covariate, givenData))
                .toArray(double[][][]::new));
    }

    private static double[][] column(Covariate covariate, Dataset data) {
        Covariate.Formula formula = Objects.requireNonNull(covariate.formula());
        int occasions = data.occasions();
        return byPerson(
                covariate.level(),
                data.participants(),
                occasions,
                cell -> formula.value(data, cell / occasions, cell % occasions));
    }

    /**
     * A covariate's series for each participant, from its value at each index {@code person * occasions + occasion}.
     * Repeated values at the end of a series are left out, as {@link Dataset#byPerson} allows.
     */
    public static double[][] byPerson(Level level, int people, int occasions, IntToDoubleFunction byCell) {
        double[][] series = new double[people][];
        for (int person = 0; person < people; person++) {
            if (level == Level.TIME && person > 0) {
                series[person] = series[0];
                continue;
            }
            double[] values = IntStream.range(
                            person * occasions, person * occasions + (level == Level.PERSON ? 1 : occasions))
                    .mapToDouble(byCell)
                    .toArray();
            int length = values.length;
            while (length > 1 && Double.compare(values[length - 1], values[length - 2]) == 0) {
                length--;
            }
            series[person] = Arrays.copyOf(values, length);
        }
        return series;
    }
}
