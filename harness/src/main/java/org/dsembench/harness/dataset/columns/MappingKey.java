package org.dsembench.harness.dataset.columns;

import java.util.Locale;

/** What a descriptor's {@code data} section and the command line can say about a file. */
public enum MappingKey {
    ID,
    COLUMNS,
    NAMES,
    SHEET,
    DECIMAL,
    MISSING,
    WHERE,
    SUBTRACT,
    DIVIDE,
    TIME,
    STEP,
    START,
    DAY,
    BEEP,
    BEEPS,
    NIGHT,
    DATES,
    PERIOD,
    ALIGN,
    REPEATS,
    UNTIMED,
    FILL;

    /** The key in a descriptor. The option is the same with two hyphens before it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it takes {@code variable=value} pairs. */
    boolean isPerVariable() {
        return this == COLUMNS || this == MISSING || this == SUBTRACT || this == DIVIDE;
    }

    boolean takesList() {
        return isPerVariable() || this == NAMES || this == TIME || this == WHERE;
    }
}
