package org.dsembench.harness.dataset.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;

class DataFrameTest {
    private static final double NA = Double.NaN;

    /** A frame of one column. The texts are its kind, its name and its labels. */
    private static byte[] frame(int rows, List<String> texts, double... values) {
        byte[] text = (String.join("\0", texts) + "\0").getBytes(UTF_8);
        ByteBuffer out = ByteBuffer.allocate(text.length + Double.BYTES * (5 + values.length))
                .order(ByteOrder.LITTLE_ENDIAN);
        DoubleStream.of(1, rows, 1, text.length, values.length).forEach(out::putDouble);
        out.put(text);
        DoubleStream.of(values).forEach(out::putDouble);
        return out.array();
    }

    private static DelimitedTable read(byte[] frame) {
        return DelimitedTable.ofDataFrame(new ByteArrayInputStream(frame), DelimitedTable.Hints.expecting());
    }

    private static List<String> cells(DelimitedTable table) {
        return IntStream.range(0, table.rows())
                .mapToObj(row -> table.cell(row, 0))
                .toList();
    }

    @Test
    void doublesKeepEveryBit() {
        double[] values = DoubleStream.concat(
                        DoubleStream.of(1.234, -12.345, 3e9, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, NA),
                        new SplittableRandom(1).longs(2000).mapToDouble(Double::longBitsToDouble))
                .toArray();

        DelimitedTable table = read(frame(values.length, List.of("number", "x"), values));

        IntStream.range(0, values.length).forEach(row -> assertEquals(values[row], table.number(row, 0)));
    }

    @Test
    void rowsThatAFileWouldSkipAreData() {
        List<String> texts = List.of("text", "id", "id", "# 1", "Total");
        assertEquals(List.of("id", "# 1", "", "Total"), cells(read(frame(4, texts, 1, 2, NA, 3))));
    }

    @Test
    void orderedWordsCountFromOneAndOrderedNumbersStayAsTheyAre() {
        DelimitedTable words = read(frame(3, List.of("ordered", "pain", "None", "mild", "bad"), 1, 3, NA));
        DelimitedTable numbers = read(frame(1, List.of("ordered", "dose", "0", "10"), 2));

        assertEquals(List.of(1.0, 3.0, NA), List.of(words.number(0, 0), words.number(1, 0), words.number(2, 0)));
        assertFalse(words.isMissing(0, 0));
        assertEquals(List.of("Column 'pain' is read as numbers: 'None' is 1, 'mild' is 2, 'bad' is 3."), words.notes());
        assertEquals(10, numbers.number(0, 0));
    }

    @Test
    void onlyAFactorOfTwoWordsCountsAsZeroAndOne() {
        DelimitedTable two = read(frame(2, List.of("factor", "arm", "placebo", "drug"), 2, 1));
        DelimitedTable three = read(frame(1, List.of("factor", "arm", "placebo", "drug", "both"), 1));

        assertEquals(List.of(1.0, 0.0), List.of(two.number(0, 0), two.number(1, 0)));
        assertThrows(InputException.class, () -> three.number(0, 0));
    }

    @Test
    void stampsKeepTheirClockAndZoneAndMidnightsAreDates() {
        List<String> texts = List.of("stamp", "sent");
        double march31 = 1_711_843_200;

        assertEquals(
                List.of("2024-03-31T01:00:00.250+01:00", "2024-03-31T03:00+02:00", "", "2024-03-31T00:00"),
                cells(read(frame(4, texts, march31 + 0.25, march31 + 3600, NA, march31, 3600, 7200, NA, NA))));
        assertEquals(
                List.of("2024-03-31", "2024-04-01"),
                cells(read(frame(2, texts, march31 - 3600, march31 + 22 * 3600, 3600, 7200))));
    }

    @Test
    void aFrameThatIsCutShortOrFromAnotherVersionIsRefused() {
        byte[] whole = frame(2, List.of("number", "x"), 1, 2);
        byte[] cut = Arrays.copyOf(whole, whole.length - 1);
        assertTrue(
                assertThrows(InputException.class, () -> read(cut)).getMessage().contains("cut short"));
        whole[0]++;
        assertTrue(assertThrows(InputException.class, () -> read(whole))
                .getMessage()
                .contains("'dsembench clients'"));
    }
}
