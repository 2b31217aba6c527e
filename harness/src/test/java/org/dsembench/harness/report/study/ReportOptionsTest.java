package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.FigureStyle;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A made-up study of the paper's {@code ar1} with a sweep, reported with every option at once. */
class ReportOptionsTest {
    /** The paper's Table 1 is of the second. */
    private static final List<Condition> CONDITIONS =
            List.of(new Condition(Map.of("N", 100.0, "T", 50.0)), new Condition(Map.of("N", 100.0, "T", 200.0)));

    @TempDir
    static Path folder;

    private static Path report;
    private static String terminal;
    private static Map<String, String> fullReport;

    /** Each run takes one minute on each of four chains, and 10,000 evaluations. */
    @BeforeAll
    static void writeReport() {
        List<Cell> cells = new ArrayList<>();
        for (Condition condition : CONDITIONS) {
            Stream.of("gibbs", "nuts-kalman", "nuts-joint")
                    .forEach(name -> cells.add(MadeUpRuns.cell("ar1", condition, name, 1000, 10_000, 1)));
            for (double steps : new double[] {1, 8}) {
                cells.add(MadeUpRuns.cell("ar1", condition, "mine", 0, 0, 1)
                        .variant("mine@steps=" + (int) steps, Map.of("draws", 100.0, "steps", steps)));
            }
        }
        Study study = Study.extend(
                folder, List.of(MadeUpRuns.plan("AR(1)", Experiment.load("ar1").source(), false, cells)));
        for (Cell cell : cells) {
            double ess = 1000 * (1 + cell.setting("steps"));
            study.write(
                    MadeUpRuns.ok(
                            cell.run(1), ess, 1, 10_000, 1.001, List.of(MadeUpRuns.estimate("nu", 2, 2.1, 0.1, ess))),
                    KeptDraws.NONE);
        }
        StudyReport.write(folder);
        fullReport = digests();
        report = folder.resolve("selections/mine_nuts-kalman_gibbs");
        terminal = write(
                new ReportSettings(Optional.of("gibbs"), List.of("mine", "nuts-kalman", "gibbs"), CostClock.CPU, 9000));
    }

    @Test
    void aReportOfSomeSamplersLeavesTheFullReportAsItWas() {
        assertTrue(fullReport
                .keySet()
                .containsAll(List.of(
                        "report.html",
                        "figures/ar1-ratios.svg",
                        "figures/profile.svg",
                        "figures/ar1-cost-by-ess.svg",
                        "tables/ar1-ess.csv")));
        assertEquals(fullReport, digests());
    }

    @Test
    void theClockSetsTheRatesAndTheTargetTheRankingButNeitherThePapersTables() {
        assertTrue(
                terminal.contains(
                        "mine@steps=8 leads on average over 2 conditions: it needs a projected 240 CPU seconds to reach an ESS of 9,000"),
                terminal);
        for (String table : List.of("ranking", "ar1-ranking")) {
            Outputs.assertNumbers(
                    Outputs.row(report.resolve("tables/" + table + ".csv"), "gibbs"),
                    Map.of(
                            "seconds_to_target",
                            24 + 9 * 216.0,
                            "warmup_seconds",
                            24.0,
                            "ess_per_second",
                            1000 / 216.0,
                            "ratio",
                            8.2));
        }
        Outputs.assertNumbers(
                Outputs.row(report.resolve("tables/ar1-efficiency.csv"), "gibbs"),
                Map.of("ess_bulk_per_cpu_minute", 250.0));

        Outputs.assertNumbers(
                Outputs.row(report.resolve("tables/ar1-paper-time-to-target.csv"), "gibbs"),
                Map.of("minutes_to_400", 0.4, "paper_minutes_to_400", 115.0));
    }

    @Test
    void theBaselineComesFirstAndHiddenSamplersStayInTheTableOfRuns() {
        assertEquals(
                List.of("gibbs", "mine@steps=1", "mine@steps=8", "nuts-kalman"), samplers("tables/ar1-efficiency.csv"));
        assertEquals(
                "gibbs", Outputs.row(report.resolve("runs.csv"), "nuts-joint").get("judged_against"));
    }

    @Test
    void thePapersSamplersComeFirstInItsTablesAndTheIndexLeadsThere() {
        assertEquals(
                List.of("gibbs", "nuts-joint", "nuts-kalman", "mine@steps=1", "mine@steps=8"),
                samplers("tables/ar1-paper-time-to-target.csv"));
        Map<String, Map<String, String>> index = Outputs.csv(report.resolve("tables/paper-index.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("item"), row -> row));
        assertEquals("tables/ar1-paper-time-to-target", index.get("Table 1").get("ours"));
        assertEquals("dsembench run factor-ar1", index.get("Table 2").get("command"));
        index.values().stream()
                .filter(row -> row.get("experiment").equals("ar1"))
                .forEach(row -> assertEquals("", row.get("command"), row.toString()));
    }

    @Test
    void aManuscriptsFiguresHaveNoCaptionAndItsTablesNoZeros() throws IOException {
        for (String figure : List.of("ar1-sweep-mine-steps", "ar1-scaling-t")) {
            String svg = Files.readString(report.resolve("figures/" + figure + ".svg"));
            assertTrue(svg.contains("N=100") && !svg.contains("Medians and quartiles"), figure);
            try (PDDocument pdf =
                    Loader.loadPDF(report.resolve("figures/" + figure + ".pdf").toFile())) {
                assertEquals(1, pdf.getNumberOfPages());
            }
        }
        assertFalse(Files.exists(report.resolve("figures/ar1-scaling-n.svg")));
        String latex = Files.readString(report.resolve("tables/ar1-ess.tex"));
        assertFalse(latex.substring(latex.indexOf("tabular")).contains("Failed"), latex);
    }

    @Test
    void anUnknownLabelIsRefusedWithTheNearest() {
        ReportSettings misspelt = new ReportSettings(Optional.of("gibs"), List.of(), CostClock.WALL, 1000);
        String message =
                assertThrows(InputException.class, () -> write(misspelt)).getMessage();
        assertTrue(message.startsWith("--baseline") && message.contains("'gibbs'"), message);
    }

    private static String write(ReportSettings settings) {
        return StudyReport.write(folder, false, settings, FigureStyle.PAPER);
    }

    /** A digest of each file of the study, apart from the reports of some samplers. */
    private static Map<String, String> digests() {
        Map<String, String> digests = new TreeMap<>();
        for (String name : OutputFolder.namesIn(folder)) {
            if (!name.startsWith("selections/")) {
                digests.put(name, assertDoesNotThrow(() -> Digest.of(folder.resolve(name))));
            }
        }
        return digests;
    }

    private static List<String> samplers(String file) {
        return Outputs.csv(report.resolve(file)).stream()
                .map(row -> row.get("sampler"))
                .distinct()
                .toList();
    }
}
