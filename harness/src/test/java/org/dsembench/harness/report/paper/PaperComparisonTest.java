package org.dsembench.harness.report.paper;

import static org.dsembench.harness.report.page.MadeUpRuns.SMALL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperInterpretation;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.RunRecord;
import org.junit.jupiter.api.Test;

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
        assertTrue(findings.get(0).startsWith("In 1 of 2 cells"), findings.get(0));
        assertTrue(findings.get(1).contains("gibbs at N=50, T=50 (3.00 times"), findings.get(1));
        assertTrue(findings.get(2).contains("nuts-kalman is 0.500 times as efficient as gibbs"), findings.get(2));
    }

    @Test
    void onlyThePapersModelIsComparedWhateverItsName() {
        assertFalse(findings("# A comment\n" + Experiment.load("ar1").source()).isEmpty());

        assertTrue(findings(Experiment.load("factor-ar1").source()).isEmpty());
    }

    /** The paper's ESS for nuts-joint and gibbs is taken from its file, so that each of ours is a known multiple. */
    @Test
    void anExperimentTakesOneReadingForAllItsCells() {
        Map<String, double[]> multiples = Map.of(
                "nuts-joint",
                new double[] {1, 3},
                "nuts-innovations",
                new double[] {3, 1},
                "gibbs",
                new double[] {1, 3},
                "gibbs-glm",
                new double[] {1, 1});
        Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();
        for (PublishedRow paper : PublishedRow.in("simulations.csv")) {
            int place =
                    List.of(SMALL, new Condition(Map.of("N", 100.0, "T", 50.0))).indexOf(paper.condition());
            if (paper.experiment().equals("ar1") && place >= 0 && multiples.containsKey(paper.sampler())) {
                for (String sampler :
                        List.of(paper.sampler(), PaperInterpretation.ALL.get(3).ours(paper.sampler()))) {
                    Cell cell = MadeUpRuns.cell("ar1", paper.condition(), sampler, 1000, paper.number("draws"), 1);
                    runs.put(
                            cell,
                            List.of(MadeUpRuns.ok(
                                    cell.run(1), multiples.get(sampler)[place] * paper.essBulk(), 1, 1, 1, List.of())));
                }
            }
        }
        List<PaperComparison> study = List.of(
                new PaperComparison(MadeUpRuns.read(Experiment.load("ar1").source(), runs)));

        String verdict = PaperFinding.summary(study).orElseThrow();
        assertTrue(
                verdict.startsWith("In 2 of 4 cells")
                        && verdict.endsWith(
                                "chosen after seeing the results, they are 3 of 4 cells: ar1 with gibbs-glm for gibbs."),
                verdict);
        TitledTable readings = PaperTables.interpretations(study).orElseThrow();
        assertEquals(
                List.of(2.0, 2.0, 3.0, 3.0),
                IntStream.range(0, 4)
                        .mapToObj(row -> value(readings, row, "Within 1.5"))
                        .toList());
    }

    private static List<String> findings(String descriptor) {
        return PaperFinding.paragraphs(against(descriptor));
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
