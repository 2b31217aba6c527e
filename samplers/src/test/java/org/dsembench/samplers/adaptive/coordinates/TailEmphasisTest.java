package org.dsembench.samplers.adaptive.coordinates;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TailEmphasisTest {
    @Test
    void theFactorRisesFromOneToItsLargestWithTheRightGradient() {
        TailEmphasis emphasis = new TailEmphasis(new int[] {0, 2}, Stream.of(new double[3]), 16);
        assertEquals(0, emphasis.logFactor(new double[] {1, 50, -1}));
        assertEquals(Math.log(16), emphasis.logFactor(new double[] {5, 0, -5}));
        double[] gradient = new double[3];
        emphasis.addGradient(new double[] {2, 7, -3}, gradient);
        double rise =
                emphasis.logFactor(new double[] {2, 7, -3 + 1e-6}) - emphasis.logFactor(new double[] {2, 7, -3 - 1e-6});
        assertTrue(rise < 0);
        assertArrayEquals(new double[] {-2.0 / 3 * rise / 2e-6, 0, rise / 2e-6}, gradient, 1e-6);
    }
}
