package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;

/**
 * The fit that a command line asks for.
 *
 * @param fixed design factors that choose among the descriptor's models, such as the order of an AR(p)
 * @param labels the samplers to run; the recommended one if empty
 * @param states whether to smooth the latent states
 * @param keptDraws how many draws of each chain the run files keep
 * @param command the command line as it was typed
 */
public record FitRequest(
        Experiment experiment,
        Map<String, Double> fixed,
        Path file,
        Mapping mapping,
        List<String> labels,
        Overrides overrides,
        long seed,
        boolean states,
        int keptDraws,
        String command) {}
