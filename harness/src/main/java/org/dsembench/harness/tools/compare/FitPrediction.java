package org.dsembench.harness.tools.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.predictive.IntegratedLikelihood;
import org.dsembench.samplers.predictive.LeaveOneOut;

/**
 * How well one fit predicts each person from all the others, and how far that figure can be trusted.
 *
 * @param fit the fit's folder
 * @param scores the leave-one-out results, in the order of {@code people}
 * @param integrationVariance the Monte Carlo variance of one person's log-likelihood at one draw
 */
record FitPrediction(
        String fit,
        String sampler,
        Health health,
        List<String> people,
        LeaveOneOut scores,
        double integrationVariance) {
    /** A fit's figure is unreliable if more than this share of the people have a high Pareto k. */
    private static final double MAX_SHARE_OF_HIGH_K = 0.1;

    /** Above this variance, a few points dominate each integral, and it is no longer free of bias. */
    private static final double MAX_INTEGRATION_VARIANCE = 0.1;

    /** Scores the given people, who are among the fit's own. */
    static FitPrediction of(ComparableFit stored, List<String> people) {
        IntegratedLikelihood likelihood = stored.integratedLikelihood();
        Map<String, Integer> indices = new HashMap<>();
        stored.data().ids().forEach(id -> indices.put(id, indices.size()));
        LeaveOneOut all = LeaveOneOut.of(likelihood, indices.size());
        int[] chosen = people.stream()
                .mapToInt(id -> Objects.requireNonNull(indices.get(id)))
                .toArray();
        return new FitPrediction(
                stored.folder().toString(),
                stored.run().key().sampler(),
                stored.run().health(),
                people,
                new LeaveOneOut(
                        Arrays.stream(chosen)
                                .mapToDouble(person -> all.logDensities()[person])
                                .toArray(),
                        Arrays.stream(chosen)
                                .mapToDouble(person -> all.paretoKs()[person])
                                .toArray(),
                        all.monteCarloError()),
                likelihood.variance());
    }

    /** The expected log predictive density, summed over the people. */
    double elpd() {
        return Arrays.stream(scores.logDensities()).sum();
    }

    boolean hasHighK(int person) {
        return scores.paretoKs()[person] > Health.MOST_PARETO_K;
    }

    List<String> peopleWithHighK() {
        return IntStream.range(0, people.size())
                .filter(this::hasHighK)
                .mapToObj(people::get)
                .toList();
    }

    /** Why nothing should be concluded from this fit's figure, as a sentence with the remedy, or empty if something may. */
    Optional<String> unreliability() {
        if (health.kind() == Health.Kind.APPROXIMATE) {
            return Optional.of(fit + " has only approximate draws. Fit it again with the default sampler.");
        } else if (!(health.rhat() < Health.UNRELIABLE_RHAT && health.essBulk() >= Health.LEAST_ESS)) {
            return Optional.of("%s has not converged (R-hat %s, ESS %s). Deal with its warnings, and fit it again."
                    .formatted(fit, Numbers.fixed(health.rhat(), 2), Numbers.fixed(health.essBulk(), 0)));
        } else if (integrationVariance > MAX_INTEGRATION_VARIANCE) {
            return Optional.of(fit + " has too many effects per person to integrate them out accurately."
                    + " Compare models in which fewer parameters vary between people.");
        } else if (peopleWithHighK().size() > MAX_SHARE_OF_HIGH_K * people.size()) {
            return Optional.of(fit + " changes too much when one person is left out, as the Pareto k shows."
                    + " It needs more people, or fewer parameters.");
        }
        return Optional.empty();
    }

    /** The warnings about this fit that do not rule out a conclusion. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (unreliability().isEmpty() && !health.converged()) {
            warnings.add("%s has an R-hat of %s, so its figures may change with longer chains."
                    .formatted(fit, Numbers.fixed(health.rhat(), 3)));
        }
        List<String> influential = peopleWithHighK();
        if (!influential.isEmpty()) {
            warnings.add("In %s, the Pareto k is above %s for %s: %s. The elpd is probably too high for them."
                    .formatted(
                            fit,
                            Health.MOST_PARETO_K,
                            DataNotes.count(influential.size(), "person"),
                            DataNotes.names(influential)));
        }
        return warnings;
    }
}
