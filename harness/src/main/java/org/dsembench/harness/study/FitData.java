package org.dsembench.harness.study;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.samplers.predictive.IntegratedLikelihood;

/**
 * What a fit's file holds of the user's data. A file in format 1 or 2 has only the ids and the responses.
 *
 * @param responses each indicator's values by person and occasion, as the model saw them; NaN is missing. Empty for large data.
 * @param sources where each of the responses came from, in the same order
 * @param covariates the known covariates likewise, with one value per person at that level. Empty for large data.
 * @param breaks the occasions, besides the first, at which every series starts afresh
 * @param likelihood each person's likelihood at the draws of {@link KeptDraws#posterior}, once {@code compare} has computed it
 */
public record FitData(
        List<String> ids,
        Map<String, double[][]> responses,
        List<Source> sources,
        Map<String, double[][]> covariates,
        BitSet breaks,
        Optional<IntegratedLikelihood> likelihood) {
    /** The most responses to store, and the most values of covariates. Each take 40 MB in the file. */
    public static final long MAX_VALUES = 5_000_000;

    /** A response is its column's value minus {@code subtracted}, divided by {@code divisor}. */
    public record Source(String column, double subtracted, double divisor) {}

    public FitData withLikelihood(IntegratedLikelihood computed) {
        return new FitData(ids, responses, sources, covariates, breaks, Optional.of(computed));
    }
}
