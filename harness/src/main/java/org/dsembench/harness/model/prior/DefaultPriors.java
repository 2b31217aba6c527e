package org.dsembench.harness.model.prior;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;

/**
 * The priors that a descriptor leaves out. Until there are data, each is a standard normal distribution that is
 * restricted to the parameter's possible values. A dataset then gives it a mean and an SD, and changes nothing else.
 *
 * @param parameters the indices of the parameters whose priors depend on the data
 * @param partialCorrelations the indices of the parameters of correlation blocks
 */
public record DefaultPriors(Model model, Set<Integer> parameters, Set<Integer> partialCorrelations) {
    /** The number of participants, and of occasions, in the arbitrary data on which a model is tried. */
    private static final int TRIAL_SIZE = 3;

    /** What stands for a left-out prior until there are data. */
    public static Prior placeholder(double lower, double upper) {
        return new Prior.Normal(0, 1, lower, upper);
    }

    /** The prior of an ordinal indicator's thresholds. Its latent response has no units from the data. */
    public static Prior ofThresholds(Variable indicator) {
        double width = ParameterRanges.MEAN_WIDTH
                * VariableScale.ofFixedSd(indicator)
                        .orElse(VariableScale.STANDARD)
                        .totalSd();
        return new Prior.Normal(0, width, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** The model with priors that suit these data. */
    public Model on(Dataset data) {
        if (parameters.isEmpty()) {
            return model;
        }
        List<Parameter> all = new ArrayList<>(model.parameters());
        ranges(data).forEach((k, range) -> {
            Prior support = all.get(k).prior();
            boolean hasOneSign = support.lower() == 0 || support.upper() == 0;
            Prior prior =
                    new Prior.Normal(hasOneSign ? 0 : range.centre(), range.width(), support.lower(), support.upper());
            all.set(k, new Parameter(all.get(k).name(), prior));
        });
        return model.withParameters(all);
    }

    /** The parameters whose use does not show their units, whatever the data. They need stated priors. */
    public List<Integer> withoutUnits() {
        if (parameters.isEmpty()) {
            return List.of();
        }
        Random arbitrary = new Random(1);
        Dataset trial = new Dataset(
                TRIAL_SIZE,
                TRIAL_SIZE,
                arbitraryColumns(model.indicators().length, arbitrary),
                arbitraryColumns(model.covariates().size(), arbitrary),
                new BitSet());
        Set<Integer> found = ranges(trial).keySet();
        return parameters.stream().filter(k -> !found.contains(k)).sorted().toList();
    }

    private Map<Integer, Range> ranges(Dataset data) {
        return ParameterRanges.of(model, data, parameters, partialCorrelations);
    }

    private static double[][] arbitraryColumns(int count, Random random) {
        return Stream.generate(() -> random.doubles(TRIAL_SIZE * TRIAL_SIZE).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }
}
