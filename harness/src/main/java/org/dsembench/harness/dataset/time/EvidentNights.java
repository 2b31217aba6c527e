package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.ModelRows;

/**
 * Decides whether time stamps plainly come from several beeps a day with nights between them. Where they do not, as in
 * measurements around the clock or once a day, the stamps keep their real distances.
 */
final class EvidentNights {
    private static final double MIN_NIGHT_SECONDS = 4 * 3600;

    /** A night is at least this many times as long as a step, and as the median gap between a day's responses. */
    private static final double MIN_NIGHT_IN_GAPS = 1.5;

    /** The share of the responses that may lie in the night, since a few people answer late. */
    private static final double MAX_SHARE_AT_NIGHT = 0.01;

    private EvidentNights() {}

    static boolean areIn(ModelRows modelRows, Labels periods, TimeFromColumn column) {
        Stamps stamps = column.stamps().orElse(null);
        if (stamps == null || !stamps.hasTimes() || column.step() >= Stamps.DAY) {
            return false;
        }
        // In these times, a day begins at a multiple of 24 hours.
        List<double[]> series = modelRows
                .answered()
                .filter(row -> !Double.isNaN(stamps.localSeconds(row)))
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> (long) modelRows.people().of(row) * periods.size() + periods.of(row)))
                .values()
                .stream()
                .map(rows -> rows.stream()
                        .mapToDouble(row -> stamps.localSeconds(row) - stamps.dayStart())
                        .sorted()
                        .toArray())
                .toList();
        List<Double> daytimeGaps = new ArrayList<>();
        long overnightGaps = 0;
        for (double[] times : series) {
            for (int i = 1; i < times.length; i++) {
                if (Math.floor(times[i] / Stamps.DAY) > Math.floor(times[i - 1] / Stamps.DAY)) {
                    overnightGaps++;
                } else if (times[i] - times[i - 1] >= column.step() / 2) {
                    daytimeGaps.add(times[i] - times[i - 1]);
                }
            }
        }
        // Even with two beeps a day, of which a third are missed, one gap in three lies within a day.
        if (overnightGaps == 0 || 2L * daytimeGaps.size() < overnightGaps) {
            return false;
        }
        Collections.sort(daytimeGaps);
        double medianGap = daytimeGaps.get(daytimeGaps.size() / 2);
        double night = Math.max(MIN_NIGHT_SECONDS, MIN_NIGHT_IN_GAPS * Math.max(column.step(), medianGap));
        double shareAtNight = series.stream()
                .flatMapToDouble(Arrays::stream)
                .map(time -> Math.abs(Math.IEEEremainder(time, Stamps.DAY)) < night / 2 ? 1 : 0)
                .average()
                .orElseThrow();
        return shareAtNight <= MAX_SHARE_AT_NIGHT;
    }
}
