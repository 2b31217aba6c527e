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
                () -> Double.longBitsToDouble(random.nextLong()));
        SortedDraws sorted = new SortedDraws(5000);
        for (DoubleSupplier source : sources) {
            double[] draws = DoubleStream.generate(source).limit(5000).toArray();
            sorted.sort(new double[][] {draws});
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
