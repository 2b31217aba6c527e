package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.List;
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
        Dataset known = data.select(
                IntStream.range(0, data.indicators()).toArray(),
                IntStream.range(0, given).toArray());
        for (Covariate covariate :
                model.covariates().subList(given, model.covariates().size())) {
            known = known.withCovariates(new double[][][] {column(covariate, known)});
        }
        // This derives the equations after a break, so that a model that is too large for them is refused here.
        List<Model> unused = model.startAndRestart(known);
        return known;
    }

    private static double[][] column(Covariate covariate, Dataset data) {
        Covariate.Values values = Objects.requireNonNull(covariate.formula()).on(data);
        int occasions = data.occasions();
        return byPerson(
                covariate.level(),
                data.participants(),
                occasions,
                cell -> values.at(cell / occasions, cell % occasions));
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
