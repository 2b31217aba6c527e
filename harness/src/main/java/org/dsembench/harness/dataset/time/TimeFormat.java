package org.dsembench.harness.dataset.time;

import java.util.Collection;
import java.util.Optional;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Header;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.MappingValue;
import org.dsembench.harness.dataset.columns.ModelRows;

/**
 * One way in which a file states time. It gives each row a time as one number, and occasions are {@link #step()} apart.
 */
sealed interface TimeFormat permits TimeFromColumn, TimeFromDays, TimeFromRows {
    /** The row's time, or NaN if it has none. A malformed one is an {@link InputException}. */
    double timeOf(int row);

    default double step() {
        return 1;
    }

    /** The time of the first occasion if everyone shares it, given each person's times. */
    double commonStart(Collection<double[]> people);

    /** The time of one person's own first occasion, given their times. */
    double ownStart(double[] times);

    /** The time between two successive values that {@link #ownStart} can take: a step, or a day of beeps. */
    default double spacingOfStarts() {
        return step();
    }

    /** Whether a series starts afresh this many steps after its start. */
    default boolean breaksAt(int steps) {
        return false;
    }

    /** A time as the file would write it. */
    String label(double time);

    /** Words that complete "Time is ...". */
    String description();

    /** Advice on making the grid coarser, which starts with a blank so that it can be appended; "" if no option can. */
    default String adviceOnStep() {
        return "";
    }

    static TimeFormat of(ModelRows modelRows, Labels periods, Mapping mapping, DataNotes notes) {
        Header header = modelRows.header();
        Optional<MappingValue> time = mapping.get(MappingKey.TIME);
        Night night = Night.of(mapping);
        if (time.isEmpty() && comesFromBeeps(header, mapping, night)) {
            mapping.forbid(
                    "this needs a time column, but time comes from day and beep. For a clock time, give --time in place of --beep.",
                    MappingKey.STEP);
            return new TimeFromDays(new NumberedBeeps(modelRows, periods, mapping, notes), night);
        }
        mapping.forbid(
                "this needs time from --day and --beep, in place of a time column", MappingKey.BEEP, MappingKey.BEEPS);
        if (time.filter(setting -> setting.is(TimeFromRows.NAME)).isPresent()) {
            mapping.forbid(
                    "this needs a time column, but time is the order of the rows", MappingKey.STEP, MappingKey.START);
            String noDays =
                    "time is the order of the rows, which has no days. To make nights breaks, give the day's column as --period.";
            mapping.forbid(noDays, MappingKey.DAY);
            if (night.needsDays()) {
                mapping.forbid(noDays, MappingKey.NIGHT);
            }
            return new TimeFromRows(modelRows, periods, notes);
        }
        TimeFromColumn fromColumn = new TimeFromColumn(modelRows, periods, mapping, notes);
        return night.needsDays() || (night.isDefault() && EvidentNights.areIn(modelRows, periods, fromColumn))
                ? new TimeFromDays(new TimedBeeps(modelRows, fromColumn, mapping, notes), night)
                : fromColumn;
    }

    /** Without options, the columns day and beep are preferred to the column time, which does not show the nights. */
    private static boolean comesFromBeeps(Header header, Mapping mapping, Night night) {
        if (mapping.hasAny(MappingKey.DAY, MappingKey.BEEP, MappingKey.BEEPS)) {
            return true;
        }
        boolean hasStep = mapping.hasAny(MappingKey.STEP);
        if (night.needsDays() && !hasStep) {
            return header.has("day") || !header.has("time");
        }
        return header.has("day") && header.has("beep") && (!header.has("time") || (night.isDefault() && !hasStep));
    }
}
