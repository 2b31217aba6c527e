package org.dsembench.harness.dataset.time;

import java.util.Optional;

/** Each row's day, and its place among that day's prompts. */
sealed interface Beeps permits NumberedBeeps, TimedBeeps {
    /** A whole number, or NaN if the row has none. */
    double day(int row);

    /** Counted from 0, or NaN if the row has none. Between two beeps it is a fraction. */
    double beep(int row);

    int perDay();

    /** The day that was given as the start. */
    Optional<Double> firstDay();

    /** The day's name at one of its beeps, which may be after midnight. */
    String dayLabel(double day, int beep);

    String beepLabel(int beep);

    /** Words that complete "Time is ...". */
    String description();
}
