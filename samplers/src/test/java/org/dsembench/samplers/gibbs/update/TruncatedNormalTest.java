package org.dsembench.samplers.gibbs.update;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TruncatedNormalTest {
    private static double above(double z) {
        return z == Double.NEGATIVE_INFINITY ? 1 : Erf.erfc(z / Math.sqrt(2)) / 2;
    }

    @ParameterizedTest
    @CsvSource({
        "-1, Infinity",
        "0.3, Infinity",
        "6, Infinity",
        "-Infinity, -2",
        "-0.2, 0.5",
        "3, 3.2",
        "1, 2.5",
        "-4, -3.9"
    })
    void drawsFollowTheTruncatedDistribution(double a, double b) {
        TruncatedNormal normal = new TruncatedNormal(RandomSource.XO_SHI_RO_256_PP.create(5L));
        int count = 20_000;
        double[] z = IntStream.range(0, count)
                .mapToDouble(k -> (normal.sample(1, 2, 1 + 2 * a, 1 + 2 * b) - 1) / 2)
                .sorted()
                .toArray();
        for (int k = 0; k < count; k += 100) {
            assertEquals((k + 0.5) / count, (above(a) - above(z[k])) / (above(a) - above(b)), 2 / Math.sqrt(count));
        }
    }
}
