package org.dsembench.harness.dataset.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.MappingValue;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;

/** Reads a column of dates or time stamps as seconds since 1970. */
final class Stamps {
    static final int DAY = 86_400;

    private final StampColumn source;
    private final Set<String> zones = new HashSet<>();
    private final Optional<Stamp.Order> order;
    private final boolean timed;
    private final double dayStart;

    /** A clock time before this many seconds belongs to the night after its row's date. */
    private double endOfDiaryDay;

    /** A cache of {@link #localSeconds(int)} by row, because placing beeps asks for each several times. */
    private final double[] localSeconds;

    Stamps(StampColumn source, Labels periods, Mapping mapping, DataNotes notes) {
        this.source = source;
        ModelRows modelRows = source.modelRows();
        localSeconds = new double[modelRows.table().rows()];
        Arrays.fill(localSeconds, Double.NaN);
        List<Stamp> answered = modelRows
                .answered()
                .mapToObj(source::text)
                .flatMap(text -> Stamp.parse(text).stream())
                .toList();
        answered.forEach(stamp -> zones.add(stamp.zone()));
        timed = answered.stream().anyMatch(stamp -> stamp.timeOfDay() != 0);
        dayStart = quietestTime(answered.stream()
                .mapToDouble(stamp -> stamp.timeOfDay() % DAY)
                .sorted()
                .toArray());
        order = mapping.get(MappingKey.DATES)
                .map(setting -> setting.choice(Stamp.Order.class))
                .filter(stated -> stated != Stamp.Order.NONE)
                .or(() -> evidentOrder(notes));
        double night = Math.min(AfterMidnight.MORNING, dayStart < 0 ? dayStart + DAY : dayStart);
        IntPredicate late = row -> isClockBefore(night, row);
        if (modelRows.answered().anyMatch(late)
                && new AfterMidnight(modelRows, periods, source.column(), this::localSeconds)
                        .showsDiaryDays(late, isNumbered())) {
            endOfDiaryDay = night;
            Arrays.fill(localSeconds, Double.NaN);
            notes.note("By the order of the rows, a day runs past midnight, so the night after it holds "
                    + DataNotes.count(modelRows.answered().filter(late).count(), "answer") + ".");
        }
    }

    /** Whether any stamp has a time of day other than midnight. */
    boolean hasTimes() {
        return timed;
    }

    /** Elapsed time: zones are taken into account if the column has several. NaN if the cell is missing. */
    double seconds(int row) {
        return zones.size() > 1 ? inRow(row, true) : localSeconds(row);
    }

    /** The time as the person's clock showed it. */
    double localSeconds(int row) {
        if (Double.isNaN(localSeconds[row])) {
            localSeconds[row] = inRow(row, false);
        }
        return localSeconds[row];
    }

    /** The time of day at which one waking day gives way to the next; before midnight it is negative. */
    double dayStart() {
        return dayStart;
    }

    /**
     * The days since 1970 as written, with the time of day as a fraction. Unix time does not say where local midnight
     * is, so there a day begins at {@link #dayStart()}.
     */
    double days(int row) {
        return (localSeconds(row) - (source.digits().filter(DigitDates::isUtc).isPresent() ? dayStart : 0)) / DAY;
    }

    /** The seconds of a stamp that was given as an option. */
    double seconds(MappingValue setting, boolean elapsed) {
        try {
            return parse(source.asStamp(setting.text()), elapsed);
        } catch (DateTimeException e) {
            throw setting.fault(CellText.quote(setting.text()) + " " + e.getMessage());
        }
    }

    String label(double seconds) {
        if (source.digits().filter(DigitDates::isDuration).isPresent()) {
            return (seconds < 0 ? "-" : "") + CellText.clock(Math.abs(seconds));
        }
        LocalDateTime time = LocalDateTime.ofEpochSecond(Math.round(seconds), 0, ZoneOffset.UTC);
        return dayLabel(time.toLocalDate().toEpochDay())
                + (isNumbered() ? " " : "T")
                + time.format(DateTimeFormatter.ISO_LOCAL_TIME)
                + (zones.size() > 1 ? "Z" : "");
    }

    /** The label of a day, which is counted from 1970. */
    String dayLabel(long day) {
        return isNumbered() ? "day " + day : LocalDate.ofEpochDay(day).toString();
    }

