package org.dsembench.harness.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dsembench.harness.input.Cells;
import org.dsembench.harness.input.DelimitedTable;

/** Reads one column of dates or time stamps as seconds since 1970. */
final class Stamps {
    static final int DAY = 86_400;

    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Pattern STAMP =
            Pattern.compile("(?<a>\\d{1,4})[-/. ](?<b>\\d{1,2}|[A-Za-z]{3,9})[-/. ](?<c>\\d{1,4})"
                    + "(?:(?:T|,? +)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>[0-5]\\d(?:[.,]\\d{1,9})?))?"
                    + " ?(?<half>[AaPp][Mm])? ?(?<zone>[A-Z]{1,5}|[-+]\\d\\d(?::?\\d\\d)?)?)?");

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

    /** The order of a date that does not start with its year. */
    enum Order {
        DMY,
        MDY
    }

    private final DelimitedTable table;
    private final int column;
    private final Set<Order> possible = EnumSet.allOf(Order.class);
    private final Set<String> zones = new HashSet<>();
    private boolean timed;

    Stamps(Records records, int column, Mapping mapping) {
        this.table = records.table();
        this.column = column;
        records.kept().forEach(row -> {
            Matcher stamp = STAMP.matcher(table.cell(row, column));
            if (stamp.matches()) {
                observe(stamp, records.isAnswered(row));
            }
        });
        mapping.get(Key.DATES).ifPresent(given -> {
            possible.clear();
            possible.add(given.choice(Order.class));
        });
    }

    /** Whether the column holds dates, going by the rows with responses. */
    static boolean fill(Records records, int column) {
        return records.answered()
                .anyMatch(
                        row -> STAMP.matcher(records.table().cell(row, column)).matches());
    }

    /** Whether any stamp has a time of day other than midnight. */
    boolean hasTimes() {
        return timed;
    }

    /** Elapsed time: zones are taken into account if the column has several. NaN if the cell is missing. */
    double seconds(int row) {
        return inRow(row, true);
    }

    /** The calendar day as written, counted from 1970. */
    double day(int row) {
        return Math.floor(inRow(row, false) / DAY);
    }

    /** A stamp given as an option. */
    double seconds(Given given) {
        try {
            return parse(given.text(), true);
        } catch (DateTimeException e) {
            throw given.fault(Cells.quote(given.text()) + " " + e.getMessage());
        }
    }

    String label(double seconds) {
        return LocalDateTime.ofEpochSecond(Math.round(seconds), 0, ZoneOffset.UTC)
                        .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                + (zones.size() > 1 ? "Z" : "");
    }

    private void observe(Matcher stamp, boolean answered) {
        if (stamp.group("a").length() <= 2 && Character.isDigit(stamp.group("b").charAt(0))) {
            if (Integer.parseInt(stamp.group("a")) > 12 || stamp.group().charAt(stamp.end("a")) == '.') {
                possible.remove(Order.MDY);
            }
            if (Integer.parseInt(stamp.group("b")) > 12) {
                possible.remove(Order.DMY);
            }
        }
        if (answered) {
            zones.add(Objects.toString(stamp.group("zone"), ""));
            timed |= timeOfDay(stamp) != 0;
        }
    }

    private double inRow(int row, boolean elapsed) {
        String cell = table.cell(row, column);
        try {
            return Cells.isMissing(cell) ? Double.NaN : parse(cell, elapsed);
        } catch (DateTimeException e) {
            throw table.fault(row, column, String.valueOf(e.getMessage()));
        }
    }

    private double parse(String text, boolean elapsed) {
        Matcher stamp = STAMP.matcher(text);
        if (!stamp.matches()
                || timeOfDay(stamp) > DAY
                || (stamp.group("minute") != null && stamp.group("minute").compareTo("59") > 0)) {
            throw new DateTimeException("is not a date or time stamp such as 2024-03-16 or 2024-03-16 15:04:00");
        }
        double written = date(stamp).toEpochDay() * (double) DAY + timeOfDay(stamp);
        return elapsed && zones.size() > 1 ? written - offset(Objects.toString(stamp.group("zone"), "")) : written;
    }

    private LocalDate date(Matcher stamp) {
        int first = Integer.parseInt(stamp.group("a"));
        int last = Integer.parseInt(stamp.group("c"));
        String middle = stamp.group("b").toLowerCase(Locale.ROOT);
        boolean named = !Character.isDigit(middle.charAt(0));
        int second = named ? MONTHS.indexOf(middle.substring(0, 3)) + 1 : Integer.parseInt(middle);
        boolean yearFirst = stamp.group("a").length() > 2;
        if (!yearFirst && !named && possible.size() != 1) {
            throw new DateTimeException(
                    "could have the day or the month first; say which with --dates dmy or --dates mdy");
        }
        try {
            if (yearFirst) {
                return LocalDate.of(first, second, last);
            }
            int year = last >= 100 ? last : last + (last < 70 ? 2000 : 1900);
            return named || possible.contains(Order.DMY)
                    ? LocalDate.of(year, second, first)
                    : LocalDate.of(year, first, second);
        } catch (DateTimeException e) {
            throw new DateTimeException("is not a day of the calendar", e);
        }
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

    private static double offset(String zone) {
        Integer hours = ZONES.get(zone);
        if (hours != null) {
            return 3600.0 * hours;
        }
        if (!zone.matches("[-+]\\d.*")) {
            throw new DateTimeException("needs an offset such as +01:00, because the column mixes time zones");
        }
        return ZoneOffset.of(zone).getTotalSeconds();
    }
}
