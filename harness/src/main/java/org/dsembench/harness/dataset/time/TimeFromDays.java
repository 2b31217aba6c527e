package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.Collection;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;

/**
 * Time from a day and a beep that restarts each day. A night is one step, several steps, or a break, after which the
 * series starts afresh.
 */
final class TimeFromDays implements TimeFormat {
    private final Beeps beeps;
    private final boolean breaks;
    private final int night;
    private final double stepsPerDay;

    TimeFromDays(Beeps beeps, Mapping mapping) {
        this.beeps = beeps;
        breaks = mapping.get(MappingKey.NIGHT)
                .filter(setting -> setting.is("break"))
                .isPresent();
        night = breaks
                ? 1
                : mapping.get(MappingKey.NIGHT)
                        .map(setting -> setting.count("a number of steps, or break"))
                        .orElse(1);
        stepsPerDay = beeps.perDay() + night - 1.0;
    }

    @Override
    public double timeOf(int row) {
        return beeps.day(row) * stepsPerDay + beeps.beep(row);
    }

    @Override
    public double commonStart(Collection<double[]> people) {
        return beeps.firstDay()
                .map(day -> day * stepsPerDay)
                .orElseGet(
                        () -> people.stream().mapToDouble(this::ownStart).min().orElseThrow());
    }

    @Override
    public double ownStart(double[] times) {
        return day(Arrays.stream(times).min().orElseThrow()) * stepsPerDay;
    }

    @Override
    public boolean breaksAt(int steps) {
        return breaks && steps % stepsPerDay == 0;
    }

    @Override
    public String label(double time) {
        int within = (int) Math.round(time - day(time) * stepsPerDay);
        return beeps.dayLabel(day(time)) + " "
                + (within < beeps.perDay() ? beeps.beepLabel(within) : "night " + (within - beeps.perDay() + 1));
    }

    @Override
    public String description() {
        return "%s, with %s a day and the night as %s"
                .formatted(
                        beeps.description(),
                        DataNotes.count(beeps.perDay(), "beep"),
                        breaks ? "a break" : DataNotes.count(night, "step"));
    }

    private double day(double time) {
        return Math.floor((time + 0.5) / stepsPerDay);
    }
}
