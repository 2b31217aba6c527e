package org.dsembench.harness.io.text;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Lengths of time as people write them. */
public final class Durations {
    private static final String NUMBER = "(\\d{1,9}(?:\\.\\d{1,9})?)";
    private static final Pattern UNITS = Pattern.compile("(?:#d)?(?:#h)?(?:#m(?:in)?)?(?:#s)?".replace("#", NUMBER));
    private static final Pattern CLOCK = Pattern.compile("(?:(\\d{1,9})-)?(\\d{1,9}):(\\d\\d):(\\d\\d)");
    private static final int[] SECONDS = {86_400, 3_600, 60, 1};

    private Durations() {}

    /** The seconds in a text such as 90s, 30m, 1h30m, 2d, 01:30:00 or 2-00:00:00, if it is one. */
    public static OptionalDouble parse(String text) {
        Matcher parts = (text.contains(":") ? CLOCK : UNITS)
                .matcher(text.replace(" ", "").toLowerCase(Locale.ROOT));
        if (text.isBlank() || !parts.matches()) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(IntStream.range(0, SECONDS.length)
                .filter(i -> parts.group(i + 1) != null)
                .mapToDouble(i -> SECONDS[i] * Double.parseDouble(parts.group(i + 1)))
                .sum());
    }

    /** A duration as text, such as "0.25 s", "42 s", "3 min 20 s" or "5 h 12 min". */
    public static String text(double seconds) {
        long whole = Math.round(seconds);
        if (seconds < 10) {
            return String.format(Locale.ROOT, seconds < 1 ? "%.2g s" : "%.1f s", seconds);
        } else if (whole < 60) {
            return whole + " s";
        } else if (whole < 3600) {
            return whole / 60 + " min" + (whole % 60 == 0 ? "" : " " + whole % 60 + " s");
        }
        return whole / 3600 + " h" + (whole / 60 % 60 == 0 ? "" : " " + whole / 60 % 60 + " min");
    }
}
