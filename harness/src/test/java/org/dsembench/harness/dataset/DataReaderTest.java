package org.dsembench.harness.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.TWO;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.dsembench.harness.dataset.Fixtures.written;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.DataEntry;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataReaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        id,time,y1/10,1,3/9,1,2/1,1,1 ~ '' ~ 1 / 2 / 3
        ID,Time,Y1/P10,1,3/P9,1,2/p01,1,1 ~ '' ~ 1 / 2 / 3
        id,time,y1/Na,1,2/Ma,1,1/Zed,1,NA/,, ~ '' ~ 1 / 2
        id,time,y1/99,1,1/99,2,99.0/99,3,3 ~ missing 99 ~ 1 . 3
        id,time,y1/1,1,1/1,2,Expired/1,3,3 ~ missing expired ~ 1 . 3
        id,time,y1/1,1,1/1,2,9999/1,3,3 ~ missing none ~ 1 9999 3
        id,time,y1/1,1,0/1,2,99/1,3,60 ~ '' ~ 0 99 60
        who,t,mood/1,1,10/1,2,30 ~ id who; time t; columns mood; subtract 10; divide 10 ~ 0 2
        id,time,a,a/1,1,1,5/1,2,2,6 ~ columns y1=a#2 ~ 5 6
        id,time,y1,x,x/1,1,1,5,5/1,2,2,6,6 ~ '' ~ 1 2
        time,y1/1,1/2,2 ~ id none ~ 1 2
        who,,,/1,1,8,5/1,2,9,6 ~ names a,b,c,d; id 1; time 2; columns 4 ~ 5 6
        id,time,,/1,1,8,5/1,2,9,6 ~ columns 4 ~ 5 6
        1 1 1.000/1 2 */1 3 3.000 ~ names id,time,y1 ~ 1 . 3
        id,time,y1/1,1,1/2,1,2/3,1,3/1,2,4 ~ where id!=2|3,time<=1 ~ 1
        """)
    void columnsAreMappedAsStated(String table, String options, String expected) {
        assertEquals(expected, picture(read(Fixtures.withoutLags(), table, options)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        id,time,y1/1,1,1/1,2,9999/1,3,100 ~ '' ~ line 3: '9999' in column 'y1' looks like a code
        id,time,y1/1,1,-2.5/1,2,-999.0/1,3,4 ~ missing 9999 ~ --missing 9999,-999
        id,time,y1/1,1,0/1,2,-99/1,3,100 ~ '' ~ --missing -99
        id,time,y1/1,1,1/1,2,99/1,3,7 ~ '' ~ --missing 99
        id,time,y1,y1/1,1,1,2 ~ '' ~ line 1: columns 3 and 4 are both called 'y1'
        id,time,mood/1,1,1 ~ columns y1=mod ~ Did you mean 'mood'?
        id,time,"sad, now"/1,1,1 ~ columns sad,now ~ has a comma, give its number
        id,time,y1/1,1,1 ~ columns y2=y1 ~ --columns: the model has no variable 'y2'
        id,time,y1/1,1,1/,2,2/1,3,2 ~ '' ~ line 3: the row has responses, but column 'id' does not name the person
        id,time,y1/1,1,Inf ~ '' ~ line 2: 'Inf' in column 'y1' is too large
        id,time,y1/1,1,NA ~ '' ~ column 'y1' has no values
        id,time,y1/1,1,1 ~ divide 0 ~ --divide: expected a number that is not zero
        id,time,y1/1,1,1 ~ repeats frist ~ Did you mean 'first'?
        id,time,y1/1,1,1 ~ where id=2 ~ no row of f.csv has '2'
        """)
    void whatIsAmbiguousIsRefusedWithItsCause(String table, String options, String message) {
        assertRefused(ONE, table, options, message);
    }

    @Test
    void optionsOverrideTheDescriptor() {
        List<DataEntry> section = List.of(
                new DataEntry("day", List.of("d"), 1), new DataEntry("beep", List.of("b"), 2),
                new DataEntry("columns", List.of("a", "c"), 3), new DataEntry("divide", List.of("10"), 4));
        byte[] table = "id,d,b,t,a,c,e\n1,1,1,2,10,20,30\n1,1,2,1,40,50,60\n".getBytes(UTF_8);
        assertEquals(
                "id,time,y1,y2\n1,1,1.0,2.0\n1,2,4.0,5.0\n",
                written(
                        TWO,
                        read(TWO, table, Mapping.of("m.yaml", section, Map.of()))
                                .data()));
        Mapping overridden = Mapping.of(
                "m.yaml",
                section,
                Map.of(
                        MappingKey.TIME,
                        List.of("t"),
                        MappingKey.COLUMNS,
                        List.of("y2=e"),
                        MappingKey.DIVIDE,
                        List.of("y1=5")));
        assertEquals(
                "id,time,y1,y2\n1,1,8.0,6.0\n1,2,2.0,3.0\n",
                written(TWO, read(TWO, table, overridden).data()));
    }

    @Test
    void anUnknownKeyIsNamedWithItsLine() {
        InputException e = assertThrows(
                InputException.class,
                () -> Mapping.of("m.yaml", List.of(new DataEntry("colums", List.of("a"), 7)), Map.of()));
        assertTrue(
                e.getMessage().startsWith("m.yaml, line 7:") && e.getMessage().endsWith("'columns'?"), e.getMessage());
    }

    @Test
    void idsThatAreSpelledTwoWaysAreQuestioned() {
        assertSays(read(ONE, "id,time,y1/7,1,1/7,2,2/7.0,3,2", "").warnings(), "'7' and '7.0' are taken as two people");
    }

    @Test
    void idsStayText() {
        List<String> ids = read(
                        Fixtures.withoutLags(),
                        "id,time,y1\n\"=1+1\",1,1\n<script>,1,2\n\"a\nb, \"\"c\"\"\",1,3\n$(x) 100%s,1,4\n",
                        "")
                .ids();
        assertEquals(Set.of("=1+1", "<script>", "a\nb, \"c\"", "$(x) 100%s"), Set.copyOf(ids));
    }

    @Test
    void deletedRowsRowsOfNaAndAnyOrderGiveTheSameBits() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            List<String> rows = new ArrayList<>(List.of("0,3,1,1.5,2.5", "0,3,2,1.5,2.5"));
            for (int cell = 0; cell < 12 * 9; cell++) {
                boolean skipped = random.nextDouble() < trial / 50.0;
                rows.add("%s,%s,%s,%s,%s"
                        .formatted(
                                1 + cell / 9,
                                1 + cell % 9 / 3,
                                1 + cell % 3,
                                skipped ? "NA" : random.nextGaussian(),
                                skipped || random.nextBoolean() ? "NA" : random.nextGaussian()));
            }
            Dataset full = read(TWO, "id,day,beep,y1,y2/" + String.join("/", rows), "night 2")
                    .data();
            rows.removeIf(row -> row.endsWith("NA,NA"));
            Collections.shuffle(rows, random);
            Dataset sparse = read(TWO, "id,day,beep,y1,y2/" + String.join("/", rows), "night 2")
                    .data();
            assertEquals(written(TWO, full), written(TWO, sparse));
        }
    }

    @Test
    void aWrittenDatasetReadsBackBitForBit() {
        Random random = new Random(2);
        double[] values = IntStream.range(0, 120)
                .mapToDouble(cell -> cell % 7 == 3 ? Double.NaN : random.nextGaussian() * Math.pow(10, cell % 9 - 6))
                .toArray();
        Dataset back = read(
                        ONE,
                        written(ONE, new Dataset(12, 10, new double[][] {values}, new double[0][], new BitSet())),
                        "")
                .data();
        assertArrayEquals(
                values,
                IntStream.range(0, 120)
                        .mapToDouble(cell -> back.response(cell / 10, cell % 10, 0))
                        .toArray());
    }

    @Test
    void aRescaledVariableIsLabelledWithItsFormula() {
        FileOrigin origin = read(
                        Fixtures.withoutLags(), "id,time,mood/1,1,10/1,2,30", "columns mood; subtract 10; divide 2")
                .origin();

        assertEquals("(mood - 10) / 2", origin.label("y1"));
        assertEquals("mood", origin.column("y1"));
    }

    @Test
    void theDataSectionTakesPairsAsTheCommandLineDoes() {
        for (String section : List.of("{subtract: y1=10, divide: [y1=2]}", "{subtract: {y1: 10}, divide: 2}")) {
            Experiment experiment = Experiment.parse(
                    "pairs", "pairs.yaml", Experiment.load("ar1").source() + "data: " + section);
            Mapping mapping = Mapping.of("pairs.yaml", experiment.data(), Map.of());
            assertEquals(
                    10,
                    mapping.forVariable(MappingKey.SUBTRACT, "y1").orElseThrow().number());
        }
    }
}
