package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.ONE;
import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.dsembench.harness.dataset.Fixtures.file;
import static org.dsembench.harness.dataset.Fixtures.picture;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as people keep them in spreadsheets: with merged cells, formulas, notes and empty rows. */
class SpreadsheetsTest {
    private static final String TWO_PEOPLE = "3 5 4 1 6 2 7 4 5 3 2 6 / 4 2 6 5 3 7 1 4 5 2 6 3";

    @ParameterizedTest
    @ValueSource(strings = {"merged-cells/merged-id.xlsx", "notes-under-table/diary.xlsx", "id-is-NA/diary.csv"})
    void bothPeopleAreReadWhole(String name) {
        assertEquals(
                Set.of(TWO_PEOPLE.split(" / ")),
                Set.of(picture(read(ONE, file(name), "")).replace("| ", "").split(" / ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        sheet headers; columns happy; day day; beep beep; night 1
        sheet tall
        sheet order; time row-order
        sheet iso; step 12h
        sheet hair
        """)
    void mergedAndTypedCellsAreReadAsTheyAreShown(String options) {
        assertEquals("1 2 . 4", picture(read(ONE, file("formats/layouts.xlsx"), options)));
    }

    @Test
    void anAverageOfNoAnswersIsMissing() {
        LabelledData read = read(ONE, file("excel-error-cell/diary.xlsx"), "");
        assertSays(read.understood(), "22 have every response");
        assertSays(read.understood(), "A division by zero");
        assertEquals("1 . 3", picture(read(ONE, "y1;x\n1;1\n#N/A;\n3;1", "id none; time row-order")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"#VALUE!", "#REF!", "#NAME?", "#NUM!", "#WERT!", "#¡VALOR!", "Err:502"})
    void otherErrorValuesAreNamed(String error) {
        String table = "id,time,y1/1,1,1/1,2," + error + "/1,3,3";
        assertRefused(ONE, table, "", "a spreadsheet's error value");
        assertEquals("1 . 3", picture(read(ONE, table, "missing " + error)));
        assertRefused(ONE, "time,id,y1/1,a,1/2,a,2/3," + error + ",3", "", "does not name the person");
    }

    @Test
    void oneMistypedCellIsNotTakenForAColumnOfLabels() {
        assertRefused(
                ONE, "y1" + "/1/2".repeat(5) + "/about 3/4", "id none; time row-order", "is not a number. Correct it");
    }

    @Test
    void aFormulaThatWasNeverCalculatedIsRefusedOnlyWhereItIsRead() {
        Path book = file("formats/uncalculated.xlsx");
        assertEquals("1 2 3", picture(read(ONE, book, "columns item")));
        for (String options : List.of("columns mean", "columns partly", "columns item; where mean=0")) {
            assertRefused(ONE, book, options, "has a formula that was never calculated");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Notes,,/,checked,twice",
                "N =,3,",
                "Exported,2031-05-04,",
                "Scale,,/1,very bad,/7,very good,",
                "Source: our lab, second wave, by hand, twice",
                "1 = low,7 = high,",
                "Mean,,2"
            })
    void notesUnderTheTableAreSkipped(String notes) {
        LabelledData read = read(ONE, "id,time,y1/1,1,1/1,2,2/1,3,3/" + notes, "");
        assertEquals("1 2 3", picture(read));
        assertSays(read.understood(), "below the table, from line 5");
    }

    @Test
    void rowsOfDataAreNotTakenForNotes() {
        assertEquals("1 2 / 5 3", picture(read(ONE, "id,y1/1,1/1,2/pilot,5/pilot,3", "time row-order")));
        assertEquals("1 2 / . 3", picture(read(ONE, "id,y1/a,1/a,2/b,skip/b,3", "time row-order; missing skip")));
        assertRefused(ONE, "id,time,y1/1,1,1/Second wave,,/1,2,2", "", "line 3: found text in the middle");
    }

    @Test
    void theIdNaIsMissingUnlessTheOthersAreInitials() {
        assertRefused(ONE, "id,time,y1/1,1,1/1,2,2/NA,3,3", "", "since 'NA' is taken as missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"series.csv", "series.sav", "series-na.csv"})
    void aSingleSeriesKeepsItsEmptyRows(String name) {
        LabelledData read =
                read(ONE, file("single-series-empty-rows/" + name), "id none; time row-order; columns mood");
        assertEquals("3 5 4 . 6 2 7 . 5 3 2 6", picture(read));
        assertEquals(List.of(), read.warnings());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        y1/1/2//4// ~ 1 2 . 4
        y1/1/2/""/4 ~ 1 2 . 4
        y1;x/;/1;1/2;1/;/;/4;1 ~ . 1 2 . . 4
        y1//1//2//4 ~ 1 2 4
        """)
    void anEmptyRowIsAMissedOccasionUnlessAllRowsAreSpaced(String table, String expected) {
        assertEquals(expected, picture(read(ONE, table, "id none; time row-order")));
    }
}
