package org.dsembench.harness.dataset.time;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Header;
import org.dsembench.harness.dataset.columns.IndexColumn;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.text.Shell;

/** Days and beeps from a column each. A day is a number or a date. */
final class NumberedBeeps implements Beeps {
    private final DelimitedTable table;
    private final int dayColumn;
    private final int beepColumn;
    private final IndexColumn dayNumbers;
    private final IndexColumn beepNumbers;
    private final Optional<Stamps> dates;
    private final Optional<WakingDays> wakingDays;
    private final Optional<Double> firstDay;
    private final double firstBeep;
    private final double beeps;

    NumberedBeeps(ModelRows modelRows, Labels periods, Mapping mapping, DataNotes notes) {
        Header header = modelRows.header();
        table = modelRows.table();
        List<Integer> dayAndClock = mapping.hasAny(MappingKey.DAY)
                ? TimeFromColumn.columns(header, mapping)
                : List.of(header.find(Optional.empty(), "day", "--day COLUMN"));
        dayColumn = dayAndClock.get(0);
        beepColumn =
                header.find(mapping.get(MappingKey.BEEP), "beep", "--beep COLUMN, or use --time for one row a day");
        dayNumbers = new IndexColumn(modelRows, dayColumn);
        beepNumbers = new IndexColumn(modelRows, beepColumn);
        modelRows
                .answered()
                .filter(row -> Stamp.isTimeOfDay(table.cell(row, beepColumn)))
                .findFirst()
                .ifPresent(row -> {
                    throw table.fault(
                            row,
                            beepColumn,
                            "is a time of day and not a beep's number. In place of --beep, give --time "
                                    + Shell.quote(header.reference(beepColumn))
                                    + " and the time between beeps, as in --step 3h.");
                });
        // No study counts its days in hundreds of millions.
        boolean counted =
                modelRows.answered().noneMatch(row -> table.cell(row, dayColumn).matches("\\d{9}.*"));
        dates = StampColumn.find(
                        modelRows,
                        dayColumn,
                        dayAndClock.size() > 1 ? dayAndClock.get(1) : -1,
                        counted ? StampColumn.Expecting.INDEX : StampColumn.Expecting.DATES,
                        mapping,
                        notes)
                .map(source -> new Stamps(source, periods, mapping, notes));
        wakingDays = dates.map(stamps -> new WakingDays(modelRows, stamps, row -> beepNumbers.whole(row, ""), notes));
        firstDay = mapping.get(MappingKey.START)
                .map(setting -> Math.floor(dates.map(stamps -> stamps.seconds(setting, false) / Stamps.DAY)
                        .orElseGet(setting::number)));
        DoubleSummaryStatistics seen = modelRows
                .answered()
                .mapToDouble(row -> beepNumbers.whole(row, ""))
                .filter(beep -> !Double.isNaN(beep))
                .summaryStatistics();
        firstBeep = seen.getMin() == 0 ? 0 : 1;
        beeps = mapping.get(MappingKey.BEEPS)
                .map(setting -> (double) setting.count("the number of beeps a day"))
                .orElse(Math.max(1, seen.getMax() - firstBeep + 1));
        if (mapping.get(MappingKey.BEEPS).isEmpty()) {
            refuseStrayBeeps(modelRows);
        }
        if (dates.filter(Stamps::hasTimes).isEmpty()) {
            new AfterMidnight(modelRows, periods, dayColumn, row -> day(row) * beeps + beep(row))
                    .refuseCalendarDays(this);
        }
    }

    /** The largest beep sets the length of every day, so a running count or a stray value must not pass for it. */
    private void refuseStrayBeeps(ModelRows modelRows) {
        Map<List<Double>, DoubleSummaryStatistics> days = new HashMap<>();
        Set<Double> used = new HashSet<>();
        modelRows.answered().filter(row -> !Double.isNaN(day(row) + beep(row))).forEach(row -> {
            used.add(beepNumbers.real(row));
            days.computeIfAbsent(
                            List.of((double) modelRows.people().of(row), day(row)),
                            unused -> new DoubleSummaryStatistics())
                    .accept(beepNumbers.real(row));
        });
        double widest = days.values().stream()
                .mapToDouble(day -> day.getMax() - day.getMin() + 1)
                .max()
                .orElse(1);
        if (beeps > 2 * Math.min(widest, used.size()) + 3) {
            int highest = modelRows
                    .answered()
                    .filter(row -> beepNumbers.real(row) == firstBeep + beeps - 1)
                    .findFirst()
                    .orElseThrow();
            throw table.fault(
                    highest,
                    beepColumn,
                    "is far more than the beeps seen on any day. If it counts on across days, use it as --time. If not, correct the stray value or give --beeps.");
        }
    }

    @Override
    public double day(int row) {
        return wakingDays.isEmpty()
                ? dayNumbers.whole(row, "")
                : wakingDays.get().day(row);
    }

    @Override
    public double beep(int row) {
        double beep = beepNumbers.whole(row, "");
        if (beep < firstBeep || beep >= firstBeep + beeps) {
            throw table.fault(
                    row,
                    beepColumn,
                    "is not a beep from " + DataNotes.number(firstBeep) + " to "
                            + DataNotes.number(firstBeep + beeps - 1));
        }
        return beep - firstBeep;
    }

    @Override
    public int perDay() {
        return (int) beeps;
    }

    @Override
    public Optional<Double> firstDay() {
        return firstDay;
    }

    @Override
    public String dayLabel(double day, int beep) {
        return dates.isEmpty() ? "day " + DataNotes.number(day) : dates.get().dayLabel((long) day);
    }

    @Override
    public String beepLabel(int beep) {
        return "beep " + DataNotes.number(firstBeep + beep);
    }

    @Override
    public String description() {
        return "day " + table.title(dayColumn) + " and beep " + table.title(beepColumn);
    }
}
