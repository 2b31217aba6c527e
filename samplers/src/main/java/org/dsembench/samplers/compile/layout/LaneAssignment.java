package org.dsembench.samplers.compile.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/**
 * The assignment of participants to vector lanes. A group of lanes costs as much as its longest series, so the
 * participants are sorted with the longest series first. Those with equal series keep their order.
 */
public final class LaneAssignment {
    /** Series whose sizes differ by less than about this fraction are sorted as equally long. */
    private static final double SIZE_TOLERANCE = 0.08;

    /** Where a participant's responses lie. */
    private record Extent(int person, int length, int answered, int first, int longestGap) {
        static Extent of(Dataset data, int person) {
            int answered = 0;
            int first = 0;
            int longestGap = 0;
            for (int t = 0, gap = 0; t < data.length(person); t++) {
                gap = data.responsesAt(person, t) == 0 ? gap + 1 : 0;
                first = answered == 0 ? t : first;
                answered += gap == 0 ? 1 : 0;
                longestGap = Math.max(longestGap, gap);
            }
            return new Extent(person, data.length(person), answered, first, longestGap);
        }
    }

    private final int[] people;
    private final int[] lanes;

    private LaneAssignment(int[] people) {
        this.people = people;
        lanes = new int[people.length];
        for (int lane = 0; lane < people.length; lane++) {
            lanes[people[lane]] = lane;
        }
    }

    /** Assigns participant i to lane i. */
    public static LaneAssignment asGiven(int participants) {
        return new LaneAssignment(IntStream.range(0, participants).toArray());
    }

    /**
     * Sorts the participants by the length of their series or, on a grid so sparse that the filter jumps its gaps, by
     * their number of answered occasions. Series of similar size are sorted by their gaps, because a group pays for
     * each distinct length of gap.
     */
    public static LaneAssignment byLength(Dataset data) {
        List<Extent> extents = IntStream.range(0, data.participants())
                .mapToObj(person -> Extent.of(data, person))
                .toList();
        ToIntFunction<Extent> size = SeriesRows.isSparse(
                        extents.stream().mapToLong(Extent::answered).sum(),
                        extents.stream().mapToLong(Extent::length).sum())
                ? Extent::answered
                : Extent::length;
        double largest = 1 + extents.stream().mapToInt(size).max().orElseThrow();
        Comparator<Extent> order = Comparator.<Extent>comparingInt(
                        extent -> (int) (StrictMath.log((1 + size.applyAsInt(extent)) / largest) / SIZE_TOLERANCE))
                .thenComparingInt(Extent::first)
                .thenComparingInt(Extent::longestGap)
                .thenComparingInt(size);
        return new LaneAssignment(extents.stream()
                .sorted(order.reversed())
                .mapToInt(Extent::person)
                .toArray());
    }

    public int lane(int person) {
        return lanes[person];
    }

    public int person(int lane) {
        return people[lane];
    }

    /** A point's parameters and deviates, with each participant numbered by their lane. */
    public Point toLaneOrder(Point point) {
        return reordered(point, people);
    }

    /** The inverse of {@link #toLaneOrder(Point)}. */
    public Point toOriginalOrder(Point point) {
        return reordered(point, lanes);
    }

    private static Point reordered(Point point, int[] sources) {
        double[][] deviates = Arrays.stream(point.deviates(Level.PERSON))
                .map(z ->
                        Arrays.stream(sources).mapToDouble(source -> z[source]).toArray())
                .toArray(double[][]::new);
        return new Point(point.parameters(), deviates, point.deviates(Level.TIME));
    }

    /** The dataset with each participant numbered by their lane. */
    public Dataset toLaneOrder(Dataset data) {
        return Arrays.equals(people, IntStream.range(0, people.length).toArray()) ? data : data.ofPeople(people);
    }
}
