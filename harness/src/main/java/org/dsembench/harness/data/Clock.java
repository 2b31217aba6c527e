package org.dsembench.harness.data;

import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.input.InputException;

/** One way in which a file states time. It gives each row a reading, and occasions are {@link #step()} apart. */
sealed interface Clock permits ColumnClock, BeepClock, RowClock {
    /** The row's reading, or NaN if it has none. A malformed one is an {@link InputException}. */
    double reading(int row);

    default double step() {
        return 1;
    }

    /** The reading at which a series starts, given that of its earliest response. */
    double start(double earliest);

    /** Whether a series starts afresh this many steps after its start. */
    default boolean breaksAt(int steps) {
        return false;
    }

    /** A reading in the file's own terms. */
    String label(double reading);

    /** Words that complete "Time is ...". */
    String description();

    static Clock of(Records records, Labels periods, Mapping mapping, Account account) {
        Header header = records.header();
        Optional<Given> time = mapping.get(Key.TIME);
        boolean byDay = time.isEmpty()
                && (Stream.of(Key.DAY, Key.BEEP, Key.BEEPS, Key.NIGHT)
                                .anyMatch(key -> mapping.get(key).isPresent())
                        || (header.has("day") && header.has("beep") && !header.has("time")));
        if (byDay) {
            mapping.forbid("this needs a time column, but time comes from day and beep", Key.STEP);
            return new BeepClock(records, mapping);
        }
        mapping.forbid(
                "this needs time from --day and --beep, in place of a time column",
                Key.DAY,
                Key.BEEP,
                Key.BEEPS,
                Key.NIGHT);
        if (time.filter(given -> given.is(RowClock.NAME)).isPresent()) {
            mapping.forbid("this needs a time column, but time is the order of the rows", Key.STEP, Key.START);
            return new RowClock(records, periods, account);
        }
        int column = header.find(
                time,
                "time",
                "--time COLUMN, or --day COLUMN --beep COLUMN, or --time " + RowClock.NAME
                        + " if each row is one step");
        return new ColumnClock(records, column, mapping);
    }
}
