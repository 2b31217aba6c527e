package org.dsembench.harness.tools.check;

import java.util.Map;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;

/**
 * What to check.
 *
 * @param fixed design factors; the others take their last values, except N and T, which are small
 * @param command what to type to ask for the same again
 */
public record CheckRequest(
        Experiment experiment,
        Map<String, Double> fixed,
        String label,
        Overrides overrides,
        int replicates,
        long seed,

        String command) {}
