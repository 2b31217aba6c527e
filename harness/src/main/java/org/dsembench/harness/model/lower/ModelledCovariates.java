package org.dsembench.harness.model.lower;

import java.util.List;
import java.util.Set;

/**
 * The covariates that a model holds as responses, and the names in their models.
 *
 * @param names the covariates, which are the last of the model's indicators that are measured over time
 * @param parameters the reported parameters that describe the covariates and not the responses
 * @param relations the sampled parameters that relate a covariate to anything but its own previous value. They are zero
 *     in simulated data unless the descriptor gives their true values.
 */
public record ModelledCovariates(List<String> names, Set<String> parameters, Set<String> relations) {
    public static final ModelledCovariates NONE = new ModelledCovariates(List.of(), Set.of(), Set.of());

    public ModelledCovariates {
        names = List.copyOf(names);
        parameters = Set.copyOf(parameters);
        relations = Set.copyOf(relations);
    }
}
