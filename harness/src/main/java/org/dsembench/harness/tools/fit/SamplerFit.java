package org.dsembench.harness.tools.fit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * One sampler's results on a dataset.
 *
 * @param draws {@code [chain][draw]} of each population parameter, unthinned
 * @param summaries the summaries of those parameters, in the order in which to show them
 * @param naturalScale summaries after tanh, exp and the like; may be empty
 * @param derived summaries of the descriptor's derived quantities; may be empty
 * @param people each person's estimate, by quantity; may be empty
 * @param wallSeconds the wall time of the slowest chain
 * @param warnings the warnings about this sampler's run
 */
public record SamplerFit(
        String sampler,
        Map<String, double[][]> draws,
        Map<String, Summary> summaries,
        Map<String, Summary> naturalScale,
        Map<String, Summary> derived,
        Standardised standardised,
        Map<String, List<Summary>> people,
        double wallSeconds,

        long divergences,
        List<Warning> warnings) {

    public Convergence convergence() {
        return Convergence.of(summaries.values());
    }

    public Summary summary(String parameter) {
        return Objects.requireNonNull(summaries.get(parameter), parameter);
    }
}
