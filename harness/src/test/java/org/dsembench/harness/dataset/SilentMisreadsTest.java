package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A value never becomes another number without a word. */
class SilentMisreadsTest {
    private static final String TWO_PEOPLE = "id,time,y1,group/Ann,1,1,a/Ann,2,2,a/Bo,1,3,a/Bo,2,4,a/";

    /** One person's answers, which are parted by blanks. */
    private static String series(String answers) {
        String[] cells = answers.split(" ", -1);
        return IntStream.range(0, cells.length)
                .mapToObj(t -> "1;" + t + ";" + cells[t] + "\n")
                .collect(Collectors.joining("", "id;time;y1\n", ""));
    }

    @ParameterizedTest
    @CsvSource({"Zoë,false", "Zoë,true", "Álvaro,false", "Nicolà,false"})
    void anIdThatAJoinedFileGarblesIsRefused(String id, boolean byteOrderMark) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(((byteOrderMark ? "\uFEFF" : "") + "id,time,y1\n@,1,1\n@,2,3\n".replace("@", id))
                .getBytes(StandardCharsets.UTF_8));
        assertEquals(
                List.of(id), read(ONE, file.toByteArray(), Fixtures.options("")).ids());

        file.writeBytes("@,3,2\n@,4,4\n".replace("@", id).getBytes(TextFile.WINDOWS_1252));
        InputException e =
                assertThrows(InputException.class, () -> read(ONE, file.toByteArray(), Fixtures.options("")));
        assertSays(List.of(e.getMessage()), "joined from parts in different encodings");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        1 2 3 4 5 6 7 -1 3 4 ~ -1
        0 1 2 3 4 5 10 -1 -2 4 ~ -2,-1
        0 13.5 80.25 44 -1 7 61 99 3 20 ~ -1
        1 2 3 4 5 9 3 2 1 4 ~ 9
        1 2 3 4 5 8 9 2 1 4 ~ 8,9
        1 2 3 4 5 7 7 7 1 4 ~ 7
        0 1 0 1 1 9 0 0 1 1 ~ 9
        0 100 35 60 101 101 20 4 76 81 55 12 ~ 101
        10 60 35 50 99 99 20 14 47 41 55 12 ~ 99
        """)
    void aCodeJustOutsideTheScaleIsQuestionedUntilItIsSettled(String answers, String codes) {
        assertSays(read(ONE, series(answers), "").warnings(), "Declare it with --missing " + codes + ",");
        assertEquals(List.of(), read(ONE, series(answers), "missing " + codes).warnings());
        assertEquals(List.of(), read(ONE, series(answers), "missing none").warnings());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-3 -2 -1 0 1 2 3 1 0 2", "-1 0 1 1 0 -1 0 1 0 1", "-1 1 1 -1 1 1 -1 1 -1 1", "-2 -1 1 2 2 1 -1 1 2 1",
                "0 0 1 0 2 3 1 0 6 1", "1 2 3 4 5 6 7 8 9 9", "0 100 99 35 88 77 20 4 61 50",
                        "0.3 -1.2 2.5 0.1 -0.4 1 2 3 4 5"
            })
    void ordinaryScalesAreNotQuestioned(String answers) {
        assertEquals(List.of(), read(ONE, series(answers), "").warnings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 2 1,3 4 2,4 3", "1,2 1,2,4 3", "1,2 2,4 3,4 1,6 4,5 2,3", "\"\"\"1,3\"\"\" 3 2"})
    void aListOfChoicesIsNoDecimal(String answers) {
        assertRefused(ONE, series(answers), "", "looks like a list of choices");
    }

    @Test
    void commasAreListsWhereTheFileHasDecimalPoints() {
        assertRefused(ONE, "id,time,y1,x/1,1,\"2,5\",0.25/1,2,3,1.5", "", "looks like a list of choices");
    }

    @Test
    void aDeclaredMarkIsObeyed() {
        assertEquals("1 2 1.3 4", picture(read(ONE, series("1 2 1,3 4"), "decimal comma")));
        assertRefused(ONE, series("1 2 1,3 4"), "decimal point", "is not a number with --decimal point");
        assertRefused(ONE, series("1 2.5"), "decimal comma", "is not a number with --decimal comma");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        1 2,5 6 3,5 ~ 1 2.5 6 3.5 ~ Commas are read as decimal marks, as with '2,5' in column 'y1' on line 3
        1.234,5 2 ~ 1234.5 2 ~ grouped in thousands, as with '1.234,5'
        TRUE FALSE ~ 1 0 ~ True and false are read as 1 and 0
        1 None 2 ~ 1 . 2 ~ a value is missing, as with 'None'
        """)
    void whatWasAssumedIsPrinted(String answers, String expected, String note) {
        LabelledData read = read(ONE, series(answers), "");
        assertEquals(expected, picture(read));
        assertSays(read.understood(), note);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/Min,1,1,/Max,2,4,/Count,4,4,",
                "Min,1,1,a/Max,2,4,b",
                "Maximum,2,4,/Lowest,1,1,",
                "/N,4,4,4",
                "Grand total,,10,/Valid N,,4,",
                "/Mean (all),1.5,2.5,/Std. Dev.,0.5,1.1,",
                "Column means,,2.5,"
            })
    void summaryRowsAreNotPeople(String footer) {
        assertEquals("1 2 / 3 4", picture(read(ONE, TWO_PEOPLE + footer, "")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/Keskiarvo,2,3,a", "Suurin,2,4,", "Total,2,4,a/Suurin,2,4,a", "Max,2,4,a"})
    void aRowThatMayBeASummaryIsLeftToTheUser(String footer) {
        assertRefused(ONE, TWO_PEOPLE + footer, "", "may be a summary of the table");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        Max,1,5,a/Max,2,6,a ~ 5 6
        /Max,1,5,/Max,2,6, ~ 5 6
        Zoe,1,5,a ~ 5 .
        /P3,1,5, ~ 5 .
        """)
    void theLastPersonIsNoSummary(String rows, String expected) {
        assertEquals("1 2 / 3 4 / " + expected, picture(read(ONE, TWO_PEOPLE + rows, "")));
    }

    @Test
    void aPersonOrPeriodWithOnlyUntimedRowsIsLeftOut() {
        LabelledData read = read(ONE, TWO_PEOPLE + "Al,,5,b/Al,,6,b", "untimed drop; period group");
        assertEquals("1 2 / 3 4", picture(read));
        assertSays(read.understood(), "Left out 1 person without any response: 'Al'");
    }

    @Test
    void theOrderOfDatesIsPrinted() {
        assertSays(read(ONE, "id,time,y1/1,01.02.2031,1/1,02.02.2031,2", "").understood(), "with the day first");
        assertSays(read(ONE, "id,time,y1/1,20310201,1/1,20310202,2", "").understood(), "20310201 is 2031-02-01");
    }
}
