package org.dsembench.harness.study;

import java.util.List;
import java.util.Map;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * What one run found for a population parameter or a derived quantity.
 *
 * @param truth the value that generated the data, or NaN for real data
 * @param summary the summary of all draws, before thinning. A run stored in format 1 has NaN for the kurtosis, the median,
 *     the 95% interval and the SD's Monte Carlo error.
 */
public record Estimate(String variable, double truth, Summary summary) {

    /** An estimate for each summary, in the map's order, with its true value if that is known. */
    public static List<Estimate> of(Map<String, Summary> summaries, Map<String, Double> truths) {
        return summaries.entrySet().stream()
                .map(entry ->
                        new Estimate(entry.getKey(), truths.getOrDefault(entry.getKey(), Double.NaN), entry.getValue()))
                .toList();
    }
}
