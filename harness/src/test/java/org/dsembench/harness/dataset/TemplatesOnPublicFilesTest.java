package org.dsembench.harness.dataset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each template converges at its defaults on two public files, with only their columns and time named. */
@Tag("external")
class TemplatesOnPublicFilesTest {
    private static final Map<String, String> LAYOUTS = Map.of(
            "kuppens/Data95.csv",
            "--id ID#1 --time row-order --missing 9999",
            "gait/gait_data.csv",
            "--id subject --time row-order",
            "fried/clean_ema.csv",
            "--day Day --beep beepvar --repeats first",
            "geschwind/pone.0060188.s004.txt",
            "--id subjno --day dayno --beep beepno --period st_period --untimed drop");

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            diary-ar       | kuppens/Data95.csv              | BLIJ
            diary-ar       | gait/gait_data.csv              | stride_interval
            diary-ar-error | kuppens/Data95.csv              | BLIJ
            diary-ar-error | geschwind/pone.0060188.s004.txt | opgewkt_
            diary-var      | kuppens/Data95.csv              | BLIJ,DROEV
            diary-var      | fried/clean_ema.csv             | Q1,Q7
            diary-factor   | kuppens/Data95.csv              | DEPRE,DROEV,ANGST
            diary-factor   | fried/clean_ema.csv             | Q1,Q3,Q4
            """)
    void aTemplateConverges(String template, String file, String columns) {
        Result.of(Stream.concat(
                                Stream.of(
                                        "fit", template, PublicFiles.require(file), "--columns", columns, "--out", out),
                                Stream.of(LAYOUTS.get(file).split(" ", -1)))
                        .toArray())
                .expect(0);

        for (Map<String, String> row : Outputs.csv(out.resolve("summary.csv"))) {
            assertTrue(Double.parseDouble(row.get("rhat")) < 1.01, row::toString);
            assertTrue(Double.parseDouble(row.get("ess_bulk")) > 1000, row::toString);
            assertTrue(Double.parseDouble(row.get("ess_tail")) > 1000, row::toString);
        }
        assertEquals("0", Outputs.csv(out.resolve("runs.csv")).get(0).get("divergences"));
    }
}
