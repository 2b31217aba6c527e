package org.dsembench.harness.dataset.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable.DecimalMark;
import org.dsembench.harness.dataset.file.DelimitedTable.Hints;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelimitedTableTest {
    private static final Hints USUAL = Hints.expecting("id", "time", "y1");

    private static DelimitedTable table(String text, Hints hints) {
        return DelimitedTable.of(TextFile.decode("f.csv", text.getBytes(UTF_8)), hints);
    }

    private static double[] column(DelimitedTable table, String name) {
        int column = table.columnsNamed(name).get(0);
        return IntStream.range(0, table.rows())
                .mapToDouble(row -> table.number(row, column))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,time,y1\n1,1,2.5\n1,2,NA\n2,1,-3\n",
                "ID, Time , Y1\n1, 1, 2.5\n1, 2,\n2, 1, -3",
                "id,time,y1\n1,1,２．５\n1,2,NA\n2,1,－３\n",
                "id;time;y1\n1;1;2,5\n1;2;\n2;1;-3\n",
                "sep=;\nid;time;y1\n1;1;2,5\n1;2;\n2;1;\u22123\n",
                "id,time,y1\n1,1,\"2,5\"\n1,2,\n2,1,-3\n",
                "id\ttime\ty1\n1\t1\t2,5\n1\t2\t\n2\t1\t-3\n",
                "  id  time   y1\n   1     1  2,5\n   1     2   NA\n   2     1   -3\n",
                "My diary study\nid time y1\n1 1 2.5\n1 2 .\n2 1 -0.3D1\n",
                "Diary; wave 1,,\nExported,2024,\n,,\nid,time,y1\n\n1,1,2.5\n,,\n1,2,NA\n2,1,-3\n\nSource: our lab,,\n",
                "\"id\",\"time\",\"y1\"\n\"1\",1,1,2.5\n\"2\",1,2,NA\n\"3\",2,1,-3\n",
                "\"\",\"id\",\"time\",\"y1\"\n\"1\",1,1,2.5\n\"2\",1,2,NA\n\"3\",2,1,-3\n",
                "\"id\" \"time\" \"y1\"\n\"1\" \"a b\" 1 2.5\n\"2\" \"a b\" 2 NA\n\"3\" \"c\" 1 -3\n",
                "id,time,y1\n1,1,2.5,\n2,2,NA,\n3,1,-3,\n",
                "id,time,y1,\n1,1,2.5\n1,2,NA\n2,1,-3\n",
                "id,time,y1\n#1,1,2.5\n#1,2,NA\n#2,1,-3\n",
                "# model = ar1\n# a, b\nid,time,y1\n# Adapted\n# 1, 0.5, 2\n1,1,2.5\n1,2,nan\n2,1,-3\n#\n# Elapsed: 1 s\n",
                "# id time y1\n1 1 2.5\n1 2 nan\n2 1 -3\n",
                "id,time,y1\n1,1,2.5\n1,2,NA\nid,time,y1\n2,1,-3\n",
                "id,time,y1\nPerson,Beep number,How happy?\n1,1,2.5\n1,2,NA\n2,1,-3\n",
                "id,time,y1\n,-,mm\n1,1,2.5\n1,2,NA\n2,1,-3\n",
                "id,time,y1\n1,1,2.5\n1,2,NA\n2,1,-3\nTotal,4,-0.5\nMean,1.3,-0.25\n",
                "id,time,y1\nSum,1,2.5\nAl,2,NA\nSum,1,-3\n",
                "id,note,time,y1\n1,\"a;b\nc\",1,2.5\n1,,2,NA\n2,5\" tall,1,-3\n"
            })
    void everyFormGivesTheSameNumbers(String text) {
        DelimitedTable table = table(text, USUAL);
        assertArrayEquals(new double[] {1, 2, 1}, column(table, "time"));
        assertArrayEquals(new double[] {2.5, Double.NaN, -3}, column(table, "y1"));
    }

    @Test
    void aTableMayBeVeryWide() {
        String header =
                IntStream.range(0, 20_000).mapToObj(column -> "x" + column).collect(Collectors.joining(","));
        DelimitedTable table = table(header + ("\n" + "0.5,".repeat(19_999) + "7").repeat(2), USUAL);
        assertArrayEquals(new double[] {7, 7}, column(table, "x19999"));
    }

    @Test
    void givenNamesStandForAHeader() {
        Hints hints =
                new Hints(DelimitedTable.Origin.DATA, List.of(), List.of("id", "time", "y1"), DecimalMark.DETECT, "");
        assertArrayEquals(new double[] {Double.NaN, 4}, column(table(" 1 1 *\n 1 2 4.000\n", hints), "y1"));
        assertArrayEquals(new double[] {3, 4}, column(table("a,b,c\n1,1,3\n1,2,4\n", hints), "y1"));
    }

    @Test
    void otherCellsOrAnOptionSettleWhatAMarkMeans() {
        assertArrayEquals(new double[] {1.023, 1.03}, column(table("id\ty1\n1\t1,023\n1\t1,03\n", USUAL), "y1"));
        assertArrayEquals(new double[] {1234.5}, column(table("id;y1\n1;1.234,5\n", USUAL), "y1"));
        assertArrayEquals(new double[] {1685.125}, column(table("id;y1\n1;1\u00a0685,125\n", USUAL), "y1"));
        Hints point = new Hints(DelimitedTable.Origin.DATA, List.of(), List.of(), DecimalMark.POINT, "");
        assertArrayEquals(new double[] {1023, 998}, column(table("id\ty1\n1\t1,023\n1\t998\n", point), "y1"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id,time,y1/1,1,2/1,2/1,3,4|line 3: the row has 2 cells",
                "id,time,y1/1,1,2,5/1,2,3,5|line 2: the row has 4 cells",
                "id,time,y1/1,1,2//1,2,two|line 4: 'two' in column 'y1' is not a number",
                "id,time,y1/1,1,\"1,023\"/1,2,998|line 2: '1,023' in column 'y1' could be a decimal",
                "id;time;y1/1;1;1.023/1;2;9,5|line 2: '1.023' in column 'y1' could be a decimal",
                "id,time,y1/1,1,2/1,2,\"3/1,3,4|line 3: a quote is never closed",
                "id,time,y1/1,1,2/1,2,1０²|line 3: '1０²' in column 'y1' is not a number",
                "1,1,2/1,2,3|line 1: expected a header",
                "1,1,2/id,time,y1/1,2,3|line 1: this looks like data",
                "id,time,y1|has a header but no rows",
                "/|is empty"
            })
    void aFaultIsNamedWithItsLine(String text, String message) {
        InputException e =
                assertThrows(InputException.class, () -> column(table(text.replace('/', '\n'), USUAL), "y1"));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }
}
