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
        boolean byBeep = time.isEmpty()
                && (mapping.hasAny(MappingKey.DAY, MappingKey.BEEP, MappingKey.BEEPS)
                        || (mapping.hasAny(MappingKey.NIGHT)
                                && !mapping.hasAny(MappingKey.STEP)
                                && (header.has("day") || !header.has("time")))
                        || (header.has("day") && header.has("beep") && !header.has("time")));
        if (byBeep) {
            mapping.forbid(
                    "this needs a time column, but time comes from day and beep. For a clock time, give --time in place of --beep.",
                    MappingKey.STEP);
            return new TimeFromDays(new NumberedBeeps(modelRows, mapping, notes), mapping);
        }
        mapping.forbid(
                "this needs time from --day and --beep, in place of a time column", MappingKey.BEEP, MappingKey.BEEPS);
        if (time.filter(setting -> setting.is(TimeFromRows.NAME)).isPresent()) {
            mapping.forbid(
                    "this needs a time column, but time is the order of the rows", MappingKey.STEP, MappingKey.START);
            mapping.forbid(
                    "time is the order of the rows, which has no days. To make nights breaks, give the day's column as --period.",
                    MappingKey.DAY,
                    MappingKey.NIGHT);
            return new TimeFromRows(modelRows, periods, notes);
        }
        TimeFromColumn fromColumn = new TimeFromColumn(modelRows, mapping, notes);
        return mapping.hasAny(MappingKey.NIGHT)
                ? new TimeFromDays(new TimedBeeps(modelRows, fromColumn, mapping, notes), mapping)
                : fromColumn;
    }
}
