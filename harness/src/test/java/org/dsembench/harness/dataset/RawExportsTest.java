package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.TWO;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.options;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.dsembench.harness.dataset.Fixtures.responses;
import static org.dsembench.harness.dataset.Fixtures.withCovariate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as diary and survey platforms export them, and as people misarrange them. */
class RawExportsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        short-rows/diary.csv ~ columns mood ~ short-rows/same-padded.csv ~ columns mood
        three-header-rows/diary.csv ~ id pid; time Begun; step 1d; columns Q4 ~ three-header-rows/same-two-rows.csv ~ id pid; time Begun; step 1d; columns Q4
        unix-time/diary.csv ~ time sent; step 3h; columns mood ~ unix-time/same-iso.csv ~ time sent; step 3h; columns mood
        date-and-clock-columns/diary.csv ~ time date,clock; step 3h; columns mood ~ unix-time/same-iso.csv ~ time sent; step 3h; columns mood
        date-and-clock-columns/diary.csv ~ day date; time clock; step 3h; columns mood ~ unix-time/same-iso.csv ~ time sent; step 3h; columns mood
        unix-time/diary.csv ~ time sent; step 3h; night break; columns mood ~ date-and-clock-columns/diary.csv ~ time row-order; period date; columns mood
        night-without-beep/diary.csv ~ time sent; step 3h; night break; columns mood ~ date-and-clock-columns/diary.csv ~ time row-order; period date; columns mood
        day-stamp-after-midnight/diary.csv ~ day answered; beep beep ~ day-stamp-after-midnight/diary.csv ~ day day; beep beep
        grid-phase/daily.csv ~ time answered; step 1d; columns mood ~ grid-phase/daily.csv ~ time date; columns mood
        grid-phase/diary.csv ~ time answered; step 3h; columns mood ~ grid-phase/diary.csv ~ time answered; step 3h; start 2031-05-12 09:00; columns mood
        split-header/diary.csv ~ id Person; day Study day; beep Prompt; columns Item A ~ split-header/diary.csv ~ id Person; time row-order; period Study day; columns 5
        """)
    void anExportGivesTheDataOfItsTidyTwin(String raw, String options, String twin, String twinOptions) {
        assertEquals(picture(read(ONE, file(twin), twinOptions)), picture(read(ONE, file(raw), options)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        short-rows/diary.csv ~ columns mood ~ 4 rows end early, the first on line 4
        three-header-rows/diary.csv ~ id pid; time Begun; step 1d; columns Q4 ~ Skipped lines 2 to 3
        unix-time/stata.csv ~ time sent; step 3h; columns mood ~ 2 people, 4 occasions. Of these 8 person-occasions, 0 (
        wrapped-records/diary.dat ~ names id,time,y1,b,c ~ 3 people, 8 occasions. Of these 24 person-occasions, 0 (
        split-header/diary.csv ~ id Person; day Study day; beep Prompt; columns Item A ~ 2 people, 8 occasions. Of these 16 person-occasions, 0 (
        night-without-beep/staggered.csv ~ time sent; step 3h; period date; align person; columns mood ~ 4 people, 12 occasions. Of these 48 person-occasions, 0 (
        night-without-beep/staggered.csv ~ time sent; step 3h; night break; columns mood ~ 4 people, 12 occasions. Of these 48 person-occasions, 0 (
        minus-one-code/diary.csv ~ columns mood; missing -1 ~ Of these 48 person-occasions, 8 (
        text-missing-code/diary.csv ~ columns mood; missing <skipped> ~ 10 have every response, 0 some and 2 none
        """)
    void whatWasReadIsSaid(String name, String options, String sentence) {
        assertSays(read(ONE, file(name), options).understood(), sentence);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        choice-text/diary.csv ~ columns mood ~ holds labels or other text: 'High', 'Middling', 'Low'. Export the answers as numeric
        text-missing-code/diary.csv ~ columns mood ~ give --missing '<skipped>'
        stata-file/diary.dta ~ '' ~ is a Stata file, which cannot be read here. Export it as CSV
        formats/diary.rds ~ '' ~ is an R data file
        draws-as-json/draws.json ~ '' ~ is JSON
        wide/wide.csv ~ '' ~ has one row, but the model has lags. The file looks wide. Reshape it
        wide/wide-y.csv ~ time row-order ~ each of the 30 ids in column 'id' has one row
        wide/wide.csv ~ id none; columns mood ~ If 'mood_1' to 'mood_8' are occasions, the file is wide
        """)
    void whatCannotBeReadIsNamed(String name, String options, String message) {
        InputException e = assertThrows(InputException.class, () -> read(ONE, file(name), options));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    @Test
    void minusOneBesideOneToSevenIsQuestioned() {
        assertSays(read(ONE, file("minus-one-code/diary.csv"), "columns mood").warnings(), "has -1 on 8 rows");
    }

    @Test
    void aSumOfItemsIsQuestioned() {
        Path diary = file("sum-of-items/diary.csv");
        assertSays(read(responses(3), diary, "").warnings(), "'y3' follows exactly from 'y1' and 'y2'");
        assertEquals(List.of(), read(TWO, diary, "columns y1,y3").warnings());
    }

    @Test
    void everyoneWithoutACovariateIsNamedInAConditionThatWorks() {
        Model model = withCovariate(Level.PERSON, true);
        Path diary = file("blank-covariate/diary.csv");
        InputException e = assertThrows(InputException.class, () -> read(model, diary, "columns x=group"));
        assertTrue(e.getMessage().endsWith("--where 'id!=2|4'"), e.getMessage());
        assertFalse(read(model, diary, "columns x=group; where id!=2|4").ids().contains("4"));
    }

    @Test
    void aConditionNamesTheRightColumnAndKeepsOddIdsWhole() {
        String table = "id;id;time;y1;x\n0;a|b;1;1;\n0;a|b;2;1;\n0;c;1;1;5\n0;c;2;2;5\n";
        Fixtures.assertRefused(
                withCovariate(Level.PERSON, true), table, "id id#2; where time<9", "--where 'time<9,id#2!=a\\|b'");
        assertEquals(
                List.of("c"),
                read(ONE, table, "id id#2; where time<9,id#2!=a\\|b").ids());
    }

    @Test
    void quotesAroundAnswersOrWholeLinesAreTakenOff() {
        assertEquals("5 6", picture(read(ONE, "id;time;y1/1;1;\"\"\"5\"\"\"/1;2;\"\"\"6\"\"\"", "")));
        assertEquals("5 6", picture(read(ONE, "\"id;time;y1\"/\"1;1;5\"/\"1;2;6\"", "")));
    }
}
