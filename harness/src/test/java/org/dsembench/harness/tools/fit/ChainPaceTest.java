package org.dsembench.harness.tools.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChainPaceTest {
    /** Four chains of 1,000 warm-up iterations and 1,000 draws on two cores. An iteration takes 0.1 s and 500 evaluations. */
    private static String after(int seconds, boolean secondIsStuck) {
        ChainPace pace = new ChainPace(1000, 2);
        for (int now = 0; now <= seconds; now++) {
            List<ChainPace.Counts> readings = new ArrayList<>();
            for (int chain = 0; chain < 4; chain++) {
                boolean stuck = secondIsStuck && chain == 1;
                int start = chain < 2 ? 0 : secondIsStuck ? 200 * (chain - 1) : 200;
                int iterations = Math.max(0, Math.min(stuck ? Integer.MAX_VALUE : 2000, 10 * (now - start)));
                readings.add(new ChainPace.Counts(now, stuck ? 0 : Math.max(0, iterations - 1000), 500L * iterations));
            }
            pace.add(readings);
        }
        return pace.describe(1000);
    }

    @Test
    void theTimeLeftCountsChainsThatHaveNotBegun() {
        // The run takes 400 s. The end of warm-up is seen one reading late.
        assertEquals(
                "1,000 of 4,000 draws, about 4 min 11 s left. An evaluation takes 0.200 ms, and a draw needs 500: the posterior is hard to sample.",
                after(150, false));
    }

    @Test
    void aFirstReadingGivesNoEstimate() {
        ChainPace pace = new ChainPace(1000, 2);
        pace.add(List.of(new ChainPace.Counts(15, 0, 40)));
        assertTrue(pace.describe(1000).contains("the time left is unknown"), pace.describe(1000));
    }

    @Test
    void warmUpGivesALowerBound() {
        assertTrue(after(50, false).contains("over 2 min 30 s are left"), after(50, false));
    }

    @Test
    void aChainThatStaysInWarmUpIsNamed() {
        assertTrue(after(350, true).contains("Chain 2 is in warm-up far longer"), after(350, true));
    }
}
