package org.dsembench.harness.catalog.program;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;

/**
 * The models for which a program was written: the models of some descriptors, under every condition of their designs.
 */
public final class SupportedModels {
    private final Map<Model, String> names = new LinkedHashMap<>();
    private final boolean fixedPriors;

    /** With {@code fixedPriors}, the program has the descriptors' priors built in as well as their equations. */
    SupportedModels(List<Experiment> experiments, boolean fixedPriors) {
        this.fixedPriors = fixedPriors;
        experiments.forEach(experiment -> experiment.candidates(Map.of()).forEach(scenario -> {
            if (fixedPriors && !scenario.defaultPriors().parameters().isEmpty()) {
                throw new InputException(
                        experiment.file()
                                + " leaves priors out, so they differ between datasets and cannot be built into a program. State them in the descriptor.");
            }
            names.putIfAbsent(scenario.model(), experiment.name());
        }));
    }

    /** The name of the descriptor that has exactly this model. */
    public Optional<String> nameOf(Model model) {
        return Optional.ofNullable(names.get(model));
    }

    public Optional<String> refusal(Model model) {
        if (names.containsKey(model)) {
            return Optional.empty();
        }
        for (Map.Entry<Model, String> known : names.entrySet()) {
            Model written = known.getKey();
            if (written.reported().equals(model.reported())
                    && written.parameters().size() == model.parameters().size()
                    && written.withParameters(model.parameters()).equals(model)) {
                return !fixedPriors
                        ? Optional.empty()
                        : Optional.of("it has the priors of " + known.getValue() + " built in, and these differ: "
                                + model.parameters().stream()
                                        .filter(parameter ->
                                                !written.parameters().contains(parameter))
                                        .map(Parameter::name)
                                        .collect(Collectors.joining(", ")));
            }
        }
        return Optional.of("it is written only for the models of "
                + String.join(", ", new LinkedHashSet<>(names.values()))
                + ", under the conditions of their designs, and this model is none of them");
    }
}
