package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the values of a column that look like codes for a missing value. */
final class LikelyCodes {
    /** In ascending order. Each is also used with a minus sign. */
    private static final double[] USUAL_CODES = {
        77, 88, 97, 98, 99, 99.9, 99.99, 666, 777, 888, 997, 998, 999, 999.9, 999.99, 7777, 8888, 9997, 9998, 9999,
        9999.9, 9999.99, 99999, 999999, 9999999, 99999999
    };

    /** Surveys tell "refused" from "does not know" and "not asked", but seldom more. */
    private static final int MAX_CODES = 3;

    /** A rating scale has at most the levels 0 to 10. */
    private static final int MAX_LEVELS = 11;

    /** Fewer values than this do not show where a scale ends. */
    private static final int MIN_VALUES = 10;

    private final double[] sorted;

    /** Takes a column in which NaN is missing. */
    LikelyCodes(double[] values) {
        sorted = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
    }

    /** Usual codes, such as 999, that lie so far from the other values that they can hardly be real. */
    List<Double> extremeCodes() {
        DoubleSummaryStatistics rest = summaryWithout(LikelyCodes::isUsual);
        double range = rest.getMax() - rest.getMin();
        // 77 to 99 are ordinary answers on a slider, so they must lie further out than a longer code.
        return distinct(value -> rest.getCount() > 0
                && isUsual(value)
                && (value > rest.getMax() + (value < 100 ? Math.max(2 * range, value / 2) : range)
                        || (value < 0 && (rest.getMin() >= 0 || value < rest.getMin() - range))));
    }

    /** Values just outside the scale that the others fill, such as -1 or 9 beside 1 to 7. These may well be real. */
    List<Double> justOutside() {
        return sorted.length < MIN_VALUES
                ? List.of()
                : Stream.of(negativeCodes(), codesAboveRatings(), codesAboveSlider())
                        .flatMap(List::stream)
                        .distinct()
                        .sorted()
                        .toList();
    }

    /** The range and number of the values that are not codes. */
    DoubleSummaryStatistics summaryWithout(DoublePredicate isCode) {
        return Arrays.stream(sorted).filter(isCode.negate()).summaryStatistics();
    }

    /** A few whole negative numbers, where the scale is not one that runs from -k to k. */
    private List<Double> negativeCodes() {
        List<Double> codes = distinct(value -> value < 0);
        List<Double> rest = distinct(value -> value >= 0);
        if (codes.isEmpty() || codes.size() > MAX_CODES || rest.size() < 2 || !areWhole(codes)) {
            return List.of();
        }
        double top = rest.get(rest.size() - 1);
        boolean isSeparated = rest.get(0) - codes.get(codes.size() - 1) >= 2 && codes.get(0) != -top;
        return isSeparated || top >= -4 * codes.get(0) || (!areWhole(rest) && rest.size() > MAX_LEVELS)
                ? codes
                : List.of();
    }

    /**
     * Values that a gap separates from the top of a rating scale, such as 9 beside 1 to 5. The sparse tail of a count
     * does not qualify.
     */
    private List<Double> codesAboveRatings() {
        List<Double> levels = distinct(value -> value >= 0);
        int filled = 1;
        while (filled < levels.size() && levels.get(filled) == levels.get(filled - 1) + 1) {
            filled++;
        }
        if (filled < 2
                || filled > MAX_LEVELS
                || levels.size() - filled > MAX_CODES
                || !areWhole(levels)
                || levels.get(0) > 1) {
            return List.of();
        }
        List<Double> beyond = levels.subList(filled, levels.size());
        boolean looksLikeCodes =
                beyond.stream().allMatch(value -> value == 8 || value == 9 || (value > 10 && value % 11 == 0))
                        || (filled > 3 && beyond.size() == 1 && count(beyond.get(0)) >= 3);
        return looksLikeCodes ? beyond : List.of();
    }

    /** 101 beside 0 to 100, or a usual code that stands clear of the other values. */
    private List<Double> codesAboveSlider() {
        DoubleSummaryStatistics rest = summaryWithout(value -> isUsual(value) || value == 101);
        double margin = Math.max(1, (rest.getMax() - rest.getMin()) / 3);
        return distinct(value -> rest.getCount() >= MIN_VALUES
                && (value == 101
                        ? rest.getMax() <= 100 && rest.getMin() <= 50 && count(value) > 1
                        : isUsual(value) && value > rest.getMax() + margin && (value > 100 || count(value) > 1)));
    }

    private long count(double value) {
        return Arrays.stream(sorted).filter(other -> other == value).count();
    }

    private List<Double> distinct(DoublePredicate kind) {
        return IntStream.range(0, sorted.length)
                .filter(i -> (i == 0 || sorted[i] != sorted[i - 1]) && kind.test(sorted[i]))
                .mapToObj(i -> sorted[i])
                .toList();
    }

    private static boolean areWhole(List<Double> values) {
        return values.stream().allMatch(value -> value == Math.rint(value));
    }

    private static boolean isUsual(double value) {
        return value == -9 || Arrays.binarySearch(USUAL_CODES, Math.abs(value)) >= 0;
    }
}
