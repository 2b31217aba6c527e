package org.dsembench.harness.report.study;

import static org.dsembench.harness.report.page.MadeUpRuns.HOSTILE;
import static org.dsembench.harness.report.page.MadeUpRuns.MACHINE;
import static org.dsembench.harness.report.page.MadeUpRuns.SMALL;
import static org.dsembench.harness.report.page.Outputs.assertNumbers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.report.page.FigureStyle;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One small study whose every figure can be worked out on paper. */
class StudyReportTest {
    @TempDir
    static Path folder;

    private static String terminal;

    @BeforeAll
    static void writeReport() {
        Cell fast = MadeUpRuns.cell("../toy", SMALL, "fast", 100, 1000, 3);
        Cell slow = MadeUpRuns.cell("../toy", SMALL, "slow", 100, 1000, 6);
        Cell stuck = MadeUpRuns.cell("../toy", SMALL, "stuck", 100, 1000, 1);
        Cell lucky = MadeUpRuns.cell("../toy", SMALL, "lucky", 100, 1000, 3);
        Cell broken = MadeUpRuns.cell("../toy", SMALL, HOSTILE, 100, 1000, 1);
        Study study = Study.extend(
                folder, List.of(MadeUpRuns.plan(HOSTILE, HOSTILE, true, List.of(fast, slow, stuck, lucky, broken))));
        Stream.of(
                        run(fast, 1, 1000, 1, 1.001, 1.1),
                        run(fast, 2, 4000, 2, 1.001, 0.8),
                        run(fast, 3, 1800, 6, 1.001, 1.7),
                        run(slow, 1, 100, 1, 1.07, 1.3),
                        run(slow, 2, 100, 2, 1.02, 0.8),
                        run(slow, 3, 150, 1, 1.005, 1.7),
                        ended(slow, 4, Status.FAILED),
                        ended(slow, 5, Status.TIMEOUT),
                        MadeUpRuns.with(
                                run(stuck, 1, 1, 1, 1, 1.2),
                                Status.OK,
                                "",
                                RecordParts.health(1e6, 1e6, 1, 12, 3, 1),
                                MACHINE),
                        MadeUpRuns.with(
                                run(lucky, 1, 1e5, 1, 1, 1.2),
                                Status.OK,
                                "",
                                RecordParts.health(1e5, 1e5, 1, 0, 0, 0),
                                new Machine(HOSTILE, "", 0, "1")),
                        ended(lucky, 2, Status.TIMEOUT),
                        ended(lucky, 3, Status.TIMEOUT),
                        ended(broken, 1, Status.FAILED))
                .forEach(run -> study.write(run, KeptDraws.NONE));
        terminal = StudyReport.write(folder);
    }

