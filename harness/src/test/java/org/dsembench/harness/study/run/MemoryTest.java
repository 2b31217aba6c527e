package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Test;

class MemoryTest {
    @Test
    void aFewLongSeriesCostTheOthersNothing() {
        double[][][] responses = new double[1][4000][20];
        responses[0][7] = new double[100_000];
        DataSize size = DataSize.of(Dataset.byPerson(100_000, responses, new double[0][][], new BitSet()));
        assertEquals(new DataSize(4000, 100_000, 45, false), size);
        double cells = size.inLanes((participants, occasions) -> (long) participants * occasions);
        // The long series takes a whole group of eight.
        assertTrue(cells >= 8 * 100_000 + 3992 * 20 && cells < 4000 * 100_000 / 100, "" + cells);
    }
}
