package org.dsembench.harness.dataset.time;

import java.time.LocalTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;

/**
 * Days and beeps from time stamps alone. A day ends in the middle of the night, so an answer after midnight belongs to
 * the evening before, and beeps are the points of a grid over the time of day.
 */
final class TimedBeeps implements Beeps {
    private final TimeFromColumn column;
    private final Stamps stamps;
    private final Labels people;
    private final Optional<Double> firstDay;

    /** Seconds after midnight of each person's first beep of the day. */
    private final double[] firstBeeps;

    private final boolean sharedSchedule;
    private final int perDay;

    TimedBeeps(ModelRows modelRows, TimeFromColumn column, Mapping mapping, DataNotes notes) {
        this.column = column;
        stamps = column.stamps()
                .filter(found -> found.hasTimes() && column.step() < Stamps.DAY)
                .orElseThrow(() -> mapping.get(MappingKey.NIGHT)
                        .orElseThrow()
                        .fault(
                                "this needs time from --day and --beep, or time stamps with a --step of less than a day. In "
                                        + modelRows.table().file() + ", time is " + column.description() + "."));
        people = modelRows.people();
        Optional<Double> start = mapping.get(MappingKey.START).map(setting -> stamps.seconds(setting, false));
        firstDay = start.map(seconds -> seconds % Stamps.DAY == 0 ? seconds / Stamps.DAY : dayOf(seconds));
        Optional<Double> statedBeep =
                start.filter(seconds -> seconds % Stamps.DAY != 0).map(this::timeOfDay);
        sharedSchedule = mapping.choice(MappingKey.ALIGN, Grid.Align.AUTO) != Grid.Align.PERSON;
        int[] rows = modelRows
                .answered()
                .filter(row -> !Double.isNaN(stamps.localSeconds(row)))
                .toArray();
        firstBeeps = new double[people.size()];
        if (sharedSchedule) {
            Arrays.fill(firstBeeps, firstBeep(Arrays.stream(rows).boxed().toList(), statedBeep));
        } else {
            Arrays.stream(rows)
                    .boxed()
                    .collect(Collectors.groupingBy(people::of))
                    .forEach((person, personRows) -> firstBeeps[person] = firstBeep(personRows, statedBeep));
        }
        perDay = 1
                + (int) Arrays.stream(rows)
                        .mapToLong(row -> Math.round(position(row)))
                        .max()
                        .orElse(0);
        notes.note("A day is taken to end at " + clockTime(stamps.dayStart())
                + ", amid the longest stretch without responses.");
    }

    /** The first point of the grid over these rows' times of day. */
    private double firstBeep(List<Integer> rows, Optional<Double> stated) {
        Collection<double[]> days = rows.stream()
                .collect(Collectors.groupingBy(row -> List.of((double) people.of(row), day(row))))
                .values()
                .stream()
                .map(day -> day.stream()
                        .mapToDouble(row -> timeOfDay(stamps.localSeconds(row)))
                        .toArray())
                .toList();
        double earliest = days.stream().flatMapToDouble(Arrays::stream).min().orElseThrow();
        return stated.map(time -> GridPhase.pointNear(earliest, time, column.step()))
                .orElseGet(() -> GridPhase.firstPoint(days, column.step()));
    }

    private double dayOf(double seconds) {
        return Math.floor((seconds - stamps.dayStart()) / Stamps.DAY);
    }

    private double timeOfDay(double seconds) {
        return seconds - dayOf(seconds) * Stamps.DAY;
    }

    private double position(int row) {
        return people.of(row) < 0
                ? Double.NaN
                : (timeOfDay(stamps.localSeconds(row)) - firstBeeps[people.of(row)]) / column.step();
    }

    @Override
    public double day(int row) {
        return dayOf(stamps.localSeconds(row));
    }

    /** Only a row without responses can lie outside the day's beeps. */
    @Override
    public double beep(int row) {
        double position = position(row);
        return Math.round(position) >= 0 && Math.round(position) < perDay ? position : Double.NaN;
    }

    @Override
    public int perDay() {
        return perDay;
    }

    @Override
    public Optional<Double> firstDay() {
        return firstDay;
    }

    @Override
    public String dayLabel(double day, int beep) {
        double seconds = sharedSchedule ? firstBeeps[0] + beep * column.step() : 0;
        return stamps.dayLabel((long) (day + Math.floor(Math.rint(seconds) / Stamps.DAY)));
    }

    @Override
    public String beepLabel(int beep) {
        return sharedSchedule ? clockTime(firstBeeps[0] + beep * column.step()) : "beep " + (beep + 1);
    }

    @Override
    public String description() {
        return column.description();
    }

    private static String clockTime(double seconds) {
        return LocalTime.MIDNIGHT.plusSeconds(Math.round(seconds)).toString();
    }
}
