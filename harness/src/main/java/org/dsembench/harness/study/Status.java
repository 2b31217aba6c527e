package org.dsembench.harness.study;

import java.util.Locale;

/** How a run ended. */
public enum Status {
    OK,
    FAILED,
    TIMEOUT;

    /** The status as {@code runs.csv} writes it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
