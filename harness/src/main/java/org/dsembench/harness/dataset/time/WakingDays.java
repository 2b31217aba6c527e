package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.ModelRows;

/**
 * The day of each numbered beep, from its date or time stamp. An answer after midnight stays on the day of its beep,
 * which the usual time of that beep reveals. All times here are in days.
 */
final class WakingDays {
    private static final double SIX_HOURS = 0.25;

    private final Stamps stamps;
    private final IntToDoubleFunction beepOfRow;

    /** For each beep, the time of day before which an answer belongs to the day before. It may be negative. */
    private final Map<Double, Double> cutOffs = new HashMap<>();

    WakingDays(ModelRows modelRows, Stamps stamps, IntToDoubleFunction beepOfRow, DataNotes notes) {
        this.stamps = stamps;
        this.beepOfRow = beepOfRow;
        if (!stamps.hasTimes()) {
            return;
        }
        int[] rows = modelRows
                .answered()
                .filter(row -> !Double.isNaN(stamps.days(row) + beepOfRow.applyAsDouble(row)))
                .toArray();
        // Times of day are averaged as directions on the clock.
        SortedMap<Double, double[]> directions = new TreeMap<>();
        for (int row : rows) {
            double[] sum = directions.computeIfAbsent(beepOfRow.applyAsDouble(row), beep -> new double[2]);
            sum[0] += Math.cos(2 * Math.PI * timeOfDay(stamps.days(row)));
            sum[1] += Math.sin(2 * Math.PI * timeOfDay(stamps.days(row)));
        }
        double earliest = 0;
        for (Map.Entry<Double, double[]> beep : directions.entrySet()) {
            double mean = Math.atan2(beep.getValue()[1], beep.getValue()[0]) / (2 * Math.PI);
            // This counts from the midnight before the first beep, so it exceeds 1 for the beeps of a night shift.
            double usual = earliest + timeOfDay(mean - earliest);
            // An answer goes to the day on which it is nearest to the usual time. But a day's first or only beep may
            // well be answered early, so that from six in the morning it keeps its date.
            cutOffs.put(beep.getKey(), cutOffs.isEmpty() ? Math.min(usual - 0.5, SIX_HOURS) : usual - 0.5);
            // The mean of a beep that few people answered can lie somewhat before that of the beep before it.
            earliest = usual - SIX_HOURS;
        }
        long late = Arrays.stream(rows).filter(this::belongsToTheDayBefore).count();
        if (late > 0) {
            notes.note("Kept " + DataNotes.count(late, "answer") + " from after midnight on the day before.");
        }
    }

    /** The day, counted from 1970, or NaN if the row has none. */
    double day(int row) {
        return Math.floor(stamps.days(row)) - (belongsToTheDayBefore(row) ? 1 : 0);
    }

    private boolean belongsToTheDayBefore(int row) {
        return timeOfDay(stamps.days(row)) < cutOffs.getOrDefault(beepOfRow.applyAsDouble(row), 0.0);
    }

    private static double timeOfDay(double days) {
        return days - Math.floor(days);
    }
}
