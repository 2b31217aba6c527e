package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.Collection;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.io.InputException;

/**
 * Time from a day and a beep that restarts each day. A night is one step, several steps, or a break, after which the
 * series starts afresh.
 */
final class TimeFromDays implements TimeFormat {
    private final Beeps beeps;
    private final Night night;
    private final boolean breaks;
    private final double stepsPerDay;

    TimeFromDays(Beeps beeps, Night night) {
        this.beeps = beeps;
        this.night = night;
        breaks = night.isBreak(beeps.perDay());
        stepsPerDay = beeps.perDay() + night.steps() - 1.0;
    }

    DayLayout layout() {
        return new DayLayout(beeps.perDay(), breaks ? 0 : night.steps());
    }

    /** Asks about the night if, as a break by default, it would hide the model's longest lag from the data. */
    void requireRoomFor(int longestLag, String file) {
        if (night.isDefault() && breaks && longestLag >= beeps.perDay()) {
            throw new InputException(("%s: the model has a lag of %s, but a day has only %s, so no response would show"
                            + " that lag if nights were breaks. Give the steps from a day's last beep to the next day's"
                            + " first, as in --night 1, or else confirm --night break.")
                    .formatted(file, longestLag, DataNotes.count(beeps.perDay(), "beep")));
        }
    }

    @Override
    public double spacingOfStarts() {
        return stepsPerDay;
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
        return beeps.dayLabel(day(time), Math.min(within, beeps.perDay() - 1)) + " "
                + (within < beeps.perDay() ? beeps.beepLabel(within) : "night " + (within - beeps.perDay() + 1));
    }

    @Override
    public String description() {
        return "%s, with %s a day and the night as %s"
                .formatted(
                        beeps.description(),
                        DataNotes.count(beeps.perDay(), "beep"),
                        breaks ? "a break" : DataNotes.count(night.steps(), "step"));
    }

    private double day(double time) {
        return Math.floor((time + 0.5) / stepsPerDay);
    }
}
