package org.dsembench.harness.tools.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UniformityTest {
    private static final int COUNT = 7;
    private static final int RANKS = 4;

    private final Uniformity test = new Uniformity(COUNT, RANKS);

    /** Every sequence of ranks, each as likely as any other. */
    private static List<int[]> outcomes() {
        return IntStream.range(0, 1 << (2 * COUNT))
                .mapToObj(code -> IntStream.range(0, COUNT)
                        .map(i -> (code >> (2 * i)) & 3)
                        .toArray())
                .toList();
    }

    @Test
    void aPValueIsTheShareOfOutcomesThatAreAsExtreme() {
        double[] values = outcomes().stream().mapToDouble(test::pValue).toArray();
        Arrays.stream(values)
                .distinct()
                .forEach(p -> assertEquals(
                        p,
                        Arrays.stream(values)
                                        .filter(other -> other <= p + 1e-12)
                                        .count()
                                / (double) values.length,
                        1e-9));
        // All ranks lowest, or all highest.
        assertEquals(2 * Math.pow(RANKS, -COUNT), test.pValue(new int[COUNT]), 1e-12);
    }

    @Test
    void aLineLeavesTheBandExactlyWhenItsTestFails() {
        double[][] band = test.band(0.05);
        for (int[] ranks : outcomes()) {
            double[] line = test.difference(ranks);
            assertEquals(
                    test.pValue(ranks) <= 0.05,
                    IntStream.range(0, line.length).anyMatch(i -> line[i] < band[0][i] || line[i] > band[1][i]));
        }
    }
}
