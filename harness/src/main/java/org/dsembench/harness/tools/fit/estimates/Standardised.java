package org.dsembench.harness.tools.fit.estimates;

import java.util.Locale;
import java.util.Map;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Paths in SDs within the person, and R², averaged over the people in each draw (Schuurman et al. 2016). A person whose
 * series is not stationary in a draw has no SDs, and is left out of that draw's average.
 *
 * @param summaries each row's summary under the model's names, such as {@code y1~lag(y2)} and {@code r2(y1)}; empty if
 *     there are none
 * @param personDraws the number of people times the number of draws that were used
 * @param nonStationary how many of those were left out
 */
public record Standardised(Map<String, Summary> summaries, long personDraws, long nonStationary) {
    /** No paths, as for a sampler that reports only population parameters. */
    public static final Standardised NONE = new Standardised(Map.of(), 0, 0);

    /** How many draws were not stationary, in a sentence. */
    public String count() {
        return String.format(
                Locale.ROOT,
                "The series was not stationary in %,d of %,d draws of a person (%.1f%%)%s.",
                nonStationary,
                personDraws,
                100.0 * nonStationary / personDraws,
                nonStationary == 0 ? "" : ", which are left out");
    }
}
