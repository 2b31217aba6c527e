package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTest {
    private static final String DAYS = "id,day,beep,y1/1,1,1,1/1,1,2,2/1,2,1,3/1,3,2,4";

    @ParameterizedTest
    @CsvSource(delimiter = '~', emptyValue = "", textBlock = """
        id,time,y1/1,1,1/1,2,2/1,5,3/2,2,4 ~ '' ~ 1 2 . . 3 / . 4 . . .
        id,time,y1/1,0,1/1,1,2/1,9,NA ~ '' ~ 1 2
        id,time,y1/1,1000000000,1/1,1000000002,2 ~ '' ~ 1 . 2
        id,time,y1/1,3,1/1,4,2 ~ start 1 ~ . . 1 2
        id,time,y1/1,1,1/1,2,2/2,2,3/2,3,4 ~ align person ~ 1 2 / 3 4
        id,time,y1/1,1,1/1,2,2/2,101,3/2,102,4 ~ '' ~ 1 2 / 3 4
        id,time,y1/1,10,1/1,20,2/1,40,3 ~ step 10 ~ 1 2 . 3
        id,time,y1/1,0.1,1/1,0.58,2/1,1.7,3 ~ step 0.5 ~ 1 2 . 3
        id,time,y1/1,98,1/1,99,2/1,100,99/1,101,4 ~ missing 99 ~ 1 2 . 4
        id,time,y1/1,1,1/1,2,2/1,-999,3 ~ missing -999; untimed drop ~ 1 2
        id,y1/1,NA/2,4/1,2/1,/1,3 ~ time row-order ~ . 2 . 3 / 4 . . .
        id,ok,y1/1,0,9/1,1,1/1,0,2/1,1,3 ~ time row-order; where ok=1 ~ 1 . 3
        id,day,y1/1,1,1/1,1,2/1,2,3/2,1,4/2,2,5 ~ time row-order; period day ~ 1 2 | 3 / 4 . | 5
        id,wave,time,y1/1,a,1,1/1,a,2,2/1,b,1,3/2,b,2,4 ~ period wave ~ 1 2 | 3 . / . . | . 4
        id,day,beep,y1/1,0,0,1/1,0,1,2/1,1,1,3 ~ '' ~ 1 2 | . 3
        id,d,b,y1/1,2024-02-28,1,1/1,2024-02-29,2,2/1,2024-03-01,1,3 ~ day d; beep b ~ 1 . | . 2 | 3
        id,time,y1/1,30.03.2024,1/1,01.04.2024,2 ~ '' ~ 1 . 2
        id,time,y1/1,03-30-24,1/1,04-01-24,2 ~ '' ~ 1 . 2
        id,time,y1/1,01-02-2024,1/1,03-02-2024,2 ~ dates dmy ~ 1 . 2
        id,time,y1/1,30-Mar-2024 11:00 AM,1/1,30-Mar-2024 12:10 PM,2/1,30-Mar-2024 2:00 PM,3 ~ step 1h ~ 1 2 . 3
        id,time,y1/1,2020-03-29 01:00:00 CET,1/1,2020-03-29 03:00:00 CEST,2/1,2020-03-29T06:00+03,3 ~ step 60min ~ 1 2 . 3
        id,time,y1/1,1,1/1,2,5/1,2,2/1,3,NA/1,3,3 ~ repeats first ~ 1 5 3
        id,time,y1/1,1,1/1,2,5/1,2,2 ~ repeats last ~ 1 2
        id,time,y1/1,20310531,1/1,20310601,2/1,20310603,3 ~ '' ~ 1 2 . 3
        id,time,y1/1,20310531.0,1/1,20310601.0,2 ~ step 1d; start 20310530 ~ . 1 2
        id,time,y1/1,20310530,1/1,20310532,2 ~ dates none ~ 1 . 2
        id;time;y1/1;20.310.531;1/1;2,0310601E+07;2 ~ '' ~ 1 2
        id,time,y1/1,31052031,1/1,1062031,2 ~ '' ~ 1 2
        id,time,y1/1,05312031,1/1,06012031,2 ~ '' ~ 1 2
        id,time,y1/1,310531,1/1,310601,2 ~ dates ymd ~ 1 2
        id,time,y1/1,203105312300,1/1,203106010100,2 ~ step 1h ~ 1 . 2
        id,time,y1/1,20310531T230000Z,1/1,20310601T010000Z,2 ~ step 1h ~ 1 . 2
        id,day,beep,y1/1,20310531,1,1/1,20310531,2,2/1,20310601,1,3 ~ '' ~ 1 2 | 3
        id,time,y1/1,24-03-16,1/1,24-03-18,2 ~ '' ~ 1 . 2
        id,time,y1/1,16-03-24,1/1,18-03-24,2 ~ '' ~ 1 . 2
        id,time,y1/1,1936342800123,1/1,1936364400456,2 ~ step 3h ~ 1 . 2
        id,time,y1/1,1936342800,1/1,1936364400,2 ~ step 10800 ~ 1 . 2
        id,time,y1/1,45000.375,1/1,45000.625,2 ~ step 3h ~ 1 . 2
        id,day,beep,y1/1,1936368000,1,1/1,1936400400,2,2/1,1936454400,1,3 ~ '' ~ 1 2 | 3
        id,time,y1/1,31MAY2031:23:00:00,1/1,01JUN2031:01:00:00,2 ~ step 1h ~ 1 . 2
        id,time,y1/1,"Sat, May 31, 2031 11:00 PM",1/1,"Sun, Jun 1, 2031 1:00 AM",2 ~ step 1h ~ 1 . 2
        id,time,y1/1,2031-05-31 23:00 GMT+2,1/1,2031-05-31 23:00 UTC,2 ~ step 1h ~ 1 . 2
        id,d,c,y1/1,1,9:05,1/1,1,12:00,2/1,2,12:10,3 ~ day d; time c; step 3h; night break ~ 1 2 | . 3
        id,d,c,y1/1,31.05.2031,2300,1/1,01.06.2031,100,2 ~ time d,c; step 1h ~ 1 . 2
        id,time,y1/1,2031-05-12 21:00,1/1,2031-05-13 00:10,2/1,2031-05-13 18:00,3 ~ step 3h; night break ~ . 1 2 | 3
        id,time,y1/1,2031-05-12 09:00,1/1,2031-05-12 12:05,2/1,2031-05-13 09:10,3 ~ step 3h; night 2 ~ 1 2 . 3
        id,time,y1/1,2031-05-12 07:00,1/1,2031-05-12 10:00,2/2,2031-05-19 11:30,3/2,2031-05-19 14:30,4 ~ step 3h; night break; align person ~ 1 2 / 3 4
        id,time,y1/1,3,1/1,4,2/2,5,3/2,6,4 ~ start 1; align person ~ 1 2 / 3 4
        id,y1/1,NA/1,1/1,2/2,3/2,4 ~ time row-order; align person ~ 1 2 / 3 4
        id,time,y1/1,0,1/1,1.4,2/1,2.4,3/1,3.4,4 ~ step 1 ~ 1 2 3 4
        id,time,y1/1,1,1/1,2,5/1,2,2 ~ repeats mean ~ 1 3.5
        id,time,y1/1,1,1/1,2.2,5/1,1.9,2 ~ step 1; repeats first ~ 1 2
        """)
    void rowsLandOnTheOccasionsThatTheirTimesState(String table, String options, String expected) {
        assertEquals(expected, picture(read(ONE, table, options)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        '' ~ 1 2 | 3 . | . 4
        night 1 ~ 1 2 3 . . 4
        night none ~ 1 2 3 . . 4
        night 3 ~ 1 2 . . 3 . . . . 4
        night break ~ 1 2 | 3 . | . 4
        beeps 3 ~ 1 2 . | 3 . . | . 4
        """)
    void aNightIsABreakUnlessItsStepsAreGiven(String options, String expected) {
        assertEquals(expected, picture(read(ONE, DAYS, options)));
    }

    @Test
    void occasionsAreNamedInTheFilesOwnTerms() {
        LabelledData.Times times = read(ONE, DAYS, "night 2").times();
        assertEquals(
                List.of("day 1 beep 2", "day 1 night 1", "day 2 beep 1"),
                List.of(times.label(0, 1), times.label(0, 2), times.label(0, 3)));
        assertEquals(
                "102", read(ONE, "id,time,y1/1,1,1/1,2,2/2,101,3", "").times().label(1, 1));
    }

    @Test
    void anEmptyRowInsideASeriesOfRowsIsQuestioned() {
        assertSays(read(ONE, "y1,x/1,1/2,1//3,1", "id none; time row-order").warnings(), "as above line 5");
        assertSays(read(ONE, "id,y1/1,1/,NA/1,2", "time row-order").warnings(), "as above line 4");
        assertEquals(
                List.of(), read(ONE, "id,y1/1,1/1,2//2,3/2,4", "time row-order").warnings());
    }

    @Test
    void rollingEnrolmentGetsAHintUnlessTheAlignmentWasChosen() {
        String rolling = "id,time,y1/1,1,1/1,2,2/2,2,3/2,3,4";
        assertSays(read(ONE, rolling, "").understood(), "--align person, which needs 2 occasions");
        assertFalse(read(ONE, rolling, "align common").understood().toString().contains("--align"));
        String skippedFirst = "id,time,y1/1,1,1/1,2,2/1,3,3/2,2,3/2,3,4";
        assertFalse(read(ONE, skippedFirst, "").understood().toString().contains("--align"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        id,time,y1/1,310531,1/1,310601,2 ~ '' ~ give --dates ymd
        id,time,y1/1,20310531,1/1,20310601,2 ~ step 1 ~ and a --step such as 1d
        id,time,y1/1,203152,1/1,203201,2 ~ '' ~ a year with a month or a week
        """)
    void digitsThatMayBeDatesAreQuestioned(String table, String options, String warning) {
        assertSays(read(ONE, table, options).warnings(), warning);
    }

    @ParameterizedTest
    @ValueSource(strings = {"step 1", "step 1; align person"})
    void promptsAtRandomWithinBlocksEachGetTheirOwnBlock(String options) {
        Random random = new Random(5);
        String rows = IntStream.range(0, 400)
                .mapToObj(cell -> cell / 40 + "," + (cell % 40 + 0.02 + 0.96 * random.nextDouble()) + "," + cell % 40)
                .collect(Collectors.joining("/"));
        String inOrder = IntStream.range(0, 40).mapToObj(String::valueOf).collect(Collectors.joining(" "));
        assertEquals(
                String.join(" / ", Collections.nCopies(10, inOrder)),
                picture(read(ONE, "id,time,y1/" + rows, options)));
    }

    @Test
    void dailyMeansDoNotTakeTheEveningToTheNextDay() {
        String rows = IntStream.range(0, 60)
                .mapToObj(cell -> "1,2031-05-%s %s:00,%s".formatted(1 + cell / 6, 7 + 3 * (cell % 6), 1 + cell / 6))
                .collect(Collectors.joining("/"));
        assertEquals("1 2 3 4 5 6 7 8 9 10", picture(read(ONE, "id,time,y1/" + rows, "step 1d; repeats mean")));
    }

    @Test
    void roundingIsReported() {
        assertSays(
                read(ONE, "id,time,y1/1,0,1/1,1.25,2/1,2,3", "step 1").understood(),
                "Moved 1 row to the nearest point of the grid, by at most 25.0%");
    }

    @Test
    void anIndexThatCountsInTensIsQuestioned() {
        assertSays(read(ONE, "id,time,y1/1,10,1/1,20,2", "").warnings(), "give --step");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        id,time,y1/1,1,1/1,2,2/1,1000000000,3 ~ '' ~ line 4: reaching time 1000000000 takes a grid of 1,000,000,000 occasions
        id,time,y1/1,1,1/1,2,2/1,999999,3 ~ '' ~ fewer than one in 1,000
        id,time,y1/1,1,1/1,2,2/1,1e300,3 ~ '' ~ line 4: '1e300' in column 'time' is too large
        id,day,beep,y1/1,1,1,1/1,1,2,2/1,1000000000,1,3 ~ '' ~ line 4: reaching time day 1000000000 beep 1
        id,day,beep,y1/1,1,1,1/1,1,2,2/1,2,1000000000,3 ~ '' ~ line 4: '1000000000' in column 'beep' is far more
        id,day,beep,y1/1,1,1,1/1,1,2,2/1,2,7,3/1,2,8,3 ~ '' ~ If it counts on across days
        id,day,beep,y1/1,1,1,1/1,1,3,2 ~ beeps 2 ~ line 3: '3' in column 'beep' is not a beep from 1 to 2
        id,time,y1/1,1,1/1,2.5,2 ~ '' ~ line 3: '2.5' in column 'time' is not a whole number
        id,time,y1/1,1,1/1,2,2/1,2,3 ~ '' ~ line 4: id '1' is repeated at time 2, which line 3 has too
        id,time,y1/1,1,1/1,1.2,2 ~ step 1 ~ line 3: id '1' is repeated at time 1
        id,time,y1/1,1,1/1,NA,2 ~ '' ~ line 3: the row has responses but no time
        id,time,y1/1,1,1/1,2,2 ~ start 2 ~ line 2: the row's time, 1, is before the start
        id,time,y1/1,2024-01-01 09:00,1 ~ '' ~ holds time stamps. State the grid
        id,time,y1/1,2024-01-01 09:00,1 ~ step 3 ~ --step: expected a duration
        id,time,y1/1,01-02-2024,1/1,03-02-2024,2 ~ '' ~ --dates dmy
        id,time,y1/1,2023-02-29,1 ~ '' ~ is not a day of the calendar
        id,time,y1/1,2024-01-01 09:00Z,1/1,2024-01-01 12:00,1 ~ step 3h ~ mixes time zones
        id,y1/1,1/1,2 ~ '' ~ --time row-order
        id,time,y1/1,1,1 ~ time time; night break ~ --night: this needs time from --day and --beep
        id,time,y1/1,20310530,1/1,20310531,1/1,20310601,2/1,20310602,2/1,20310631,3 ~ '' ~ line 6: '20310631' in column 'time' is not a day
        id,time,y1/1,01022031,1/1,02022031,2 ~ '' ~ --dates dmy
        id,time,y1/1,09:00,1/1,12:00,2 ~ step 3h ~ is a time of day without a date
        id,time,y1/1,Monday,1/1,Tuesday,2 ~ step 1d ~ line 2: 'Monday' in column 'time' is not a number, nor a date
        id,d,c,y1/1,2031-05-12,09:00,1/1,2031-05-12,noon,2 ~ time d,c; step 3h ~ line 3: 'noon' in column 'c' is not a time of day
        id,d,c,y1/1,2031-05-12,09:00,1/1,2031-05-12,12:00,2 ~ day d; beep c ~ give --time c and the time between beeps
        id,time,y1/1,1,1/1,2,2/2,1,3 ~ where time=1 ~ all responses fall on one occasion
        """)
    void doubtfulTimesAreRefused(String table, String options, String message) {
        assertRefused(ONE, table, options, message);
    }
}
