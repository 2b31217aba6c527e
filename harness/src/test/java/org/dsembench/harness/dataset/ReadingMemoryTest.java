package org.dsembench.harness.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;
import org.junit.jupiter.api.Test;

class ReadingMemoryTest {
    private static final int ROWS = 10_000;
    private static final long HEAP = 22 << 20;

    private static DelimitedTable table(IntFunction<String> time) {
        String text = IntStream.range(0, ROWS)
                .mapToObj(row -> row + "," + time.apply(row) + "," + row % 7)
                .collect(Collectors.joining("\n", "id,time,y1\n", "\n"));
        return DelimitedTable.of(
                TextFile.decode("f.csv", text.getBytes(UTF_8)), DelimitedTable.Hints.expecting("id", "time", "y1"));
    }

    @Test
    void aTableTooLargeForTheHeapIsRefusedWithAHeapThatWouldDo() {
        DelimitedTable table = table(row -> "1");
        assertDoesNotThrow(() -> ReadingMemory.require(table, 1, HEAP));
        String message = assertThrows(InputException.class, () -> ReadingMemory.require(table, 40, HEAP))
                .getMessage();
        Matcher advice = Pattern.compile("10,000 rows of f.csv .* Java has 22 MB.*-Xmx(\\d+)m")
                .matcher(message);
        assertTrue(advice.find(), message);
        assertDoesNotThrow(() -> ReadingMemory.require(table, 40, Long.parseLong(advice.group(1)) << 20));
    }

    @Test
    void timeStampsNeedMoreRoomThanNumbers() {
        assertThrows(InputException.class, () -> ReadingMemory.require(table(row -> "2024-01-31 09:15"), 1, HEAP));
    }

    @Test
    void everyCellOfATableOfManyBlocksIsItsOwn() {
        DelimitedTable table = table(row -> "t".repeat(row % 3));
        for (int row = 0; row < ROWS; row++) {
            assertEquals(Integer.toString(row), table.cell(row, 0));
            assertEquals("t".repeat(row % 3), table.cell(row, 1));
        }
    }
}
