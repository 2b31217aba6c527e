package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.TWO;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Experiment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A code for no answer is removed where it is one, and nowhere else. */
class MissingCodesTest {
    private static final Path DIARY = file("missing-code-hits-other-column/diary.csv");

    /** One person's answers to two items, each parted by blanks. */
    private static String table(String first, String second) {
        return IntStream.range(0, first.split(" ", -1).length)
                .mapToObj(t -> "1," + t + "," + first.split(" ", -1)[t] + "," + second.split(" ", -1)[t])
                .collect(Collectors.joining("/", "id,time,y1,y2/", ""));
    }

    @Test
    void theAdviceNamesTheVariable() {
        assertRefused(TWO, DIARY, "", "Declare it with --missing y1=99, or give --missing y1=none");
        assertRefused(TWO, table("1 999 2 3", "4 5 999 6"), "missing -1", "--missing -1,y1=999,y2=999,");
    }

    @ParameterizedTest
    @CsvSource({"y1=99,0", "99,1", "'99,y2=none',0", "'Y1=98,y[1]=99',0"})
    void realAnswersOfAnotherColumnAreKept(String codes, int warnings) {
        LabelledData read = read(TWO, DIARY, "missing " + codes);
        assertSays(read.understood(), "so are 4.2% of all responses");
        assertSays(read.understood(), "Codes taken as missing: 99 on 2 rows of 'y1'.");
        assertEquals(warnings, read.warnings().size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"{y1: 99}", "{y1: [98, 99]}", "[y1=99, -9]", "y1=99"})
    void theDataSectionTakesCodesForOneVariable(String codes) {
        Experiment experiment =
                Experiment.parse("codes", "codes.yaml", Experiment.load("ar1").source() + "data:\n  missing: " + codes);
        Mapping mapping = Mapping.of("codes.yaml", experiment.data(), Map.of());
        assertSays(DataReader.read(mapping.read(DIARY), mapping, TWO).understood(), "so are 4.2% of all responses");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        1 -1 7 3 ~ 0 -1 100 50 ~ -1 ~ -1 on 1 row of 'y1', -1 on 1 row of 'y2'.
        1 8 7 3 ~ 1 2 8 7 ~ 8 ~ 8 on 1 row of 'y1', 8 on 1 row of 'y2'.
        1 0 7 3 ~ 0 1 0 1 ~ 0 ~ 0 on 1 row of 'y1'.
        1 -1 7 3 ~ -3 2 3 -1 ~ -1 ~ -1 on 1 row of 'y1'.
        1 99 7 3 ~ 20 60 98 99 ~ 99 ~ 99 on 1 row of 'y1'.
        1 99 7 3 ~ 20 99 100 60 ~ 99,y2=99 ~ 99 on 1 row of 'y1', 99 on 1 row of 'y2'.
        1 99 7 3 ~ 20 99 100 60 ~ 99 ~ 99 on 1 row of 'y1', 99 on 1 row of 'y2'.
        1 skip 7 3 ~ 20 99 100 60 ~ y1=skip ~ 'skip' on 1 row of 'y1'.
        """)
    void whatEachCodeRemovedIsCounted(String first, String second, String codes, String removed) {
        assertSays(read(TWO, table(first, second), "missing " + codes).understood(), "as missing: " + removed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        1 9 5 3 ~ 1 9 8 4 ~ 9
        1 2 7 3 ~ 20 99 100 60 ~ 99
        1 0 7 3 ~ 0 2 100 60 ~ 0
        1 99 7 3 ~ 20 99 100 99 ~ 99
        999 2 7 3 1 4 ~ 5021 999 999 999 999 310 ~ 999
        """)
    void aCodeThatMayBeAnAnswerIsLeftToTheUser(String first, String second, String code) {
        assertRefused(
                TWO,
                table(first, second),
                "missing " + code,
                "--missing %1$s,y2=%1$s if it is a code there, or --missing %1$s,y2=none if".formatted(code));
    }

    @Test
    void aCodeMayNameAColumn() {
        String table = "id,time,mood/1,1,1/1,2,99/1,3,3/1,4,5";
        assertEquals("1 . 3", picture(read(ONE, table, "columns mood; missing mood=99,time=4; untimed drop")));
        assertRefused(ONE, table, "columns mood; missing mod=99", "the model has no variable 'mod'");
    }

    @Test
    void aValueLabelledAsNoAnswerIsMissing() {
        Path diary = file("sav-label-not-applicable/diary.sav");
        LabelledData read = read(ONE, diary, "");
        assertSays(read.understood(), "21 have every response");
        assertSays(read.warnings(), "labels 'not applicable'");
        assertSays(read.warnings(), "--missing 8");
        assertEquals(picture(read), picture(read(ONE, diary, "missing 8")));
        assertEquals(List.of(), read(ONE, diary, "missing 8").warnings());
        assertSays(read(ONE, diary, "missing none").understood(), "24 have every response");
    }

    @ParameterizedTest
    @CsvSource({
        "german,1 2 . 4 5 3",
        "french,1 2 . 4 5 3",
        "dutch,1 2 . 4 5 3",
        "range,1 2 . 4 5 3",
        "lowest,1 2 . 4 5 3",
        "applies,1 2 1 4 5 3",
        "midpoint,1 2 3 4 5 3",
        "anchors,1 2 7 4 5 3",
        "count,1 2 9 4 5 3"
    })
    void labelsAndDeclaredRangesTellCodesFromAnswers(String column, String expected) {
        assertEquals(expected, picture(read(ONE, file("formats/labels.sav"), "id none; columns " + column)));
    }

    @ParameterizedTest
    @CsvSource({"finnish,en osaa sanoa", "polish,odmowa", "other,was driving"})
    void aLabelBeyondTheScaleInOtherWordsIsLeftToTheUser(String column, String label) {
        assertRefused(ONE, file("formats/labels.sav"), "id none; columns " + column, "has the label '" + label);
    }
}