    @Test
    void runsCsvBeginsWithTheDocumentedColumnsAndHasEveryEndedRun() throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve("runs.csv"));
        assertTrue(lines.get(0)
                .startsWith("experiment,N,T,K,p,replicate,sampler,status,chains,draws,wall_seconds,"
                        + "cpu_seconds,evaluations,ess_bulk,ess_tail,rhat,divergences,"));
        assertTrue(
                lines.get(1).startsWith("../toy,50,50,,,1,fast,ok,4,1000,60,240,10000,1000,2000,1.001,0,"),
                lines.get(1));
        assertEquals(
                Map.of("ok", 8L, "failed", 2L, "timeout", 3L),
                Outputs.csv(folder.resolve("runs.csv")).stream()
                        .collect(Collectors.groupingBy(row -> row.get("status"), Collectors.counting())));
        assertNumbers(
                Outputs.row(folder.resolve("parameters.csv"), "slow"), Map.of("truth", 1.0, "mean", 1.3, "q95", 1.8));
    }

    @Test
    void efficiencyIsAMedianOfRatiosNotARatioOfMedians() {
        assertNumbers(
                row("efficiency", "fast"),
                Map.of(
                        "ess_bulk_per_minute",
                        1000.0,
                        "ess_tail_per_minute",
                        2000.0,
                        "ess_bulk_per_1000_evaluations",
                        180.0));
        assertNumbers(row("ess", "fast"), Map.of("ess_bulk_median", 1800.0, "ess_bulk_mean", 6800 / 3.0));
        assertNumbers(row("wall-time", "fast"), Map.of("minutes_median", 2.0, "minutes_mean", 3.0));
    }

    @Test
    void aProjectedTimeIsWarmupPlusSampling() {
        // The middle run took one minute for an ESS of 1,000, and the fastest two minutes for 4,000.
        assertNumbers(
                row("time-to-target", "fast"),
                Map.of("minutes_to_400", 0.1 + 0.36, "minutes_to_1000", 1.0, "minutes_to_10000", 0.1 + 9));
    }

    @Test
    void ratiosArePairedByReplicate() {
        // 1000/100, 2000/50 and 300/150 per minute; 10, 40 and 12 per evaluation.
        assertNumbers(
                row("ratios", "fast"),
                Map.of(
                        "bulk_ratio",
                        10.0,
                        "bulk_ratio_low",
                        2.0,
                        "bulk_ratio_high",
                        40.0,
                        "per_evaluation_ratio",
                        12.0,
                        "pairs",
                        3.0));
    }

    @Test
    void failuresCountAgainstTheSharesUnderEachRhat() {
        assertNumbers(
                row("convergence", "slow"),
                Map.of("share_under_1.01", 0.2, "share_under_1.05", 0.4, "share_under_1.10", 0.6));
    }

    @Test
    void recoveryHasItsMonteCarloErrors() {
        // The errors are 0.1, -0.2 and 0.7, and an interval reaches 0.5 each way.
        double squaresVariance = (0.17 * 0.17 + 0.14 * 0.14 + 0.31 * 0.31) / 2;
        assertNumbers(
                row("recovery", "fast"),
                Map.of(
                        "bias", 0.2,
                        "bias_mcse", Math.sqrt(0.21 / 3),
                        "rmse", Math.sqrt(0.18),
                        "rmse_mcse", Math.sqrt(squaresVariance / 3 / (4 * 0.18)),
                        "coverage", 2 / 3.0,
                        "coverage_mcse", Math.sqrt(2 / 27.0)));
    }

    @Test
    void agreementIsMeasuredAgainstTheBaselineOnly() {
        assertEquals("NA", row("agreement", "slow").get("deviation_largest"));

        // The means are 1.3, 0.8 and 1.7 against 1.1, 0.8 and 1.7, with SDs of 0.5.
        StudyReport.write(
                folder,
                false,
                new ReportSettings(Optional.of("fast"), List.of("slow"), CostClock.WALL, 1000),
                FigureStyle.REPORT);
        assertNumbers(
                Outputs.row(folder.resolve("selections/slow/tables/toy-agreement.csv"), "slow"),
                Map.of("deviation_largest", 0.4, "deviation_median", 0.0, "sd_ratio_median", 1.0));
    }

    @Test
    void everySummaryCountsTheRunsThatItLeavesOut() throws IOException {
        List<Path> tables = Outputs.files(folder.resolve("tables"), ".csv").stream()
                .filter(file -> !file.toString().matches(".*(ratios|failures).csv"))
                .toList();
        assertEquals(12, tables.size());
        for (Path table : tables) {
            assertNumbers(
                    Outputs.row(table, "slow"),
                    Map.of("ok", 3.0, "failed", 1.0, "timeout", 1.0, "not_run", 1.0, "unconverged", 2.0));
            assertNumbers(Outputs.row(table, "'" + HOSTILE), Map.of("ok", 0.0, "failed", 1.0));
            assertEquals("true", Outputs.row(table, "slow").get("quick"));
        }
        assertNumbers(row("ratios", "fast"), Map.of("failed", 1.0, "timeout", 1.0));
        assertEquals(5, Outputs.csv(folder.resolve("tables/toy-failures.csv")).size());
    }

    @Test
    void neitherAStuckNorARarelyFinishingSamplerLeads() {
        assertTrue(terminal.contains("failed, timed out or gave no ESS: stuck, lucky and"), terminal);
        assertNumbers(row("efficiency", "stuck"), Map.of("ess_bulk_per_minute", 0.0, "unconverged", 1.0));
        assertEquals("1", row("ranking", "fast").get("rank"));
        assertEquals("", row("ranking", "lucky").get("rank"));
        assertEquals("", row("ranking", "stuck").get("rank"));
    }

    @Test
    void unconvergedEssIsMarkedAndMixedMachinesAreNamed() throws IOException {
        String table = Files.readString(folder.resolve("tables/toy-efficiency.md"));
        assertTrue(table.contains(" 100\\* |") && table.contains(" 1,000 |"), table);
        assertTrue(terminal.contains("2 different machines") && terminal.contains("quick study"), terminal);
    }

    @Test
    void usersTextStaysText() throws Exception {
        String page = Files.readString(folder.resolve("report.html"));
        assertTrue(page.contains("&lt;script&gt;alert(1)"));
        assertFalse(page.contains("<script") || page.contains("http"));
        assertTrue(Outputs.figureText(folder).contains("=1+1 \"q\" <s"));
        for (Path file : Outputs.files(folder.resolve("tables"), ".tex")) {
            String latex = Files.readString(file);
            assertFalse(latex.contains("\\input") || latex.contains("50%") || latex.contains("\nnext"), latex);
        }
        assertFalse(Files.exists(folder.resolve("toy-efficiency.png")));
    }

    @Test
    void figuresShowTheSamplersInTheirColours() throws IOException {
        Palette colours = PageConventions.colours(List.of("fast", "slow"));
        for (String figure : List.of("toy-efficiency.png", "toy-rhat.png", "toy-divergences.png")) {
            assertTrue(Outputs.hasColour(folder.resolve("figures").resolve(figure), colours.colour("slow")), figure);
        }
    }

    @Test
    void studyWithoutResultsStillGetsItsTables(@TempDir Path empty) {
        Study.extend(
                empty,
                List.of(MadeUpRuns.plan(
                        "Nothing yet",
                        "",
                        false,
                        List.of(
                                MadeUpRuns.cell("toy", SMALL, "a", 1, 1, 2),
                                MadeUpRuns.cell("toy", SMALL, "b", 1, 1, 2)))));
        assertTrue(StudyReport.write(empty).contains("there is no finding"));
        assertNumbers(Outputs.row(empty.resolve("tables/toy-ess.csv"), "a"), Map.of("not_run", 2.0));
    }

    private static Map<String, String> row(String table, String sampler) {
        return Outputs.row(folder.resolve("tables/toy-" + table + ".csv"), sampler);
    }

    private static RunRecord run(Cell cell, int replicate, double ess, double minutes, double rhat, double mean) {
        return MadeUpRuns.ok(
                cell.run(replicate),
                ess,
                minutes,
                10_000,
                rhat,
                List.of(MadeUpRuns.estimate(HOSTILE, 1, mean, 0.5, ess)));
    }

    private static RunRecord ended(Cell cell, int replicate, Status status) {
        return MadeUpRuns.with(run(cell, replicate, 1, 9, 1, 0), status, HOSTILE, Health.UNKNOWN, MACHINE);
    }
}
