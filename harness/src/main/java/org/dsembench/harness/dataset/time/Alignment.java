package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One way to lay people's series side by side: where each starts, and how many occasions that takes. */
final class Alignment {
    /** What people's series have in common. */
    enum Kind {
        /** An occasion is the same time for everyone. */
        COMMON,
        /** A segment of the grid is the same period for everyone, and within it each starts at their first response. */
        WITHIN_PERIODS,
        /** Each person starts at their first response, and their own periods follow each other. */
        PERSON
    }

    /**
     * The responses of one person in one period.
     *
     * @param segment the part of the grid, between two periods' breaks, in which it lies
     * @param start the time of that segment's first occasion
     */
    record Series(int period, int segment, double start) {}

    private final Kind kind;

    /** Each person's series, by period. */
    private final List<SortedMap<Integer, Series>> series = new ArrayList<>();

    /** The series of each period under a common alignment. Everyone has them, also those who did not respond. */
    private final SortedMap<Integer, Series> common = new TreeMap<>();

    /** The occasions that each segment needs, as doubles because they may be beyond any limit. */
    private final double[] lengths;

    /** Takes the times of the responses, by person and then by period. */
    Alignment(Kind kind, TimeFormat timeFormat, List<SortedMap<Integer, double[]>> times, int periods) {
        this.kind = kind;
        if (kind == Kind.COMMON) {
            times.stream()
                    .flatMap(byPeriod -> byPeriod.entrySet().stream())
                    .collect(Collectors.groupingBy(
                            Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
                    .forEach((period, people) ->
                            common.put(period, new Series(period, period, timeFormat.commonStart(people))));
        }
        double[] needed = new double[periods];
        for (SortedMap<Integer, double[]> byPeriod : times) {
            SortedMap<Integer, Series> placed = kind == Kind.COMMON ? common : new TreeMap<>();
            byPeriod.forEach((period, personTimes) -> {
                int segment = kind == Kind.PERSON ? placed.size() : period;
                double start = placed.computeIfAbsent(
                                period, unused -> new Series(period, segment, timeFormat.ownStart(personTimes)))
                        .start();
                double last = Arrays.stream(personTimes).max().orElseThrow();
                needed[segment] = Math.max(needed[segment], Math.floor((last - start) / timeFormat.step() + 0.5) + 1);
            });
            series.add(placed);
        }
        lengths = kind == Kind.PERSON
                ? Arrays.stream(needed).filter(length -> length > 0).toArray()
                : needed;
    }

    Kind kind() {
        return kind;
    }

    int segments() {
        return lengths.length;
    }

    double length(int segment) {
        return lengths[segment];
    }

    double occasions() {
        return Arrays.stream(lengths).sum();
    }

    Optional<Series> inPeriod(int person, int period) {
        return person < 0
                ? Optional.empty()
                : Optional.ofNullable(series.get(person).get(period));
    }

    Optional<Series> inSegment(int person, int segment) {
        return kind == Kind.PERSON
                ? series.get(person).values().stream().skip(segment).findFirst()
                : inPeriod(person, segment);
    }
}
