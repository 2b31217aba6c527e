package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Durations, and dates that a spreadsheet's arithmetic has left a hair off. */
class ElapsedTimeTest {
    @ParameterizedTest
    @ValueSource(strings = {"diary.xlsx", "diary.sav"})
    void cellsThatAreFormattedAsDurationsAreTimes(String name) {
        LabelledData read = read(ONE, file("elapsed-time-cells/" + name), "step 8h");
        assertEquals("3 5 4 1 6 2 7 4 5 3 2 6 / 4 2 6 5 3 7 1 4 5 2 6 3", picture(read));
        assertEquals("88:00", read.times().label(0, 11));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        id;time;y1/1;0:00;1/1;12:00;2/1;36:00;3 ~ step 12h
        id;time;y1/1;0 days 00:00:00;1/1;0 days 12:00:00;2/1;1 days 12:00:00;3 ~ step 12h
        id;time;y1/1;0:00:00;1/1;12:00:00;2/1;1 day, 12:00:00;3 ~ step 12h
        id;time;y1/1;0:00:00;1/1;0:01:30;2/1;0:04:30;3 ~ step 90s; start 0:00
        id,time,y1/1,47972,1/1,47972.9999999,2/1,47975.0000001,3 ~ ''
        id,time,y1/1,47972,1/1,47972.9999999,2/1,47975.0000001,3 ~ step 1d
        id,time,y1/1,2031-05-04,1/1,2031-05-04 23:59:59.999,2/1,2031-05-07 00:00:00.002,3 ~ ''
        id,day,beep,y1/1,2031-05-04,1,1/1,2031-05-04 23:59:59.999,1,2/1,2031-05-07,1,3 ~ ''
        id,d,c,y1/1,47972,9:00,1/1,47972.9999999,9:00,2/1,47975,9:00,3 ~ time d,c; step 1d
        """)
    void timesAreReadAsTheyWereMeant(String table, String options) {
        assertEquals("1 2 . 3", picture(read(ONE, table, options)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"step 12h", "step 43200"})
    void anSpssDurationInDaysTakesAStepInHoursOrInItsOwnSeconds(String step) {
        assertEquals("1 2 . 3", picture(read(ONE, file("formats/days-and-hours.sav"), step)));
    }

    @Test
    void timesWithinOneDayMayBeDurationsOrTimesOfDay() {
        assertRefused(
                ONE, "id,time,y1/1,9:00,1/1,12:00,2", "step 3h", "If it is the time since the start, give --start");
    }
}
