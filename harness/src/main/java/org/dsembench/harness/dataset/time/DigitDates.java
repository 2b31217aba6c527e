package org.dsembench.harness.dataset.time;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dsembench.harness.dataset.file.CellText;

/** The ways to write a date or a time stamp without a written date, mostly as one number, in the order in which they are tried. */
enum DigitDates {
    YEAR_FIRST("dates written as digits") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            Matcher digits = YEAR_MONTH_DAY.matcher(cell);
            return digits.matches()
                    ? Optional.of(digits.group(1) + "-" + digits.group(2) + "-" + digits.group(3)
                            + (digits.group(4) == null
                                    ? ""
                                    : " " + digits.group(4).replaceAll("(?<=.)(?=(..)+$)", ":")
                                            + Objects.toString(digits.group(5), "")))
                    : Optional.empty();
        }
    },
    YEAR_LAST("dates written as digits") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return inThreeParts("([0-3]?\\d)([0-3]\\d)((?:19|20)\\d\\d)", cell);
        }
    },
    SHORT_YEAR("dates written as digits") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return inThreeParts("(\\d?\\d)([0-3]\\d)(\\d\\d)", cell);
        }
    },
    UNIX_SECONDS("Unix time in seconds") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, 1, 0);
        }
    },
    UNIX_MILLISECONDS("Unix time in milliseconds") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, 1e-3, 0);
        }
    },
    UNIX_MICROSECONDS("Unix time in microseconds") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, 1e-6, 0);
        }
    },
    UNIX_NANOSECONDS("Unix time in nanoseconds") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, 1e-9, 0);
        }
    },
    SPSS_SECONDS("SPSS's count of seconds") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, 1, LocalDate.of(1582, 10, 14).toEpochDay());
        }
    },
    SPREADSHEET_DAYS("a spreadsheet's count of days") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return sinceEpoch(cell, Stamps.DAY, LocalDate.of(1899, 12, 30).toEpochDay());
        }
    },
    /** Days of a study beside a clock time. They are treated as days since 1 January 1970. */
    DAY_NUMBERS("numbered days") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return Optional.of(cell)
                    .filter(day -> day.matches("-?\\d{1,4}"))
                    .map(day -> LocalDate.ofEpochDay(Long.parseLong(day)).toString());
        }
    },
    /** Durations such as 88:00 or 3 days 16:00:00. They are treated as time since 1 January 1970. */
    DURATIONS("time since the start") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            Matcher parts = DURATION.matcher(cell);
            if (!parts.matches()) {
                return Optional.empty();
            }
            int hours = Integer.parseInt(parts.group(2));
            long days = Long.parseLong(Objects.toString(parts.group(1), "0")) + hours / 24;
            return Optional.of(LocalDate.ofEpochDay(days) + " " + hours % 24 + parts.group(3));
        }
    },
    /** Durations that an SPSS file stores as seconds. */
    DURATIONS_IN_SECONDS("time since the start") {
        @Override
        Optional<String> digitsAsStamp(String cell) {
            return DURATIONS.digitsAsStamp(
                    COUNT.matcher(cell).matches() ? CellText.clock(Double.parseDouble(cell.replace(',', '.'))) : cell);
        }
    };

    private static final Pattern DURATION =
            Pattern.compile("(?:(\\d{1,5})(?: days?,?)? )?(\\d{1,6})(:[0-5]\\d(?::[0-5]\\d(?:[.,]\\d{1,9})?)?)");

    private static final Pattern YEAR_MONTH_DAY = Pattern.compile(
            "((?:19|20)\\d\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(?:[-T_ ]?((?:[01]\\d|2[0-3])[0-5]\\d(?:[0-5]\\d)?)(Z)?)?(?:[.,]0+)?");
    private static final Pattern COUNT = Pattern.compile("\\d{1,19}(?:[.,]\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("(\\d{1,3}(?:[.,'\u2019\\h]\\d{3}){2,6})(?:[.,]0{1,2})?");
    private static final Pattern EXPONENT = Pattern.compile("\\d+(?:[.,]\\d+)?[eE]\\+?\\d\\d?");

    // Counts are taken for times only between 1980 and 2100, in which no two units overlap.
    private static final double EARLIEST = 3.16e8;
    private static final double LATEST = 4.1e9;

    private final String description;

    DigitDates(String description) {
        this.description = description;
    }

    /**
     * The cell as a {@link Stamp} is written, if it can be of this kind. A spreadsheet may have formatted it as a
     * number.
     */
    Optional<String> asStamp(String cell) {
        Matcher grouped = GROUPED.matcher(cell);
        if (grouped.matches()) {
            return digitsAsStamp(grouped.group(1).replaceAll("\\D", ""));
        }
        return digitsAsStamp(
                EXPONENT.matcher(cell).matches() ? new BigDecimal(cell.replace(',', '.')).toPlainString() : cell);
    }

    abstract Optional<String> digitsAsStamp(String cell);

    String description() {
        return description;
    }

    /** Whether it counts from a moment in UTC, so that its days need not be those of the people who answered. */
    boolean isUtc() {
        return name().startsWith("UNIX");
    }

    boolean isDuration() {
        return this == DURATIONS || this == DURATIONS_IN_SECONDS;
    }

    /** Whether its digits are the calendar's, so that as a plain number it would jump at the end of each month. */
    boolean isCalendar() {
        return compareTo(SHORT_YEAR) <= 0;
    }

    private static Optional<String> inThreeParts(String pattern, String cell) {
        return Optional.of(cell.replaceFirst("^" + pattern + "(?:[.,]0+)?$", "$1-$2-$3"))
                .filter(spelled -> !spelled.equals(cell));
    }

    private static Optional<String> sinceEpoch(String cell, double secondsPerUnit, long epochDay) {
        double seconds = COUNT.matcher(cell).matches()
                ? Double.parseDouble(cell.replace(',', '.')) * secondsPerUnit + (double) epochDay * Stamps.DAY
                : Double.NaN;
        return seconds >= EARLIEST && seconds < LATEST
                ? Optional.of(Instant.ofEpochMilli(Math.round(1000 * seconds))
                        .toString()
                        .replace("Z", ""))
                : Optional.empty();
    }
}
