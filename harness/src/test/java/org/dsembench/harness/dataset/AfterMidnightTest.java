package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An answer after midnight ends its diary's day, whichever day the file gives it. */
class AfterMidnightTest {
    private static final String RIGHT = "1 2 3 4 | 5 6 7 8 | 9 10 11 12";

    /** Three days of beeps at 12:10, 16:10, 20:10 and 00:10, with the answers 1 to 12. */
    private static String diary(String order, boolean withClock) {
        List<String> rows = new ArrayList<>();
        for (int t = 0; t < 12; t++) {
            int day = 1 + t / 4;
            int hour = 12 + 4 * (t % 4);
            int calendarDay = day + hour / 24;
            rows.add("1,2031-05-0%d,%d,%d,2031-05-0%d,%d,%d"
                            .formatted(calendarDay, t % 4 + 1, day, day, calendarDay, t + 1)
                    + (withClock ? ",%02d:10,%d:10".formatted(hour % 24, hour) : ",,"));
        }
        switch (order) {
            case "reversed" -> Collections.reverse(rows);
            case "shuffled" -> Collections.shuffle(rows, new Random(1));
            case "by date and beep" -> Collections.sort(rows);
            default -> {}
        }
        return "id,date,beep,day,diaryDate,calendarDay,y1,clock,clock24/" + String.join("/", rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        day day; time clock; step 4h ~ by time,reversed
        time diaryDate,clock; step 4h ~ by time,reversed
        time diaryDate,clock24; step 4h ~ by time,shuffled
        time day,clock24; step 4h ~ by time,shuffled
        time date,clock; step 4h ~ by time,reversed,shuffled,by date and beep
        day day; beep beep ~ by time,reversed,shuffled
        day diaryDate; beep beep ~ by time,reversed,shuffled
        day date,clock; beep beep ~ by time,reversed,shuffled,by date and beep
        day calendarDay,clock; beep beep ~ by time,shuffled
        """)
    void everyLayoutGivesTheSameDays(String options, String orders) {
        for (String order : orders.split(",", -1)) {
            assertEquals(RIGHT, picture(read(ONE, diary(order, true), options)), order);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        date ~ by time ~ false ~ --day date,CLOCK
        date ~ reversed ~ false ~ --day date,CLOCK
        calendarDay ~ by time ~ false ~ --day calendarDay,CLOCK
        date ~ shuffled ~ true ~ --day date,clock
        date ~ by date and beep ~ true ~ --day date,clock
        """)
    void beepsOnTheCalendarsDaysNeedTheClock(String day, String order, boolean withClock, String advice) {
        assertRefused(ONE, diary(order, withClock), "beep beep; day " + day, advice);
    }

    @Test
    void daysOfBothKindsAreRefused() {
        String file = "id,d,c,y1/1,1,16:00,1/1,1,20:00,2/1,1,00:10,3/1,2,20:00,4/1,3,00:10,5/1,3,16:00,6";
        assertRefused(ONE, file, "time d,c; step 4h", "line 4: '1' in column 'd' may be the day before");
        assertEquals(
                "1 2 3 | . 4 5 | 6", picture(read(ONE, file.replace("1,1,00:10", "1,1,24:10"), "time d,c; step 4h")));
    }

    @Test
    void anImpossibleClockTimeIsBlamedOnItsOwnColumn() {
        assertRefused(
                ONE,
                "id,d,c,y1/1,2031-05-01,12:00,1/1,2031-05-01,61:00,2",
                "time d,c; step 4h",
                "'61:00' in column 'c'");
    }
}