    private boolean isNumbered() {
        return source.digits()
                .filter(kind -> kind == DigitDates.DAY_NUMBERS || kind.isDuration())
                .isPresent();
    }

    /**
     * The middle of the longest part of the day without a response. It is negative if most responses then keep their
     * date.
     */
    private static double quietestTime(double[] times) {
        if (times.length == 0) {
            return 0;
        }
        double longest = times[0] + DAY - times[times.length - 1];
        double middle = times[0] - longest / 2;
        for (int i = 1; i < times.length; i++) {
            if (times[i] - times[i - 1] > longest) {
                longest = times[i] - times[i - 1];
                middle = times[i] - longest / 2 - (2 * i > times.length ? DAY : 0);
            }
        }
        return middle;
    }

    /** The order of day and month, if the column's dates allow only one. */
    private Optional<Stamp.Order> evidentOrder(DataNotes notes) {
        DelimitedTable table = source.modelRows().table();
        Map<String, Stamp> ambiguous = new LinkedHashMap<>();
        source.modelRows()
                .kept()
                .mapToObj(row -> Stamp.dateOf(source.asStamp(table.cell(row, source.column()))))
                .distinct()
                .forEach(text ->
                        Stamp.parse(text).filter(Stamp::isAmbiguous).ifPresent(stamp -> ambiguous.put(text, stamp)));
        Set<Stamp.Order> possible = EnumSet.range(Stamp.Order.DMY, Stamp.Order.MDY);
        ambiguous.forEach((text, stamp) -> {
            if (stamp.parts().get(0) > 12 || text.matches("\\d+\\..*")) {
                possible.remove(Stamp.Order.MDY);
            }
            if (stamp.parts().get(1) > 12) {
                possible.remove(Stamp.Order.DMY);
            }
        });
        if (possible.size() != 1) {
            return Optional.empty();
        }
        // 24-03-16 and 24-03-17 are two days in a row, and not a year apart.
        Stamp.Order usual = possible.iterator().next();
        Stamp.Order chosen =
                span(ambiguous.values(), Stamp.Order.YMD) < span(ambiguous.values(), usual) ? Stamp.Order.YMD : usual;
        notes.note("Dates such as " + ambiguous.keySet().iterator().next() + " are read with the " + chosen.words()
                + " first; --dates changes that.");
        return Optional.of(chosen);
    }

    /** The days from the first date to the last, or infinity if this order does not suit them all. */
    private static double span(Collection<Stamp> stamps, Stamp.Order order) {
        LongSummaryStatistics days = stamps.stream()
                .filter(stamp -> stamp.orders().contains(order))
                .flatMap(stamp -> stamp.date(order).stream())
                .mapToLong(LocalDate::toEpochDay)
                .summaryStatistics();
        return days.getCount() == stamps.size() ? days.getMax() - days.getMin() : Double.POSITIVE_INFINITY;
    }

    private boolean isClockBefore(double seconds, int row) {
        return source.clockColumn() >= 0 && Stamp.secondsOfClock(source.timeOfDay(row)) < seconds;
    }

    private double inRow(int row, boolean elapsed) {
        String text = source.text(row);
        try {
            return text.isEmpty()
                    ? Double.NaN
                    : parse(text, elapsed) + (endOfDiaryDay > 0 && isClockBefore(endOfDiaryDay, row) ? DAY : 0);
        } catch (DateTimeException e) {
            throw source.modelRows().table().fault(row, source.column(), String.valueOf(e.getMessage()));
        }
    }

    private double parse(String text, boolean elapsed) {
        Stamp stamp = Stamp.parse(text)
                .orElseThrow(() ->
                        new DateTimeException("is not a date or time stamp such as 2024-03-16 or 2024-03-16 15:04:00"));
        if (stamp.isAmbiguous() && order.isEmpty()) {
            throw new DateTimeException(
                    "could have the day or the month first; say which with --dates dmy or --dates mdy"
                            + (stamp.orders().contains(Stamp.Order.YMD) ? ", or give --dates ymd" : ""));
        }
        LocalDate date = stamp.date(order.orElse(Stamp.Order.YMD))
                .orElseThrow(() -> new DateTimeException("is not a day of the calendar"));
        double seconds = date.toEpochDay() * (double) DAY + stamp.timeOfDay();
        return elapsed && zones.size() > 1 ? seconds - stamp.offset() : seconds;
    }
}
