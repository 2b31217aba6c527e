package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowFilterTest {
    /** One person whose answers count the rows, with these cells in the column x. */
    private static String table(String cells) {
        String[] column = cells.split(";", -1);
        return IntStream.range(0, column.length)
                .mapToObj(row -> "1;" + row + ";" + (row + 1) + ";" + column[row] + "\n")
                .collect(Collectors.joining("", "id;time;y1;x\n", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "diary.csv,done!=0,16", "diary.csv,done!=false,16", "diary.csv,done=1,16", "diary.csv,id!=100000,12",
        "diary.csv,id>1e5,12", "diary.sav,group!=control,12", "diary.sav,group<Control,12", "diary.sav,group=2,12"
    })
    void aValueIsUnderstoodAsTheReaderUnderstandsIt(String name, String condition, int rows) {
        assertSays(
                read(ONE, file("where-matches-nothing/" + name), "where " + condition)
                        .understood(),
                rows + " rows with");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        2031-05-04 09:00;2031-05-05 23:00;2031-05-06 09:00 ~ x<=2031-05-05 ~ 1 2
        2031-05-04 09:00;2031-05-05 23:00;2031-05-06 09:00 ~ x>2031-05-05 ~ 3
        2031-05-04 09:00;2031-05-05 23:00;2031-05-06 09:00 ~ x!=2031-05-05 ~ 1 3
        2031-05-04 09:00;2031-05-05 23:00;2031-05-06 09:00 ~ x<2031-05-05 23:00 ~ 1
        2031-05-04 09:00;2031-05-05 23:00;2031-05-06 09:00 ~ x<22:00 ~ 1 3
        30.04.2031;01.05.2031;02.05.2031 ~ x>=2031-05-01 ~ 2 3
        4/30/2031;5/1/2031;5/2/2031 ~ x=5/2/2031|2031-04-30 ~ 1 3
        1/5/2031;2/5/2031;3/5/2031 ~ x<2031-05-03; dates dmy ~ 1 2
        20310430;20310501;20310502 ~ x<2031-05-02 ~ 1 2
        9:00;13:30;36:00 ~ x>1:00 pm ~ 2 3
        0,5;1,5;NA ~ x!=1.5 ~ 1 3
        a;NA;;b ~ x!=NA ~ 1 4
        a;b ~ x!=NA ~ 1 2
        Na;Nan;Al ~ x!=Na ~ 2 3
        1E2;100;7 ~ x!=1E2 ~ 2 3
        12345678901234567;12345678901234568 ~ x!=12345678901234567 ~ 2
        20;999;15;30 ~ x>=18; missing 999 ~ 1 4
        20;skip;15;30 ~ x>=18; missing skip ~ 1 4
        """)
    void theRightRowsAreKept(String cells, String condition, String kept) {
        assertEquals(
                kept,
                picture(read(Fixtures.withoutLags(), table(cells), "where " + condition))
                        .replace(". ", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        test;Control ~ x!=control ~ has 'control' in column 'x'. Its values are 'Control', 'test'.
        1;2;3 ~ x!=2|40 ~ has '40' in column 'x'. Its values are '1', '2', '3'.
        1;2;3 ~ x>3 ~ no row of f.csv passes
        1;2;3 ~ x<2|3 ~ expected one value after <
        a;b ~ x<b ~ expected a number, a date, a time or a label after <
        1;2 ~ x<2031-05-05 ~ cannot be compared with '2031-05-05'
        1/5/2031;2/5/2031 ~ x<2031-05-03 ~ say which with --dates dmy
        """)
    void aConditionThatCannotBeMeantIsRefused(String cells, String condition, String message) {
        assertRefused(ONE, table(cells), "where " + condition, message);
    }

    @Test
    void theValuesThatOccurAreShownWithTheirLabels() {
        assertRefused(ONE, file("where-matches-nothing/diary.sav"), "where group!=contrl", "'2' ('control')");
    }
}
