package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.text.Shell;

/**
 * Finds out which day a file gives an answer after midnight: the diary's day, which began the morning before, or the
 * calendar's. A clock time needs the calendar's day, and a beep's number needs the diary's.
 */
final class AfterMidnight {
    /** The time of day, in seconds, from which an answer may well be the first of its day. */
    static final double MORNING = 6 * 3600;

    /** In a sorted file, at most this share of the rows is out of order for other reasons. */
    private static final double MAX_SHARE_UNSORTED = 0.05;

    private final ModelRows modelRows;
    private final DelimitedTable table;
    private final int dayColumn;
    private final IntToDoubleFunction time;

    /** The answered rows of each person and period in the file's order, or its reverse if the newest come first. */
    private final Collection<List<Integer>> series;

    private final long steps;

    /** Takes each row's time as it is written, in any unit, or NaN. */
    AfterMidnight(ModelRows modelRows, Labels periods, int dayColumn, IntToDoubleFunction time) {
        this.modelRows = modelRows;
        this.dayColumn = dayColumn;
        this.time = time;
        table = modelRows.table();
        series = modelRows
                .answered()
                .filter(row -> !Double.isNaN(time.applyAsDouble(row)))
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> (long) modelRows.people().of(row) * periods.size() + periods.of(row),
                        TreeMap::new,
                        Collectors.<Integer, List<Integer>>toCollection(ArrayList::new)))
                .values();
        steps = series.stream().mapToLong(rows -> rows.size() - 1).sum();
        if (2L * rowsOutOfOrder(time).size() > steps) {
            series.forEach(Collections::reverse);
        }
    }

    /**
     * Whether the rows are sorted only if those that are {@code late} move on by a day. Time is in seconds. The calendar's
     * dates look the same if they are sorted by date and beep, so there the first and last days decide.
     */
    boolean showsDiaryDays(IntPredicate late, boolean daysAreNumbered) {
        List<Integer> asWritten = rowsOutOfOrder(time);
        List<Integer> moved = rowsOutOfOrder(row -> time.applyAsDouble(row) + (late.test(row) ? Stamps.DAY : 0));
        List<Integer> mended = without(asWritten, moved);
        if (mended.isEmpty() || asWritten.size() - mended.size() > MAX_SHARE_UNSORTED * steps) {
            return false;
        }
        Nights nights = nights(row -> Math.floor(time.applyAsDouble(row) / Stamps.DAY), late);
        if (!nights.onFirstDays() && 2 * nights.afterLastDays().size() > series.size()) {
            return false;
        } else if (without(moved, asWritten).isEmpty()
                && (nights.onFirstDays()
                        || (daysAreNumbered && nights.afterLastDays().isEmpty()))) {
            return true;
        }
        throw table.fault(
                mended.get(0),
                dayColumn,
                "may be the day before this answer after midnight, to judge by the order of the rows. If so, write such"
                        + " clock times as in 24:10. If it is the calendar's day, sort the rows by day and clock time.");
    }

    /** Refuses days on which a late beep of the day before seems to come first. */
    void refuseCalendarDays(Beeps beeps) {
        List<Integer> carriedOver = new ArrayList<>();
        for (List<Integer> rows : series) {
            for (int i = 1; i < rows.size(); i++) {
                if (isCarriedOver(rows, i, beeps)) {
                    carriedOver.add(rows.get(i));
                }
            }
        }
        for (int column = 0; column < table.names().size(); column++) {
            refuseByClock(column, beeps);
        }
        int unsorted = rowsOutOfOrder(time).size() - carriedOver.size();
        if (!carriedOver.isEmpty() && unsorted < Math.max(carriedOver.size(), MAX_SHARE_UNSORTED * steps / 5)) {
            refuse(
                    carriedOver.get(0),
                    "its row comes before that day's earlier beeps",
                    "CLOCK",
                    "sort the rows by day and beep");
        }
    }

    /** Whether a day opens with a late beep that goes on from the day before, and then returns to an earlier beep. */
    private static boolean isCarriedOver(List<Integer> rows, int i, Beeps beeps) {
        double day = beeps.day(rows.get(i));
        double beep = beeps.beep(rows.get(i));
        return beeps.day(rows.get(i - 1)) == day - 1
                && beeps.beep(rows.get(i - 1)) < beep
                && 2 * beep >= beeps.perDay() - 1
                && rows.subList(i, rows.size()).stream()
                        .takeWhile(row -> beeps.day(row) == day)
                        .anyMatch(row -> beeps.beep(row) < beep);
    }

    private void refuseByClock(int column, Beeps beeps) {
        if (series.stream().noneMatch(rows -> Stamp.isClock(table.cell(rows.get(0), column)))) {
            return;
        }
        IntPredicate late = row -> beeps.beep(row) > 0 && Stamp.secondsOfClock(table.cell(row, column)) < MORNING;
        Nights nights = nights(beeps::day, late);
        if (nights.onAnyDay()
                && !nights.onFirstDays()
                && !nights.afterLastDays().isEmpty()) {
            refuse(
                    nights.afterLastDays().get(0),
                    "column " + table.title(column) + " shows",
                    modelRows.header().reference(column),
                    "delete that column");
        }
    }

    /**
     * Where late answers share a day with others. By the calendar they never do on a person's first day, and those of the
     * last night are a day of their own, of which {@code afterLastDays} has a row.
     */
    private record Nights(boolean onAnyDay, boolean onFirstDays, List<Integer> afterLastDays) {}

    private Nights nights(IntToDoubleFunction dayOfRow, IntPredicate late) {
        List<TreeMap<Double, List<Integer>>> diaries = series.stream()
                .map(rows -> rows.stream()
                        .collect(Collectors.groupingBy(dayOfRow::applyAsDouble, TreeMap::new, Collectors.toList())))
                .toList();
        return new Nights(
                diaries.stream().flatMap(days -> days.values().stream()).anyMatch(day -> isPartlyLate(day, late)),
                diaries.stream().anyMatch(days -> isPartlyLate(days.firstEntry().getValue(), late)),
                diaries.stream()
                        .map(days -> days.lastEntry().getValue())
                        .filter(day -> day.stream().allMatch(late::test))
                        .map(day -> day.get(0))
                        .toList());
    }

    private static boolean isPartlyLate(List<Integer> day, IntPredicate late) {
        return day.stream().anyMatch(late::test) && !day.stream().allMatch(late::test);
    }

    private void refuse(int row, String evidence, String clock, String otherwise) {
        throw table.fault(
                row,
                dayColumn,
                ("seems to be the calendar's day of an answer after midnight, as %s. Its beep would join the wrong day."
                                + " Name the clock time's column too, as in --day %s, or give such rows the day before."
                                + " If the days are right, %s.")
                        .formatted(
                                evidence,
                                Shell.quote(modelRows.header().reference(dayColumn) + "," + clock),
                                otherwise));
    }

    /** The rows that are earlier than the row before them. */
    private List<Integer> rowsOutOfOrder(IntToDoubleFunction times) {
        return series.stream()
                .flatMap(rows -> IntStream.range(1, rows.size())
                        .filter(i -> times.applyAsDouble(rows.get(i)) < times.applyAsDouble(rows.get(i - 1)))
                        .mapToObj(rows::get))
                .toList();
    }

    private static List<Integer> without(List<Integer> rows, List<Integer> others) {
        Set<Integer> excluded = Set.copyOf(others);
        return rows.stream().filter(row -> !excluded.contains(row)).toList();
    }
}
