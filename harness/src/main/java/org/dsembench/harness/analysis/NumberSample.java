package org.dsembench.harness.analysis;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.diagnostics.Quantiles;

/** A sample of numbers from which NaN is left out. Every statistic of an empty sample is NaN. */
public final class NumberSample {
    private static final int RESAMPLES = 2000;
    private static final long BOOTSTRAP_SEED = 1;

    private final double[] sorted;

    /** A value and its 95% interval. */
    public record Interval(double value, double low, double high) {}

    public NumberSample(DoubleStream values) {
        sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
    }

    public static <T> NumberSample of(Collection<T> items, ToDoubleFunction<T> value) {
        return new NumberSample(items.stream().mapToDouble(value));
    }

    /** The values in ascending order. The array is not a copy. */
    public double[] values() {
        return sorted;
    }

    public int size() {
        return sorted.length;
    }

    public long infiniteCount() {
        return Arrays.stream(sorted).filter(Double::isInfinite).count();
    }

    public double mean() {
        return Arrays.stream(sorted).average().orElse(Double.NaN);
    }

    /** The Monte Carlo standard error of {@link #mean()}. */
    public double standardError() {
        return size() < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(sorted) / size());
    }

    public double quantile(double probability) {
        return Quantiles.ofSorted(sorted, probability);
    }

    public double median() {
        return quantile(0.5);
    }

    public double min() {
        return quantile(0);
    }

    public double max() {
        return quantile(1);
    }

    /** The median with a percentile bootstrap interval, which is the same in every report. */
    public Interval bootstrappedMedian() {
        if (size() < 2) {
            return new Interval(median(), Double.NaN, Double.NaN);
        }
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(BOOTSTRAP_SEED);
        NumberSample medians =
                new NumberSample(IntStream.range(0, RESAMPLES).mapToDouble(unused -> resampledMedian(random)));
        return new Interval(median(), medians.quantile(0.025), medians.quantile(0.975));
    }

    /** Counts how often each value is drawn, which orders the resample without sorting it. */
    private double resampledMedian(UniformRandomProvider random) {
        int size = size();
        int[] drawn = new int[size];
        for (int i = 0; i < size; i++) {
            drawn[random.nextInt(size)]++;
        }
        int lower = 0;
        int upper = 0;
        for (int passed = 0; passed <= size / 2; passed += drawn[upper++]) {
            lower = passed <= (size - 1) / 2 ? upper : lower;
        }
        return (sorted[lower] + sorted[upper - 1]) / 2;
    }
}
