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

/** One way in which a file states time. It gives each row a reading, and occasions are {@link #step()} apart. */
sealed interface TimeFormat permits TimeFromColumn, TimeFromDays, TimeFromRows {
    /** The row's reading, or NaN if it has none. A malformed one is an {@link InputException}. */
    double reading(int row);

    default double step() {
        return 1;
    }

    /** The reading at which a series that people share starts, given each one's readings. */
    double commonStart(Collection<double[]> people);

    /** The reading at which one person's own series starts, given their readings. */
    double ownStart(double[] readings);

    /** Whether a series starts afresh this many steps after its start. */
    default boolean breaksAt(int steps) {
        return false;
    }

    /** A reading in the file's own terms. */
    String label(double reading);

    /** Words that complete "Time is ...". */
    String description();

    /** A sentence, after a blank, on how to make a grid with too many empty points coarser; nothing if no option can. */
    default String adviceOnStep() {
        return "";
    }

    static TimeFormat of(ModelRows records, Labels periods, Mapping mapping, DataNotes account) {
        Header header = records.header();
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
            return new TimeFromDays(new NumberedBeeps(records, mapping, account), mapping);
        }
        mapping.forbid(
                "this needs time from --day and --beep, in place of a time column", MappingKey.BEEP, MappingKey.BEEPS);
        if (time.filter(given -> given.is(TimeFromRows.NAME)).isPresent()) {
            mapping.forbid(
                    "this needs a time column, but time is the order of the rows", MappingKey.STEP, MappingKey.START);
            mapping.forbid(
                    "time is the order of the rows, which has no days. To make nights breaks, give the day's column as --period.",
                    MappingKey.DAY,
                    MappingKey.NIGHT);
            return new TimeFromRows(records, periods, account);
        }
        TimeFromColumn clock = new TimeFromColumn(records, mapping, account);
        return mapping.hasAny(MappingKey.NIGHT)
                ? new TimeFromDays(new TimedBeeps(records, clock, mapping, account), mapping)
                : clock;
    }
}
