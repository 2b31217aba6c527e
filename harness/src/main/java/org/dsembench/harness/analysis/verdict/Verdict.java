package org.dsembench.harness.analysis.verdict;

import java.util.Locale;

/** Whether a sampler found the posterior. */
public enum Verdict {
    AGREES,
    DISAGREES,
    /** The run has not converged, or there is nothing to compare it with. */
    UNKNOWN;

    /** The word that {@code runs.csv} and the tables show. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
