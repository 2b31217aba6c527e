package org.dsembench.harness.report.paper;

import static org.dsembench.harness.report.page.MadeUpRuns.SMALL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.paper.PaperInterpretation;
import org.dsembench.harness.analysis.paper.PublishedCell;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.junit.jupiter.api.Test;

class ReproductionTest {
    @Test
    void publishedFileHasThePapersCells() {
        List<PublishedCell> cells = PublishedCell.all();
        assertEquals(48, cells.size());
        assertTrue(
                cells.contains(new PublishedCell("ar1", SMALL, "gibbs", 4, 2000, 100_000, 408_000, 1335, 2508, 24.3)));
    }

    @Test
    void essIsScaledToThePapersDrawsAndRatiosSplitIntoTheirParts() {
        Reproduction reproduction = against(Experiment.load("ar1").source());
        assertEquals(8000, value(reproduction.cells(), 0, "Bulk-ESS"), 1e-9);
        assertEquals(8000 / 8277.0, value(reproduction.cells(), 0, "Ratio"), 1e-9);
        // 10 gradients an iteration make 440,000 at the paper's length, against its 408,000 sweeps.
        double ratio = (8277 / 3.3) / (1335 / 24.3);
        double algorithm = (8277 / 440_000.0) / (1335 / 408_000.0);
        assertEquals(ratio, value(reproduction.split(), 0, "Paper's ratio"), 1e-9);
        assertEquals(algorithm, value(reproduction.split(), 0, "Algorithm"), 1e-9);
        assertEquals(ratio / algorithm, value(reproduction.split(), 0, "Implementation"), 1e-9);
        assertEquals(0.5, value(reproduction.split(), 0, "Our ratio"), 1e-9);
    }

    @Test
    void whatGoesAgainstThePaperIsSaid() {
        List<String> findings = against(Experiment.load("ar1").source()).findings();
        assertTrue(findings.get(0).startsWith("In 1 of 2 cells"), findings.get(0));
        assertTrue(findings.get(1).contains("gibbs at N=50, T=50 (3.00 times"), findings.get(1));
        assertTrue(findings.get(2).contains("nuts-kalman is 0.500 times as efficient as gibbs"), findings.get(2));
    }

    @Test
    void onlyThePapersModelIsComparedWhateverItsName() {
        assertFalse(against("# A comment\n" + Experiment.load("ar1").source())
                .findings()
                .isEmpty());
        assertTrue(against(Experiment.load("factor-ar1").source()).findings().isEmpty());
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
        List<CellRuns> cells = new ArrayList<>();
        for (PublishedCell paper : PublishedCell.all()) {
            int place =
                    List.of(SMALL, new Condition(Map.of("N", 100.0, "T", 50.0))).indexOf(paper.condition());
            if (paper.experiment().equals("ar1") && place >= 0 && multiples.containsKey(paper.sampler())) {
                for (String sampler : List.of(paper.sampler(), PaperInterpretation.BOTH.ours(paper.sampler()))) {
                    Cell cell = MadeUpRuns.cell("ar1", paper.condition(), sampler, 1000, paper.draws(), 1);
                    cells.add(new CellRuns(
                            cell,
                            Stream.of(MadeUpRuns.ok(
                                    cell.run(1),
                                    multiples.get(sampler)[place] * paper.essBulk(),
                                    1,
                                    1,
                                    1,
                                    List.of()))));
                }
            }
        }
        Plan plan = MadeUpRuns.plan(
                "",
                Experiment.load("ar1").source(),
                false,
                cells.stream().map(CellRuns::plan).toList());
        List<Reproduction> study = List.of(
                new Reproduction(new ExperimentRuns(plan, cells, List.of(), CostClock.WALL), PublishedCell.all()));

        String verdict = Reproduction.verdict(study).orElseThrow();
        assertTrue(
                verdict.startsWith("In 2 of 4 cells")
                        && verdict.endsWith(
                                "chosen after seeing the results, they are 3 of 4 cells: ar1 with gibbs-glm for gibbs."),
                verdict);
        TitledTable readings = Reproduction.readings(study).orElseThrow();
        assertEquals(
                List.of(2.0, 2.0, 3.0, 3.0),
                IntStream.range(0, 4)
                        .mapToObj(row -> value(readings, row, "Within 1.5"))
                        .toList());
    }

    private static Reproduction against(String descriptor) {
        var kalman = MadeUpRuns.cell("ar1", SMALL, "nuts-kalman", 1000, 2500, 1);
        var gibbs = MadeUpRuns.cell("ar1", SMALL, "gibbs", 2000, 25_000, 1);
        List<CellRuns> cells = List.of(
                new CellRuns(kalman, Stream.of(MadeUpRuns.ok(kalman.run(1), 2000, 4, 140_000, 1, List.of()))),
                new CellRuns(gibbs, Stream.of(MadeUpRuns.ok(gibbs.run(1), 1000, 1, 108_000, 1, List.of()))));
        Plan plan = MadeUpRuns.plan("", descriptor, false, List.of(kalman, gibbs));
        return new Reproduction(new ExperimentRuns(plan, cells, List.of(), CostClock.WALL), PublishedCell.all());
    }

    private static double value(TitledTable exhibit, int row, String title) {
        Table table = exhibit.table();
        return Double.parseDouble(
                table.rows().get(row).get(table.header().indexOf(title)).exact());
    }
}
