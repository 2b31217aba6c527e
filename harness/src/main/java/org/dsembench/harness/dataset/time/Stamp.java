package org.dsembench.harness.dataset.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date or time stamp as it is written, before the order of its day, month and year is settled.
 *
 * @param parts the date's three numbers as written; with a month in words they are already year, month and day
 * @param orders the orders of day, month and year that its spelling allows
 * @param timeOfDay the seconds since midnight
 * @param zone the time zone's label or offset, or "" if the stamp has none
 */
record Stamp(List<Integer> parts, Set<Order> orders, double timeOfDay, String zone) {
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String CLOCK =
            "(?<hour>\\d{1,2}):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d(?:[.,]\\d{1,9})?))?"
                    + "\\h?(?<half>[AaPp][Mm])? ?(?:(?:GMT|UTC)(?=[-+]))?(?<zone>[A-Z]{1,5}|[-+]\\d\\d?(?::?\\d\\d)?)?";
    private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);

    /** A diary's clock may count on through the night, as in 24:10, until noon. */
    private static final int END_OF_CLOCK = 36 * 3600;

    /** Stata and SAS write 13may2031, and SAS puts a colon before the hour. */
    private static final Pattern STAMP = Pattern.compile("(?i:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
            + "(?<a>\\d{1,4}|[A-Za-z]{3,9})(?:[-/ ]|\\. ?|(?<=\\d)(?=[A-Za-z]{3}))"
            + "(?<b>\\d{1,2}|[A-Za-z]{3,9})(?:[-/ ]|[.,] ?|(?<=[A-Za-z]))(?<c>\\d{1,4})"
            + "(?:(?:[T:_]|,? +)" + CLOCK + ")?");

    /** Hours east of Greenwich. Labels with several meanings, such as CST and IST, are left out. */
    private static final Map<String, Integer> ZONES = Map.ofEntries(
            Map.entry("Z", 0),
            Map.entry("UTC", 0),
            Map.entry("GMT", 0),
            Map.entry("WET", 0),
            Map.entry("WEST", 1),
            Map.entry("BST", 1),
            Map.entry("CET", 1),
            Map.entry("CEST", 2),
            Map.entry("EET", 2),
            Map.entry("EEST", 3),
            Map.entry("MSK", 3),
            Map.entry("JST", 9),
            Map.entry("AEST", 10),
            Map.entry("AEDT", 11),
            Map.entry("EST", -5),
            Map.entry("EDT", -4),
            Map.entry("MST", -7),
            Map.entry("MDT", -6),
            Map.entry("PST", -8),
            Map.entry("PDT", -7));

    /** The order of a date's parts. {@code NONE} says that a column's digits are plain numbers. */
    enum Order {
        DMY,
        MDY,
        YMD,
        NONE;

        String words() {
            return this == DMY ? "day" : this == MDY ? "month" : "year";
        }
    }

    static Optional<Stamp> parse(String text) {
        Matcher stamp = STAMP.matcher(text);
        double timeOfDay = stamp.matches() ? timeOfDay(stamp) : END_OF_CLOCK;
        if (timeOfDay >= END_OF_CLOCK) {
            return Optional.empty();
        }
        String a = stamp.group("a");
        String b = stamp.group("b");
        int last = Integer.parseInt(stamp.group("c"));
        List<Integer> parts;
        Set<Order> orders = EnumSet.of(Order.YMD);
        if (isWord(a)) {
            parts = List.of(last, month(a), isWord(b) ? 0 : Integer.parseInt(b));
        } else if (isWord(b) && a.length() <= 2) {
            parts = List.of(last, month(b), Integer.parseInt(a));
        } else {
            parts = List.of(Integer.parseInt(a), isWord(b) ? month(b) : Integer.parseInt(b), last);
            if (a.length() <= 2) {
                orders = stamp.group("c").length() > 2
                        ? EnumSet.of(Order.DMY, Order.MDY)
                        : EnumSet.range(Order.DMY, Order.YMD);
            }
        }
        return (isWord(a) || isWord(b)) && parts.get(1) == 0
                ? Optional.empty()
                : Optional.of(new Stamp(parts, orders, timeOfDay, Objects.toString(stamp.group("zone"), "")));
    }

    static boolean isTimeOfDay(String text) {
        return TIME_OF_DAY.matcher(text).matches();
    }

    /** Whether a text is a time of day that can follow a date. */
    static boolean isClock(String text) {
        return secondsOfClock(text) < END_OF_CLOCK;
    }

    /** The seconds since midnight, or NaN if the text is no time of day. */
    static double secondsOfClock(String text) {
        Matcher clock = TIME_OF_DAY.matcher(text);
        return clock.matches() ? timeOfDay(clock) : Double.NaN;
    }

    /** The part of a stamp from its hour on, or nothing. */
    static String clockOf(String text) {
        Matcher stamp = STAMP.matcher(text);
        return stamp.matches() && stamp.group("hour") != null ? text.substring(stamp.start("hour")) : "";
    }

    /** The part of a stamp before its hour. */
    static String dateOf(String text) {
        Matcher stamp = STAMP.matcher(text);
        return stamp.matches() ? text.substring(0, stamp.end("c")) : text;
    }

    /** Whether the spelling allows several orders of day, month and year. */
    boolean isAmbiguous() {
        return orders.size() > 1;
    }

    /** The date, read in this order if the stamp is ambiguous. It is empty if the calendar has no such day. */
    Optional<LocalDate> date(Order order) {
        Order used = isAmbiguous() ? order : Order.YMD;
        int year = parts.get(used == Order.YMD ? 0 : 2);
        try {
            return Optional.of(LocalDate.of(
                    year >= 100 ? year : year + (year < 70 ? 2000 : 1900),
                    parts.get(used == Order.MDY ? 0 : 1),
                    parts.get(used == Order.DMY ? 0 : used == Order.MDY ? 1 : 2)));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** Seconds east of Greenwich. */
    double offset() {
        Integer hours = ZONES.get(zone);
        if (hours != null) {
            return 3600.0 * hours;
        } else if (!zone.matches("[-+]\\d.*")) {
            throw new DateTimeException("needs an offset such as +01:00, because the column mixes time zones");
        }
        return ZoneOffset.of(zone.replaceFirst("^([-+])(\\d:?\\d\\d)$", "$10$2"))
                .getTotalSeconds();
    }

    private static boolean isWord(String part) {
        return Character.isLetter(part.charAt(0));
    }

    private static int month(String word) {
        return MONTHS.indexOf(word.substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
    }

    private static double timeOfDay(Matcher stamp) {
        if (stamp.group("hour") == null) {
            return 0;
        }
        int hour = Integer.parseInt(stamp.group("hour"));
        if (stamp.group("half") != null) {
            hour = hour % 12 + (stamp.group("half").equalsIgnoreCase("pm") ? 12 : 0);
        }
        return 3600.0 * hour
                + 60.0 * Integer.parseInt(stamp.group("minute"))
                + Double.parseDouble(
                        Objects.toString(stamp.group("second"), "0").replace(',', '.'));
    }
}
