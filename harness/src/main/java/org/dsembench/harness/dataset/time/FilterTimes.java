package org.dsembench.harness.dataset.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.MappingValue;
import org.dsembench.harness.dataset.columns.TimeComparison;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;

/**
 * Dates and times in conditions, by the clock as written. A date alone stands for its whole day, and a time alone is
 * compared with each stamp's time of day.
 */
public final class FilterTimes implements TimeComparison {
    /** A date less than this many seconds before midnight is the next day's, left a hair off by a spreadsheet. */
    private static final double HAIR = 0.999;

    @Override
    public Optional<IntToDoubleFunction> differences(
            DelimitedTable table, int column, MappingValue value, Mapping mapping) {
        double clock = clockSeconds(value.text());
        if (!Double.isNaN(clock)) {
            return Optional.of(row -> stampOf(table.cell(row, column))
                            .map(Stamp::timeOfDay)
                            .orElseGet(() -> clockSeconds(table.cell(row, column)))
                    - clock);
        }
        return Stamp.parse(value.text()).map(bound -> {
            Stamp.Order order = order(table, column, value, mapping);
            double seconds = seconds(bound, order);
            if (Double.isNaN(seconds)) {
                throw value.expected("a day of the calendar, such as 2024-03-16");
            }
            boolean isWholeDay = Stamp.clockOf(value.text()).isEmpty();
            return row -> stampOf(table.cell(row, column))
                    .map(stamp -> seconds(stamp, order) - seconds)
                    .map(difference -> isWholeDay ? Math.floor((difference + HAIR) / Stamps.DAY) : difference)
                    .orElse(Double.NaN);
        });
    }

    /** The stated order of day and month, or else the only one that the column's dates and the value allow. */
    private static Stamp.Order order(DelimitedTable table, int column, MappingValue value, Mapping mapping) {
        Stamp.Order stated = mapping.choice(MappingKey.DATES, Stamp.Order.NONE);
        List<String> ambiguous = Stream.concat(
                        Stream.of(value.text()),
                        IntStream.range(0, table.rows()).mapToObj(row -> table.cell(row, column)))
                .map(Stamp::dateOf)
                .distinct()
                .filter(text -> stampOf(text).filter(Stamp::isAmbiguous).isPresent())
                .toList();
        if (stated != Stamp.Order.NONE || ambiguous.isEmpty()) {
            return stated;
        }
        List<Stamp.Order> possible = Stream.of(Stamp.Order.DMY, Stamp.Order.MDY, Stamp.Order.YMD)
                .filter(order -> ambiguous.stream().allMatch(text -> allows(text, order)))
                .toList();
        if (possible.size() != 1) {
            throw value.fault("dates such as " + CellText.quote(ambiguous.get(0))
                    + " can be read in several orders; say which with --dates dmy, --dates mdy or --dates ymd");
        }
        return possible.get(0);
    }

    /** A date with points has the day first. */
    private static boolean allows(String text, Stamp.Order order) {
        Stamp stamp = stampOf(text).orElseThrow();
        return stamp.orders().contains(order)
                && stamp.date(order).isPresent()
                && (order == Stamp.Order.DMY || !text.contains("."));
    }

    /** A cell's date or time stamp, which may be written as one number. */
    private static Optional<Stamp> stampOf(String cell) {
        return Stamp.parse(cell)
                .or(() -> Arrays.stream(DigitDates.values())
                        .filter(kind ->
                                kind != DigitDates.SHORT_YEAR && kind != DigitDates.DAY_NUMBERS && !kind.isDuration())
                        .flatMap(kind -> kind.asStamp(cell).flatMap(Stamp::parse).stream())
                        .findFirst());
    }

    /** The seconds of a time of day or a duration, or NaN if the text is neither. */
    private static double clockSeconds(String text) {
        return Stamp.parse(DigitDates.DURATIONS.asStamp(text).orElse(LocalDate.EPOCH + " " + text))
                .map(stamp -> seconds(stamp, Stamp.Order.YMD))
                .orElse(Double.NaN);
    }

    private static double seconds(Stamp stamp, Stamp.Order order) {
        return stamp.date(order)
                .map(date -> date.toEpochDay() * (double) Stamps.DAY + stamp.timeOfDay())
                .orElse(Double.NaN);
    }
}
