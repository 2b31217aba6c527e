package org.dsembench.harness.tools.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class NormalMixtureTest {
    @Test
    void aQuantileHasItsShareOfTheMassBelowIt() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            double apart = Math.exp(2 * random.nextGaussian());
            double[] means = random.doubles(1 + random.nextInt(30))
                    .map(u -> apart * u * u)
                    .toArray();
            double[] variances =
                    random.doubles(means.length).map(u -> Math.exp(4 * u - 3)).toArray();
            NormalMixture mixture = new NormalMixture(means, variances);
            for (double probability : new double[] {0.05, 0.95}) {
                double quantile = mixture.quantile(probability);
                double slack = 0.002 * mixture.sd();
                assertTrue(massBelow(quantile - slack, means, variances) <= probability + 1e-4, "trial " + trial);
                assertTrue(massBelow(quantile + slack, means, variances) >= probability - 1e-4, "trial " + trial);
            }
        }
    }

    @Test
    void statesThatAreKnownExactlyGiveTheSampleQuantile() {
        double[] means = IntStream.rangeClosed(1, 30).asDoubleStream().toArray();
        assertEquals(2, new NormalMixture(means, new double[30]).quantile(0.05), 0.01);
        assertEquals(29, new NormalMixture(means, new double[30]).quantile(0.95));
        assertEquals(7, new NormalMixture(new double[] {7}, new double[1]).quantile(0.95));
    }

    private static double massBelow(double x, double[] means, double[] variances) {
        return IntStream.range(0, means.length)
                .mapToDouble(
                        k -> new NormalDistribution(null, means[k], Math.sqrt(variances[k])).cumulativeProbability(x))
                .average()
                .orElseThrow();
    }
}
