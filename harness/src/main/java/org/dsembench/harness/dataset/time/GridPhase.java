package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where the points of a grid lie among real times. They lie at the earliest time and whole steps after it, unless that
 * splits a cluster of responses between two points: then one early answer would shift
 * everyone else's responses onto the wrong occasions. A grid's phase is its offset, as a fraction of a step.
 */
final class GridPhase {
    /** Phases are multiples of this part of a step, which for steps of hours gives round clock times. */
    private static final int PHASES = 360;

    /**
     * The mean resultant length from which phases count as clustered: a normal spread with an SD of a fifth of a step.
     */
    private static final double MIN_RESULTANT_LENGTH = 0.45;

    /** Fewer close pairs than this could all be separated at some phase by chance. */
    private static final int MIN_CLOSE_PAIRS = 5;

    /**
     * The largest error, in steps, with which the grid may represent the gap between two responses. A larger one means
     * that close responses fall on different points, or that distant ones fall on the same point.
     */
    private static final double MAX_GAP_ERROR = 0.75;

    /** With fewer distorted gaps than this, another phase could halve their number by chance. */
    private static final int MIN_DISTORTIONS = 10;

    /** Each person's times in steps, ascending. */
    private final List<double[]> series;

    /** Each pair of a person's successive times that are less than a step apart. */
    private final List<double[]> closePairs = new ArrayList<>();

    private record Trial(double phase, int collisions, long length) {}

    private GridPhase(List<double[]> series) {
        this.series = series;
        for (double[] times : series) {
            for (int i = 1; i < times.length; i++) {
                if (times[i] > times[i - 1] && times[i] < times[i - 1] + 1) {
                    closePairs.add(new double[] {times[i - 1], times[i]});
                }
            }
        }
    }

    /** The first point of a grid for these people's times. */
    static double firstPoint(Collection<double[]> people, double step) {
        double earliest = people.stream().flatMapToDouble(Arrays::stream).min().orElseThrow();
        double origin = Math.floor(earliest / step) * step;
        GridPhase times = new GridPhase(people.stream()
                .map(personTimes -> Arrays.stream(personTimes)
                        .map(time -> (time - origin) / step)
                        .sorted()
                        .toArray())
                .toList());
        OptionalDouble phase = times.betterThan((earliest - origin) / step);
        return phase.isEmpty() ? earliest : pointNear(earliest, origin + phase.getAsDouble() * step, step);
    }

    /** The point nearest to a time, on the grid that passes through another. */
    static double pointNear(double time, double through, double step) {
        return through + Math.floor((time - through) / step + 0.5) * step;
    }

    /** A phase that fits the times clearly better than the default one, if there is any. */
    private OptionalDouble betterThan(double defaultPhase) {
        int collisions = collisions(defaultPhase);
        int distortions = distortions(defaultPhase);
        if (collisions == 0 && 10L * distortions <= allTimes().count()) {
            return OptionalDouble.empty();
        }
        double cosine =
                allTimes().map(time -> Math.cos(2 * Math.PI * time)).average().orElseThrow();
        double sine =
                allTimes().map(time -> Math.sin(2 * Math.PI * time)).average().orElseThrow();
        double centre = Math.rint(Math.atan2(sine, cosine) / (2 * Math.PI) * PHASES) / PHASES;
        OptionalDouble best = OptionalDouble.empty();
        boolean clustered = Math.hypot(cosine, sine) >= MIN_RESULTANT_LENGTH;
        if (clustered || distortions >= MIN_DISTORTIONS) {
            double phase = bestNear(centre, PHASES / 4);
            // Where a step is meant to hold several responses, as for daily means, no phase does away with collisions.
            boolean distortsLess = 2 * distortions(phase) < distortions && 2L * collisions(phase) <= 3L * collisions;
            if (distortsLess || (clustered && collisions(phase) < collisions)) {
                best = OptionalDouble.of(phase);
            }
        }
        // Prompts drawn at random within blocks of the day show no cluster, yet one phase separates them all.
        int remaining = collisions(best.orElse(defaultPhase));
        if (remaining >= MIN_CLOSE_PAIRS || (remaining > 0 && !clustered && closePairs.size() >= MIN_CLOSE_PAIRS)) {
            double phase = bestNear(centre, PHASES);
            return 10 * collisions(phase) <= remaining ? OptionalDouble.of(phase) : best;
        }
        return best;
    }

    /**
     * Tries {@code count} phases around a centre. The fewest collisions win, then the shortest grid, then the nearest.
     */
    private double bestNear(double centre, int count) {
        DoubleSummaryStatistics ends = allTimes().summaryStatistics();
        return IntStream.range(0, count)
                .mapToObj(turn -> centre + (turn % 2 == 0 ? turn : -turn - 1) / (2.0 * PHASES))
                .map(phase ->
                        new Trial(phase, collisions(phase), point(ends.getMax(), phase) - point(ends.getMin(), phase)))
                .min(Comparator.comparingInt(Trial::collisions).thenComparingLong(Trial::length))
                .orElseThrow()
                .phase();
    }

    private DoubleStream allTimes() {
        return series.stream().flatMapToDouble(Arrays::stream);
    }

    /** How often two different times of one person go to one point. */
    private int collisions(double phase) {
        return (int) closePairs.stream()
                .filter(pair -> point(pair[0], phase) == point(pair[1], phase))
                .count();
    }

    /** How often the steps between a person's successive points are far from the time between them. */
    private int distortions(double phase) {
        int count = 0;
        for (double[] times : series) {
            for (int i = 1; i < times.length; i++) {
                long steps = point(times[i], phase) - point(times[i - 1], phase);
                count += Math.abs(steps - (times[i] - times[i - 1])) > MAX_GAP_ERROR ? 1 : 0;
            }
        }
        return count;
    }

    private static long point(double time, double phase) {
        return Math.round(time - phase);
    }
}
