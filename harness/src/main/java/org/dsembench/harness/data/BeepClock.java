package org.dsembench.harness.data;

import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dsembench.harness.input.DelimitedTable;
import org.jspecify.annotations.Nullable;

/** Time from a day and a beep that restarts each day. A night is one step, several, or a break. */
final class BeepClock implements Clock {
    private final DelimitedTable table;
    private final IndexColumn dayNumbers;
    private final @Nullable Stamps dates;
    private final int beepColumn;
    private final IndexColumn beepNumbers;
    private final double firstBeep;
    private final double beeps;
    private final boolean breaks;
    private final double stepsPerDay;
    private final Optional<Double> firstDay;
    private final String description;

    BeepClock(Records records, Mapping mapping) {
        Header header = records.header();
        table = records.table();
        int dayColumn = header.find(mapping.get(Key.DAY), "day", "--day COLUMN");
        beepColumn = header.find(mapping.get(Key.BEEP), "beep", "--beep COLUMN, or use --time for one row a day");
        dayNumbers = new IndexColumn(records, dayColumn);
        beepNumbers = new IndexColumn(records, beepColumn);
        Stamps stamps = Stamps.fill(records, dayColumn) ? new Stamps(records, dayColumn, mapping) : null;
        dates = stamps;
        firstDay = mapping.get(Key.START)
                .map(given -> Math.floor(stamps == null ? given.number() : stamps.seconds(given) / Stamps.DAY));
        DoubleSummaryStatistics seen = records.answered()
                .mapToDouble(row -> beepNumbers.whole(row, ""))
                .filter(beep -> !Double.isNaN(beep))
                .summaryStatistics();
        firstBeep = seen.getMin() == 0 ? 0 : 1;
        beeps = mapping.get(Key.BEEPS)
                .map(given -> (double) given.count("the number of beeps a day"))
                .orElse(Math.max(1, seen.getMax() - firstBeep + 1));
        breaks = mapping.get(Key.NIGHT).filter(given -> given.is("break")).isPresent();
        int night = breaks
                ? 1
                : mapping.get(Key.NIGHT)
                        .map(given -> given.count("a number of steps, or break"))
                        .orElse(1);
        stepsPerDay = beeps + night - 1;
        description = "day %s and beep %s, with %s a day and the night as %s"
                .formatted(
                        header.name(dayColumn),
                        header.name(beepColumn),
                        Account.count((long) beeps, "beep"),
                        breaks ? "a break" : Account.count(night, "step"));
        if (mapping.get(Key.BEEPS).isEmpty()) {
            refuseStrayBeeps(records);
        }
    }

    /** The largest beep sets the length of every day, so a running count or a stray value must not pass for it. */
    private void refuseStrayBeeps(Records records) {
        Map<List<Double>, DoubleSummaryStatistics> days = new HashMap<>();
        Set<Double> used = new HashSet<>();
        records.answered().filter(row -> !Double.isNaN(reading(row))).forEach(row -> {
            used.add(beepNumbers.real(row));
            days.computeIfAbsent(
                            List.of((double) records.people().of(row), day(row)),
                            unused -> new DoubleSummaryStatistics())
                    .accept(beepNumbers.real(row));
        });
        double widest = days.values().stream()
                .mapToDouble(day -> day.getMax() - day.getMin() + 1)
                .max()
                .orElse(1);
        if (beeps > 2 * Math.min(widest, used.size()) + 3) {
            int highest = records.answered()
                    .filter(row -> beepNumbers.real(row) == firstBeep + beeps - 1)
                    .findFirst()
                    .orElseThrow();
            throw table.fault(
                    highest,
                    beepColumn,
                    "is far more than the beeps seen on any day. If it counts on across days, use it as --time. If not, mend the stray value or give --beeps.");
        }
    }

    private double day(int row) {
        return dates == null ? dayNumbers.whole(row, "") : dates.day(row);
    }

    @Override
    public double reading(int row) {
        double beep = beepNumbers.whole(row, "");
        if (beep < firstBeep || beep >= firstBeep + beeps) {
            throw table.fault(
                    row,
                    beepColumn,
                    "is not a beep from " + Account.number(firstBeep) + " to " + Account.number(firstBeep + beeps - 1));
        }
        return day(row) * stepsPerDay + (beep - firstBeep);
    }

    @Override
    public double start(double earliest) {
        return firstDay.orElse(Math.floor(earliest / stepsPerDay)) * stepsPerDay;
    }

    @Override
    public boolean breaksAt(int steps) {
        return breaks && steps % stepsPerDay == 0;
    }

    @Override
    public String label(double reading) {
        double day = Math.floor(reading / stepsPerDay);
        double within = reading - day * stepsPerDay;
        return (dates == null
                        ? "day " + Account.number(day)
                        : LocalDate.ofEpochDay((long) day).toString())
                + (within < beeps
                        ? " beep " + Account.number(firstBeep + within)
                        : " night " + Account.number(within - beeps + 1));
    }

    @Override
    public String description() {
        return description;
    }
}
