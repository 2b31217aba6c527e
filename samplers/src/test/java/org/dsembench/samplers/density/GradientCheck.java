package org.dsembench.samplers.density;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Holds a density's gradient against finite differences. */
public final class GradientCheck {
    private GradientCheck() {}

    /** Checks the first coordinates, which are the parameters, and a sample of the rest. */
    public static void assertGradient(Density density, double[] position, Random random) {
        double[] gradient = new double[position.length];
        double[] unused = new double[position.length];
        double value = density.evaluate(position, gradient);
        assertTrue(Double.isFinite(value));
        int[] active = IntStream.range(0, position.length)
                .filter(k -> !density.isIdle(k))
                .toArray();
        for (int trial = 0; trial < Math.min(active.length, 80); trial++) {
            int k = active[trial < 40 ? trial : random.nextInt(active.length)];
            DoubleUnaryOperator moved = step -> {
                double[] other = position.clone();
                other[k] += step;
                return density.evaluate(other, unused);
            };
            double h = 1e-4;
            double slope = (8 * (moved.applyAsDouble(h) - moved.applyAsDouble(-h))
                            - moved.applyAsDouble(2 * h)
                            + moved.applyAsDouble(-2 * h))
                    / (12 * h);
            assertEquals(slope, gradient[k], 1e-6 * (1 + Math.abs(slope)) + 1e-10 * Math.abs(value), "coordinate " + k);
        }
    }
}
