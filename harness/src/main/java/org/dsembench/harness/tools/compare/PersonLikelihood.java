package org.dsembench.harness.tools.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.ComputedCovariates;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.predictive.IntegratedLikelihood;
import org.dsembench.samplers.predictive.IntegratedLikelihood.Unbiased;

/**
 * The likelihood by which fits are compared: the density of each person's responses, in the units of the data file, given
 * their covariates, and with their effects integrated out. It is a density of the same things whichever covariates a model
 * uses, since for a modelled covariate x it is p(y, x) / p(x).
 */
record PersonLikelihood(Scenario scenario, FitData data) {
    /** Why the likelihood cannot be computed, as the end of a sentence about the fit, or empty if it can. */
    Optional<String> refusal() {
        Model model = scenario.model();
        if (!model.timeEffects().isEmpty()) {
            return Optional.of("has effects of timepoints, which everyone shares, so its people are not independent."
                    + " Compare the models without those effects, or with a trend in their place");
        } else if (model.hasLimitedResponses()) {
            return Optional.of("has ordinal, binary or censored responses, whose likelihood has no closed form");
        } else if (data.ids().size() < 2) {
            return Optional.of("is a fit to one series, so there is nobody to leave out");
        } else if (data.responses().isEmpty()
                || data.covariates().size() < model.givenCovariates().size()) {
            return Optional.of("does not hold its %s, because they take more than %s places on the grid of occasions."
                            .formatted(
                                    data.responses().isEmpty() ? "responses" : "covariates",
                                    Numbers.fixed(FitData.MAX_VALUES, 0))
                    + " Fit fewer people with --where, or use a longer --step");
        }
        return Posterior.marginalRefusal(model).map(reason -> "needs the Kalman filter, but " + reason);
    }

    /** The indicators that are predicted, which are all but the modelled covariates. */
    int[] predicted() {
        List<String> names = List.copyOf(data.responses().keySet());
        return IntStream.range(0, names.size())
                .filter(u -> !scenario.modelledCovariates().names().contains(names.get(u)))
                .toArray();
    }

    /** The dataset that was fitted. */
    Dataset dataset() {
        double[][][] responses = data.responses().values().toArray(double[][][]::new);
        double[][][] covariates = scenario.model().givenCovariates().stream()
                .map(covariate -> Objects.requireNonNull(data.covariates().get(covariate.name())))
                .toArray(double[][][]::new);
        return ComputedCovariates.addTo(
                Dataset.byPerson(responses[0][0].length, responses, covariates, data.breaks()), scenario.model());
    }

    /** Computes the likelihood at every draw. The same draws always give the same result. */
    IntegratedLikelihood at(KeptDraws draws) {
        double[][][] parameters = sampledParameters(draws);
        long seed = Arrays.deepHashCode(parameters);
        Dataset dataset = dataset();
        IntegratedLikelihood joint =
                IntegratedLikelihood.of(Problem.of(scenario.model(), dataset), parameters, Unbiased.RECIPROCAL, seed);
        double[][] values = joint.logValues();
        double[] logJacobians = logJacobians(dataset);
        for (double[] chain : values) {
            Arrays.setAll(chain, i -> chain[i] + logJacobians[i % logJacobians.length]);
        }
        if (scenario.modelledCovariates().names().isEmpty()) {
            return joint;
        }
        IntegratedLikelihood covariates = IntegratedLikelihood.of(
                Problem.of(scenario.model(), covariatesAlone(dataset)), parameters, Unbiased.LIKELIHOOD, seed + 1);
        for (int chain = 0; chain < values.length; chain++) {
            for (int i = 0; i < values[chain].length; i++) {
                values[chain][i] -= covariates.logValues()[chain][i];
            }
        }
        return new IntegratedLikelihood(values, joint.variance() + covariates.variance());
    }

    private double[][][] sampledParameters(KeptDraws draws) {
        List<double[][]> reported = scenario.model().reported().stream()
                .map(quantity -> Objects.requireNonNull(draws.posterior().get(quantity.name())))
                .toList();
        return IntStream.range(0, draws.chains())
                .mapToObj(chain -> IntStream.range(0, draws.length())
                        .mapToObj(draw -> scenario.sampledValues(reported.stream()
                                .mapToDouble(values -> values[chain][draw])
                                .toArray()))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** For each person, what takes a log density from the rescaled responses to the units of the file. */
    private double[] logJacobians(Dataset dataset) {
        double[] sums = new double[dataset.participants()];
        for (int u : predicted()) {
            double logDivisor = Math.log(Math.abs(data.sources().get(u).divisor()));
            for (int person = 0; person < sums.length; person++) {
                for (int t = 0; t < dataset.length(person); t++) {
                    sums[person] -= Double.isNaN(dataset.response(person, t, u)) ? 0 : logDivisor;
                }
            }
        }
        return sums;
    }

    /** The dataset in which only the modelled covariates are observed. */
    private Dataset covariatesAlone(Dataset dataset) {
        int series = scenario.model().seriesIndicators().length;
        // An outcome enters formulas through computed covariates, which must say that it is missing. The other computed
        // covariates belong to the model, and have to be those of the observed series.
        Dataset withoutOutcomes = ComputedCovariates.addTo(without(dataset, u -> u >= series), scenario.model());
        return without(withoutOutcomes, u -> Arrays.binarySearch(predicted(), u) >= 0);
    }

    private static Dataset without(Dataset dataset, IntPredicate indicators) {
        double[][][] responses = dataset.copyOfResponses();
        Arrays.setAll(responses, u -> indicators.test(u) ? new double[dataset.participants()][0] : responses[u]);
        return dataset.withResponses(responses);
    }
}
