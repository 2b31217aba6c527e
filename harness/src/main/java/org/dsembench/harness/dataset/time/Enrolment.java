package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;

/**
 * Tells people who enrolled on different dates from people who began together and missed their first prompts. Had they
 * begun together, the wait for the first response would be like the wait for the next one from any later time.
 */
final class Enrolment {
    /** People may miss more prompts at the start than later, by this factor. */
    private static final double SLOW_START = 1.5;

    private static final double STANDARD_ERRORS = 3;

    /** A mean delay below this many steps or days moves too few people to matter. */
    private static final double NEGLIGIBLE_DELAY = 0.1;

    private Enrolment() {}

    /** Takes the times of the responses, by person and then by period. */
    static boolean isStaggered(List<SortedMap<Integer, double[]>> times, Alignment common, TimeFormat format) {
        DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
        double laterTimes = 0;
        double waits = 0;
        double squaredWaits = 0;
        for (int person = 0; person < times.size(); person++) {
            for (int period : times.get(person).keySet()) {
                double start = common.inPeriod(person, period).orElseThrow().start();
                // The steps, or with beeps the days, on which the person responded.
                double[] answered = Arrays.stream(times.get(person).getOrDefault(period, new double[0]))
                        .map(time -> Math.floor((time - start + format.step() / 2) / format.spacingOfStarts()))
                        .sorted()
                        .distinct()
                        .toArray();
                delays.accept(answered[0]);
                for (int i = 1; i < answered.length; i++) {
                    // From the times in a gap, the waits are missed, missed − 1, … and 0.
                    double missed = answered[i] - answered[i - 1] - 1;
                    laterTimes += missed + 1;
                    waits += missed * (missed + 1) / 2;
                    squaredWaits += missed * (missed + 1) * (2 * missed + 1) / 6;
                }
            }
        }
        double meanWait = waits / Math.max(1, laterTimes);
        double variance = Math.max(0, squaredWaits / Math.max(1, laterTimes) - meanWait * meanWait);
        return delays.getAverage()
                > NEGLIGIBLE_DELAY + SLOW_START * meanWait + STANDARD_ERRORS * Math.sqrt(variance / delays.getCount());
    }
}
