package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.tools.fit.advice.FitChecks;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Five public files, unedited. The expected counts come from descriptions of the files made without this reader. */
@Tag("external")
class PublicFilesTest {
    private static final String KUPPENS = "kuppens/Data95.csv";
    private static final String GESCHWIND = "geschwind/pone.0060188.s004.txt";
    private static final String FRIED = "fried/clean_ema.csv";

    private static LabelledData read(String file, int responses, String options) {
        Mapping mapping = Fixtures.options(options);
        return DataReader.read(mapping.read(PublicFiles.require(file)), mapping, Fixtures.responses(responses));
    }

    private static void assertRefused(String file, String options, String message) {
        InputException e = assertThrows(InputException.class, () -> read(file, 1, options));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    @Test
    void rowland() {
        LabelledData read =
                read("rowland/rowland.tsv", 8, "columns happy,excited,relaxed,satisfied,angry,anxious,depressed,sad");
        assertSays(
                read.understood(),
                "125 people, 240 occasions. Of these 30,000 person-occasions, 8,430 (28.1%) are missing");
        assertEquals(
                37,
                IntStream.range(0, 125)
                        .filter(person -> Double.isNaN(read.data().response(person, 0, 0)))
                        .count());
        assertEquals(List.of(), read.warnings());
    }

    @Test
    void thePapersApplicationContradictsNothingThatItStates() {
        assertEquals(
                "",
                Result.of("fit", "rowland", PublicFiles.require("rowland/rowland.tsv"), "--dry-run")
                        .expect(0)
                        .err());
    }

    @Test
    void gait() {
        LabelledData read = read("gait/gait_data.csv", 1, "id subject; time row-order; columns stride_interval");
        assertSays(read.understood(), "9,144 rows with 15 ids");
        assertSays(read.understood(), "Series end after 203 to 892 occasions");
        assertRefused(
                "gait/gait_data.csv",
                "id subject; columns stride_interval",
                "line 2: '30.797' in column 'time' is not a whole number");
    }

    @Test
    void kuppens() {
        LabelledData read =
                read(KUPPENS, 6, "id ID#1; time row-order; missing 9999; columns KWAAD,DEPRE,DROEV,ANGST,ONTSP,BLIJ");
        assertSays(read.understood(), "6,329 rows with 95 ids: 5,716 have every response, 9 some and 604 none");
        assertRefused(KUPPENS, "time row-order; columns BLIJ", "columns 1 and 14 are both called");
        assertRefused(KUPPENS, "id ID#1; time row-order; columns BLIJ", "--missing 9999");
    }

    @Test
    void geschwind() {
        String layout = "id subjno; day dayno; beep beepno; ";
        String items = "; untimed drop; columns opgewkt_,onplplez,pieker,angstig_,somber__,ontspann";
        LabelledData both = read(GESCHWIND, 6, layout + "period st_period" + items);
        assertSays(both.understood(), "28,600 rows with 130 ids: 11,358 have every response, 434 some and 16,808 none");
        assertSays(both.understood(), "Left out 42 rows with responses but no time");
        LabelledData before = read(GESCHWIND, 6, layout + "where st_period=0" + items);
        assertEquals(129, before.data().participants());
        assertSays(advice(before), "9 people never vary on 'angstig_'");
        assertSays(advice(before), "3 people never vary on 'somber__'");
        // Of the 125 people who respond in this period, 6 have no day or beep on any such row.
        assertEquals(
                119,
                read(GESCHWIND, 6, layout + "where st_period=1" + items).data().participants());
        assertRefused(GESCHWIND, layout + "columns pieker", "--untimed drop");
        assertRefused(GESCHWIND, layout + "columns pieker; untimed drop", "--period or --where");
    }

    @Test
    void fried() {
        String items = IntStream.rangeClosed(1, 18).mapToObj(item -> "Q" + item).collect(Collectors.joining(","));
        LabelledData read = read(FRIED, 18, "day Day; beep beepvar; repeats first; columns " + items);
        assertSays(read.understood(), "4,372 rows with 79 ids: 3,918 have every response, 30 some and 424 none");
        assertSays(read.understood(), "Found 33 rows with the id and occasion of another");
        assertSays(advice(read), "8 people never vary on 'Q5': 'User #");
        assertSays(advice(read), "10 people never vary on 'Q6'");
        assertSays(advice(read), "11 people never vary on 'Q9'");
        assertRefused(
                FRIED, "day Day; beep beepvar; columns Q1", "id 'User #25306' is repeated at time 2020-03-16 beep 2");
        assertSays(
                read(FRIED, 1, "time Scheduled; step 3h; repeats first; columns Q1")
                        .understood(),
                "to the nearest point of the grid");
        assertRefused(FRIED, "time Issued; step 3h; columns Q1", "line 676: reaching time 1970-01-01");
    }

    private static List<String> advice(LabelledData read) {
        Model model = Fixtures.responses(read.data().indicators());
        return new FitChecks(model, new double[0], read, List.of())
                .beforeSampling().stream().map(Warning::text).toList();
    }
}
