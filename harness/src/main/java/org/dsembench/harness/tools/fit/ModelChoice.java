package org.dsembench.harness.tools.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;

/** Picks the one model of a descriptor that a file is meant for. The number of responses may settle a factor. */
final class ModelChoice {
    /**
     * The design factors that describe simulated data and not the model. A data file determines their values itself.
     */
    static final Set<String> DATA_FACTORS = Set.of("N", "T", Condition.MISSING, Condition.MISSING_ITEMS);

    private static final int LARGEST_TRIED = 100;

    private ModelChoice() {}

    /** @param responses how many response columns the file has, or zero if that is unknown */
    static Scenario of(Experiment experiment, Map<String, Double> fixed, int responses) {
        List<Scenario> candidates = experiment.candidates(fixed);
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        List<Scenario> matching = candidates.stream()
                .filter(scenario -> responses(scenario) == responses)
                .toList();
        if (matching.size() == 1) {
            return matching.get(0);
        }
        List<Scenario> remaining = matching.isEmpty() ? candidates : matching;
        List<String> factors = experiment.factors().stream()
                .filter(factor -> !DATA_FACTORS.contains(factor)
                        && remaining.stream()
                                        .map(scenario -> scenario.condition().value(factor))
                                        .distinct()
                                        .count()
                                > 1)
                .toList();
        if (factors.isEmpty()) {
            throw new InputException(experiment.file() + " states several models; choose one with --set");
        }
        boolean dependsOnResponses =
                candidates.stream().map(ModelChoice::responses).distinct().count() > 1;
        if (matching.isEmpty() && factors.size() == 1 && dependsOnResponses) {
            Optional<Scenario> beyond = beyondTheGrid(experiment, fixed, factors.get(0), responses);
            if (beyond.isPresent()) {
                return beyond.get();
            }
        }
        if (responses == 0 && dependsOnResponses) {
            throw new InputException(experiment.file()
                    + " has a model for each number of responses. Name their columns, as in --columns mood,stress.");
        }
        throw new InputException(("%s states a model for each value of %s, and the data file does not show which one to"
                        + " fit. Choose one, as in --set %s.")
                .formatted(
                        experiment.file(),
                        String.join(" and ", factors),
                        factors.stream()
                                .map(factor -> factor + "="
                                        + Numbers.plain(
                                                remaining.get(0).condition().value(factor)))
                                .collect(Collectors.joining(","))));
    }

    private static Optional<Scenario> beyondTheGrid(
            Experiment experiment, Map<String, Double> fixed, String factor, int responses) {
        for (int value = 1; value <= Math.min(responses, LARGEST_TRIED); value++) {
            Map<String, Double> tried = new HashMap<>(fixed);
            tried.put(factor, (double) value);
            try {
                Scenario scenario = experiment.candidates(tried).get(0);
                if (responses(scenario) >= responses) {
                    return Optional.of(scenario).filter(found -> responses(found) == responses);
                }
            } catch (InputException noSuchModel) {
                // The descriptor need not make sense for every value.
            }
        }
        return Optional.empty();
    }

    private static int responses(Scenario scenario) {
        return scenario.model().seriesIndicators().length
                - scenario.modelledCovariates().names().size();
    }
}
