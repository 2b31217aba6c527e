package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDate;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What nights and dates of enrolment mean when no option says so. */
class DiaryTimeTest {
    private static final String BY_TIMEPOINT = ", timepoints: {sd: 1}";

    @ParameterizedTest
    @CsvSource(delimiter = '~', emptyValue = "", textBlock = """
        id,day,beep,y1/1,1,1,1/1,2,1,2/1,4,1,3 ~ '' ~ 1 2 . 3
        id,time,day,beep,y1/1,1,1,1,1/1,2,1,2,2/1,3,2,1,3 ~ '' ~ 1 2 | 3
        id,time,day,beep,y1/1,1,1,1,1/1,2,1,2,2/1,5,2,1,3 ~ night none ~ 1 2 . . 3
        id,time,day,beep,y1/1,1,1,1,1/1,2,1,2,2/1,5,2,1,3 ~ time time ~ 1 2 . . 3
        id,y1/1,1/1,2 ~ time row-order; night none ~ 1 2
        id,time,y1/1,2031-05-12 09:00,1/1,2031-05-12 15:00,2/1,2031-05-13 09:00,3 ~ step 6h ~ 1 2 | 3
        id,time,y1/1,2031-05-12 09:00,1/1,2031-05-12 15:00,2/1,2031-05-13 09:00,3 ~ step 6h; night none ~ 1 2 . . 3
        id,time,y1/1,2031-05-12 06:00,1/1,2031-05-12 14:00,2/1,2031-05-12 22:00,3/1,2031-05-13 06:00,4 ~ step 8h ~ 1 2 3 4
        id,time,y1/1,2031-05-12 08:00,1/1,2031-05-12 20:00,2/1,2031-05-13 08:00,3 ~ step 6h ~ 1 . 2 . 3
        id,time,y1/1,2031-05-12 20:00,1/1,2031-05-13 21:00,2/1,2031-05-14 19:00,3 ~ step 12h ~ 1 . 2 . 3
        """)
    void aNightIsABreakOnlyBetweenDaysOfSeveralBeeps(String table, String options, String expected) {
        assertEquals(expected, picture(read(ONE, table, options)));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 8, 10})
    void timeStampsShowTheSameNightsAsDaysAndBeeps(int beeps) {
        Diary diary = new Diary().size(10, 7, beeps).missing(0.25, 0);
        String file = diary.csv(beeps);
        assertEquals(
                picture(read(ONE, file, "night break")),
                picture(read(ONE, file, "time sent; step " + diary.stepMinutes() + "min")));
    }

    @Test
    void beepsThatAreGivenAsTheTimeNeedTheirDays() {
        String file = new Diary().size(12, 7, 5).csv(1);
        assertRefused(ONE, file, "time beep", "for 12 people). If time restarts each day, give --day COLUMN --beep");
    }

    @Test
    void aFewAnswersInTheNightDoNotHideIt() {
        String file = new Diary().size(10, 7, 5).csv(1) + "P1,1,6,2031-05-06 01:00,3\nP2,1,7,2031-05-06 03:40,3\n";
        assertSays(read(ONE, file, "time sent; step 160min").understood(), "the night as a break");
    }

    @Test
    void aLagThatNoDayHoldsRaisesTheQuestionOfTheNight() {
        String file = "id,day,beep,y1/1,1,1,1/1,1,2,2/1,2,1,3";
        Model model = model("", "mu", "0.3 * lag(y1, 2)");
        assertRefused(model, file, "", "as in --night 1");
        assertEquals("1 2 3", picture(read(model, file, "night 1")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        05 10:00,1,1/05 22:00,2,2/06 10:00,1,3/07 00:20,2,4/07 10:00,1,5/07 22:00,2,6 ~ 1 2 | 3 4 | 5 6
        05 08:00,1,1/05 22:30,2,2/06 08:00,1,3/06 22:30,2,4 ~ 1 2 | 3 4
        05 09:00,1,1/05 22:00,2,2/06 22:00,2,3/08 07:30,2,4/08 09:00,1,5/08 22:00,2,6 ~ 1 2 | . 3 | . 4 | 5 6
        05 21:00,1,1/06 02:00,2,2/06 07:00,3,3/06 21:00,1,4/07 07:00,3,5 ~ 1 2 3 | 4 . 5
        05 22:00,1,1/07 00:30,1,2/07 23:00,1,3/08 22:00,1,4/09 07:00,1,5 ~ 1 2 3 4 5
        05 08:00,1,1/05 08:00,2,2/06 08:00,2,3 ~ 1 2 | . 3
        """)
    void anAnswerStaysOnTheDayOfItsBeep(String rows, String expected) {
        String file = "id,day,beep,y1" + ("/" + rows).replace("/", "/1,2031-05-");
        assertEquals(expected, picture(read(ONE, file, "")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', emptyValue = "", textBlock = """
        true ~ mu ~ 60 ~ effects of timepoints
        true ~ mu ~ 2 ~ effects of timepoints
        false ~ mu + 0.1 * t ~ 90 ~ has t.
        false ~ mu + sin(t / 7) ~ 7 ~ has t.
        """)
    void rollingEnrolmentRaisesTheQuestionOfWhatTimeMeans(boolean byTimepoint, String between, int days, String cause) {
        Model model = model(byTimepoint ? BY_TIMEPOINT : "", between, "0.3 * lag(y1)");
        String file = dailyDiary(40, person -> person % days, 0.1, 1);
        assertRefused(model, file, "", cause);
        assertRefused(
                model, file, "", "--align person to count from each person's own first response, or --align common");
        assertEquals(28, read(model, file, "align person").data().occasions());
        assertEquals(picture(read(model, file, "align common")), picture(read(model, file, "align auto")));
    }

    @Test
    void aFewLateEntrantsRaiseTheQuestionToo() {
        assertRefused(
                model(BY_TIMEPOINT, "mu", "0"), dailyDiary(40, person -> person < 2 ? 30 : 0, 0.1, 1), "", "--align");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.3, 0.6})
    void missedFirstPromptsAreNotTakenForLaterEnrolment(double missed) {
        Model model = model(BY_TIMEPOINT, "mu + 0.1 * t", "0");
        for (int seed = 0; seed < 20; seed++) {
            String file = dailyDiary(10 + 3 * seed, person -> 0, missed, seed);
            assertEquals(picture(read(model, file, "align common")), picture(read(model, file, "")));
        }
    }

    /** Diaries of 28 days, each of which begins the given number of days after the first of January. */
    private static String dailyDiary(int people, IntUnaryOperator enrolment, double missed, long seed) {
        Random random = new Random(seed);
        StringBuilder file = new StringBuilder("id,time,y1\n");
        for (int person = 0; person < people; person++) {
            for (int day = 0; day < 28; day++) {
                if (random.nextDouble() >= missed) {
                    LocalDate date = LocalDate.of(2031, 1, 1).plusDays((long) enrolment.applyAsInt(person) + day);
                    file.append("%d,%s,%d\n".formatted(person, date, random.nextInt(7)));
                }
            }
        }
        return file.toString();
    }

    private static Model model(String deviations, String between, String mean) {
        return Descriptors.scenario("""
                        design: {N: 2, T: 2}
                        parameters:
                          mu: {prior: "normal(0, 5)"%s}
                        between:
                          - y1 = %s
                        within:
                          - y1 ~ normal(%s, 1)
                        """.formatted(deviations, between, mean)).model();
    }
}
