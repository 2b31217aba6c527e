package org.dsembench.samplers.model;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How an indicator is observed. The model's equations hold for a normal <em>latent response</em>. For a
 * <em>limited</em> indicator, which is one that is ordinal, binary or censored, a {@link Dataset} may say only in which
 * interval the latent response lies.
 */
public sealed interface Response {

    /** What {@link #intervalOf} gives for a value that is the latent response itself, or is missing. */
    int NO_INTERVAL = -1;

    /** A range of the latent response. An open end is an infinite constant. */
    record Interval(Expression lower, Expression upper) {}

    /** The intervals that a value can stand for, in increasing order. */
    List<Interval> intervals();

    /** The index in {@link #intervals()} for a value that this response {@link #allows}, or {@link #NO_INTERVAL}. */
    int intervalOf(double value);

    /** Whether a value can be seen. */
    boolean allows(double value);

    /** The value that is seen of a latent response, given the value of each threshold. */
    double seen(double latent, ToDoubleFunction<Expression> thresholds);

    default boolean isLimited() {
        return !(this instanceof Normal);
    }

    /** The latent response itself is seen. */
    record Normal() implements Response {
        @Override
        public List<Interval> intervals() {
            return List.of();
        }

        @Override
        public int intervalOf(double value) {
            return NO_INTERVAL;
        }

        @Override
        public boolean allows(double value) {
            return true;
        }

        @Override
        public double seen(double latent, ToDoubleFunction<Expression> thresholds) {
            return latent;
        }
    }

    /**
     * A probit item: category k is seen where the latent response lies above k thresholds.
     *
     * <p>Thresholds that are estimated are successive parameters: the first, and then the positive step to each of the
     * others. A step whose own prior is flat takes its density from {@code prior}, at the threshold that it leads to.
     *
     * @param categories the value that stands for each category, from the lowest to the highest
     * @param thresholds one fewer than the categories, in increasing order: constants, or sums of parameters
     * @param prior the prior of each threshold, or null if they are fixed
     */
    record Ordinal(
            List<Double> categories,
            List<Expression> thresholds,
            @Nullable Prior prior) implements Response {
        public Ordinal {
            categories = categories.stream().map(value -> value + 0.0).toList();
            thresholds = List.copyOf(thresholds);
            if (thresholds.isEmpty()
                    || categories.size() != thresholds.size() + 1
                    || categories.stream().distinct().count() < categories.size()) {
                throw new IllegalArgumentException("expected two or more distinct categories, and one threshold fewer");
            }
        }

        /** The indices of the parameters: the first threshold, and then each step. None if the thresholds are fixed. */
        public List<Integer> parameters() {
            if (prior == null) {
                return List.of();
            }
            int first = ((Expression.ParameterValue) thresholds.get(0)).index();
            return IntStream.range(first, first + thresholds.size()).boxed().toList();
        }

        /** A binary item, which is one where the latent response is above zero and otherwise zero. */
        public static Ordinal binary() {
            return new Ordinal(List.of(0.0, 1.0), List.of(Expression.of(0)), null);
        }

        @Override
        public List<Interval> intervals() {
            return IntStream.range(0, categories.size())
                    .mapToObj(k -> new Interval(
                            k == 0 ? Expression.of(Double.NEGATIVE_INFINITY) : thresholds.get(k - 1),
                            k == thresholds.size() ? Expression.of(Double.POSITIVE_INFINITY) : thresholds.get(k)))
                    .toList();
        }

        /** Adding zero turns −0 into 0, which a list would tell apart. */
        @Override
        public int intervalOf(double value) {
            return categories.indexOf(value + 0.0);
        }

        @Override
        public boolean allows(double value) {
            return intervalOf(value) != NO_INTERVAL;
        }

        @Override
        public double seen(double latent, ToDoubleFunction<Expression> values) {
            return categories.get((int) thresholds.stream()
                    .filter(threshold -> latent > values.applyAsDouble(threshold))
                    .count());
        }
    }

    /**
     * A Tobit item: the latent response is seen between the limits, and beyond a limit the limit itself is seen. One
     * limit may be infinite.
     */
    record Censored(double lower, double upper) implements Response {
        public Censored {
            if (!(lower < upper)) {
                throw new IllegalArgumentException("the lower limit must be below the upper one");
            }
        }

        @Override
        public List<Interval> intervals() {
            return Stream.of(
                            new Interval(Expression.of(Double.NEGATIVE_INFINITY), Expression.of(lower)),
                            new Interval(Expression.of(upper), Expression.of(Double.POSITIVE_INFINITY)))
                    .filter(interval -> !interval.lower().equals(interval.upper()))
                    .toList();
        }

        @Override
        public int intervalOf(double value) {
            return value <= lower ? 0 : value >= upper ? (Double.isFinite(lower) ? 1 : 0) : NO_INTERVAL;
        }

        @Override
        public boolean allows(double value) {
            return value >= lower && value <= upper;
        }

        @Override
        public double seen(double latent, ToDoubleFunction<Expression> thresholds) {
            return Math.max(lower, Math.min(upper, latent));
        }
    }
}
