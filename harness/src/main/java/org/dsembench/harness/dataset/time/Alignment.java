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
        /** A stretch of the grid is the same period for everyone, and within it each starts at their first response. */
        WITHIN_PERIODS,
        /** Each person starts at their first response, and their own periods follow each other. */
        PERSON
    }

    /**
     * The responses of one person in one period.
     *
     * @param stretch which of the grid's stretches between breaks it lies in
     * @param start the reading at that stretch's first occasion
     */
    record Series(int period, int stretch, double start) {}

    private final Kind kind;

    /** By person, and then by period. */
    private final List<SortedMap<Integer, Series>> series = new ArrayList<>();

    /** What every person has under a common alignment, whether they responded in a period or not. */
    private final SortedMap<Integer, Series> common = new TreeMap<>();

    /** The occasions that each stretch needs, as doubles because they may be beyond any limit. */
    private final double[] lengths;

    /** Takes the readings of the responses, by person and then by period. */
    Alignment(Kind kind, TimeFormat clock, List<SortedMap<Integer, double[]>> readings, int periods) {
        this.kind = kind;
        if (kind == Kind.COMMON) {
            readings.stream()
                    .flatMap(own -> own.entrySet().stream())
                    .collect(Collectors.groupingBy(
                            Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
                    .forEach((period, people) ->
                            common.put(period, new Series(period, period, clock.commonStart(people))));
        }
        double[] needed = new double[periods];
        for (SortedMap<Integer, double[]> own : readings) {
            SortedMap<Integer, Series> placed = kind == Kind.COMMON ? common : new TreeMap<>();
            own.forEach((period, times) -> {
                int stretch = kind == Kind.PERSON ? placed.size() : period;
                double start = placed.computeIfAbsent(
                                period, unused -> new Series(period, stretch, clock.ownStart(times)))
                        .start();
                double last = Arrays.stream(times).max().orElseThrow();
                needed[stretch] = Math.max(needed[stretch], Math.floor((last - start) / clock.step() + 0.5) + 1);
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

    int stretches() {
        return lengths.length;
    }

    double length(int stretch) {
        return lengths[stretch];
    }

    double occasions() {
        return Arrays.stream(lengths).sum();
    }

    Optional<Series> inPeriod(int person, int period) {
        return person < 0
                ? Optional.empty()
                : Optional.ofNullable(series.get(person).get(period));
    }

    Optional<Series> inStretch(int person, int stretch) {
        return kind == Kind.PERSON
                ? series.get(person).values().stream().skip(stretch).findFirst()
                : inPeriod(person, stretch);
    }
}
