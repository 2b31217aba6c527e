package org.dsembench.harness.analysis.verdict;

import java.util.Locale;

/** Whether a sampler found the posterior. */
public enum Verdict {
    AGREES,
    DISAGREES,
    /** It has not converged, or there is nothing to compare it with. */
    UNKNOWN;

    /** As in {@code runs.csv}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
