package org.dsembench.harness.report.paper;

import static org.dsembench.harness.report.page.MadeUpRuns.SMALL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.paper.MedianInterval;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperReading;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.RunRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperComparisonTest {
    @Test
    void publishedFileHasThePapersCells() {
        List<PublishedRow> rows = PublishedRow.in("simulations.csv");
        assertEquals(48, rows.size());
        PublishedRow first = rows.get(0);
        assertEquals(
                List.of("ar1", SMALL, "gibbs", 1335.0, 2508.0, 24.3),
                List.of(
                        first.experiment(),
                        first.condition(),
                        first.sampler(),
                        first.essBulk(),
                        first.essTail(),
                        first.minutes()));
    }

    @Test
    void essIsScaledToThePapersDrawsAndRatiosSplitIntoTheirParts() {
        PaperTables tables = new PaperTables(against(Experiment.load("ar1").source()));
        assertEquals(8000, value(tables.cells(), 0, "Bulk-ESS"), 1e-9);
        assertEquals(8000 / 8277.0, value(tables.cells(), 0, "Ratio"), 1e-9);
        // 10 gradients an iteration make 440,000 at the paper's length, against its 408,000 sweeps.
        double ratio = (8277 / 3.3) / (1335 / 24.3);
        double algorithm = (8277 / 440_000.0) / (1335 / 408_000.0);
        assertEquals(ratio, value(tables.ratios(), 0, "Paper's ratio"), 1e-9);
        assertEquals(algorithm, value(tables.ratios(), 0, "Algorithm"), 1e-9);
        assertEquals(ratio / algorithm, value(tables.ratios(), 0, "Implementation"), 1e-9);
        assertEquals(0.5, value(tables.ratios(), 0, "Our ratio"), 1e-9);
    }

    @Test
    void whatGoesAgainstThePaperIsSaid() {
        List<String> findings = findings(Experiment.load("ar1").source());
        assertTrue(findings.get(0).contains("1 of 2 cells"), findings.get(0));
        assertTrue(findings.get(1).contains("gibbs at N=50, T=50 (3.00 times"), findings.get(1));
        assertTrue(findings.get(2).contains("nuts-kalman is 0.500 times as efficient as gibbs"), findings.get(2));
    }

    @Test
    void onlyThePapersModelIsComparedWhateverItsName() {
        assertFalse(findings("# A comment\n" + Experiment.load("ar1").source()).isEmpty());

        assertTrue(findings(Experiment.load("factor-ar1").source()).isEmpty());
    }

    /** In arp the stand-in is worse and in ar1 it is better, so a choice made from the results would give 2 of 2. */
    @Test
    void theReadingsDoNotDependOnTheResults() {
        List<PaperComparison> study = List.of(jointSamplers("ar1", 3, 1), jointSamplers("arp", 1, 3));
        assertEquals(
                "With the samplers as the paper describes them, 1 of 2 cells reproduce its bulk-ESS within a factor of 1.5."
                        + " With the fixed readings (nuts-innovations on arp), 0 of 2 cells are within that factor.",
                PaperFinding.summary(study).orElseThrow());
        TitledTable readings = PaperTables.readings(study);
        assertEquals(
                List.of(0.0, 1.0, 0.0),
                IntStream.range(0, readings.table().rows().size())
                        .mapToObj(row -> value(readings, row, "Within 1.5"))
                        .toList());
    }

    @Test
    void theDatasetsOnWhichTheReadingsWereChosenDoNotCountThem() {
        ExperimentRuns runs = jointSamplers("arp", 3, 1).experiment();
        Map<Cell, List<JudgedRun>> ended =
                runs.cells().stream().collect(Collectors.toMap(CellRuns::plan, CellRuns::ended));
        PaperComparison chosenOn = new PaperComparison(ExperimentRuns.read(
                runs.plan().withSeed(20261225),
                cell -> ended.get(cell).stream().map(JudgedRun::stored),
                ReportSettings.DEFAULT));
        assertEquals(1, new PaperComparison(runs).matches(PaperReading.FIXED).size());
        assertEquals(List.of(), chosenOn.matches(PaperReading.FIXED));
    }

    /** The ranks and confidences are those of the sign test's tables. */
    @ParameterizedTest
    @CsvSource({"2, 1, 0.5", "5, 1, 0.9375", "6, 1, 0.96875", "9, 2, 0.9609", "20, 6, 0.9586", "100, 40, 0.9648"})
    void aMediansIntervalLiesBetweenOrderStatistics(int size, int rank, double confidence) {
        MedianInterval interval = MedianInterval.of(
                new NumberSample(IntStream.rangeClosed(1, size).asDoubleStream()));
        assertEquals(rank, interval.low());
        assertEquals(size + 1 - rank, interval.high());
        assertEquals(confidence, interval.confidence(), 1e-4);
    }

    /** One condition of an experiment, in which each sampler's ESS is a multiple of the paper's for nuts-joint. */
    private static PaperComparison jointSamplers(String experiment, double states, double innovations) {
        PublishedRow paper = PublishedRow.in("simulations.csv").stream()
                .filter(row ->
                        row.experiment().equals(experiment) && row.sampler().equals("nuts-joint"))
                .findFirst()
                .orElseThrow();
        Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();
        Map.of("nuts-joint", states, "nuts-innovations", innovations).forEach((sampler, multiple) -> {
            Cell cell = MadeUpRuns.cell(experiment, paper.condition(), sampler, 1000, paper.number("draws"), 1);
            runs.put(cell, List.of(MadeUpRuns.ok(cell.run(1), multiple * paper.essBulk(), 1, 1, 1, List.of())));
        });
        return new PaperComparison(MadeUpRuns.read(Experiment.load(experiment).source(), runs));
    }

    private static List<String> findings(String descriptor) {
        PaperComparison comparison = against(descriptor);
        return Stream.concat(
                        PaperFinding.summary(List.of(comparison)).stream(),
                        PaperFinding.differences(comparison).stream())
                .toList();
    }

    private static PaperComparison against(String descriptor) {
        var kalman = MadeUpRuns.cell("ar1", SMALL, "nuts-kalman", 1000, 2500, 1);
        var gibbs = MadeUpRuns.cell("ar1", SMALL, "gibbs", 2000, 25_000, 1);
        Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();
        runs.put(kalman, List.of(MadeUpRuns.ok(kalman.run(1), 2000, 4, 140_000, 1, List.of())));
        runs.put(gibbs, List.of(MadeUpRuns.ok(gibbs.run(1), 1000, 1, 108_000, 1, List.of())));
        return new PaperComparison(MadeUpRuns.read(descriptor, runs));
    }

    private static double value(TitledTable titled, int row, String title) {
        Table table = titled.table();
        return Double.parseDouble(
                table.rows().get(row).get(table.header().indexOf(title)).exact());
    }
}
