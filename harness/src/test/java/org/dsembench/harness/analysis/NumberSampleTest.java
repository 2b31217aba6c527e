package org.dsembench.harness.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;

class NumberSampleTest {
    @Test
    void bootstrapIntervalHasTheExactBootstrapsQuantiles() {
        // A resample's median of 1..101 is at most k when at least 51 of its draws are.
        int size = 101;
        DoubleUnaryOperator exact = probability -> IntStream.rangeClosed(1, size)
                .filter(k ->
                        1 - new BinomialDistribution(size, k / (double) size).cumulativeProbability(50) >= probability)
                .findFirst()
                .orElseThrow();
        NumberSample.Interval interval =
                new NumberSample(IntStream.rangeClosed(1, size).asDoubleStream()).bootstrappedMedian();
        assertEquals(51, interval.value());
        assertEquals(exact.applyAsDouble(0.025), interval.low(), 1);
        assertEquals(exact.applyAsDouble(0.975), interval.high(), 1);
    }

    @Test
    void twoValuesGiveTheirRangeAndOneGivesNoInterval() {
        assertEquals(
                new NumberSample.Interval(2, 1, 3),
                new NumberSample(DoubleStream.of(3, Double.NaN, 1)).bootstrappedMedian());
        assertEquals(
                new NumberSample.Interval(3, Double.NaN, Double.NaN),
                new NumberSample(DoubleStream.of(3)).bootstrappedMedian());
    }
}
