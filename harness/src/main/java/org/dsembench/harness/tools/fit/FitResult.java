package org.dsembench.harness.tools.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.residuals.ResidualChecks;

/**
 * Everything on a fit's page.
 *
 * @param facts label and value of what was read and used, such as the file, the people and the seed, in order
 * @param descriptor the descriptor's text
 * @param warnings the warnings about the data and the model's fit, and about samplers that failed or ran out of time
 * @param fits the samplers that finished; may be empty
 * @param states the smoothed latent series to plot; may be empty
 * @param residuals the checks of the one-step errors, from the first sampler whose draws allow them
 */
public record FitResult(
        String title,
        Map<String, String> facts,
        String descriptor,
        Legend legend,
        List<Warning> warnings,
        List<SamplerFit> fits,
        List<StatePath> states,
        Optional<ResidualChecks> residuals) {
    /** The warnings of the fit and then of each sampler, which is named if there are several. */
    public List<Warning> allWarnings() {
        return Stream.concat(
                        warnings.stream(),
                        fits.stream()
                                .flatMap(fit -> fit.warnings().stream()
                                        .map(warning -> fits.size() > 1
                                                ? warning.from(fit.sampler()).labelled()
                                                : warning)))
                .toList();
    }

    /** The warnings that bear on one sampler's estimates. */
    public List<Warning> warningsOn(SamplerFit fit) {
        return Stream.concat(
                        warnings.stream().filter(warning -> warning.topic() != Topic.FAILURE), fit.warnings().stream())
                .toList();
    }
}
