package org.dsembench.samplers.diagnostics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortedDrawsTest {
    @Test
    void equalsTheJdksSortOnValuesOfAnySpread() {
        Random random = new Random(1);
        List<DoubleSupplier> sources = List.of(
                random::nextGaussian,
                () -> 50 + 1e-12 * random.nextGaussian(),
                () -> random.nextInt(100) == 0 ? -1e300 : -1 + 1e-7 * random.nextGaussian(),
                () -> random.nextInt(3) - 1.0,
                () -> random.nextInt(40) + 1e-9 * random.nextInt(3) + 1e-13 * random.nextGaussian(),
                () -> Double.MIN_VALUE * random.nextInt(100),
                () -> Double.MAX_VALUE * random.nextDouble(-1, 1),
                () -> Double.longBitsToDouble(random.nextLong()));
        SortedDraws sorted = new SortedDraws(5000);
        for (DoubleSupplier source : sources) {
            double[] draws = DoubleStream.generate(source)
                    .filter(Double::isFinite)
                    .limit(5000)
                    .toArray();
            sorted.sort(draws);
            assertArrayEquals(Arrays.stream(draws).sorted().toArray(), sorted.values);
            assertArrayEquals(
                    sorted.values,
                    Arrays.stream(sorted.origins).mapToDouble(i -> draws[i]).toArray());
            assertArrayEquals(
                    IntStream.range(0, 5000).toArray(),
                    Arrays.stream(sorted.origins).sorted().toArray());
        }
    }
}
