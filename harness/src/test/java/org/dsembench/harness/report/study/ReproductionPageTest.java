package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A made-up, packed study of the last condition in each of the paper's experiments, with a fit of its application. */
@Tag("slow")
class ReproductionPageTest {
    /** Each replicate's ESS, as a multiple of the paper's for nuts-kalman. Those of gibbs are twice as large. */
    private static final double[] MULTIPLES = {0.5, 1.2, 2, 1, 1.3};

    @TempDir
    static Path folder;

    private static String page;

    @BeforeAll
    static void writeReport() throws IOException {
        for (String experiment : Experiment.PAPER) {
            simulate(last("simulations.csv", experiment, "nuts-kalman"), 1);
            simulate(last("simulations.csv", experiment, "gibbs"), 2);
        }
        PublishedRow paper = last("times.csv", "rowland", "nuts-kalman");
        Cell cell = MadeUpRuns.cell("rowland", paper.condition(), "nuts-kalman", 1000, 1000, 1);
        RunRecord run = MadeUpRuns.ok(cell.run(1), 200, 30, 1000, 1.001, List.of());
        plan(folder.resolve("application"), cell)
                .write(
                        RecordParts.run(
                                run.key(),
                                run.status(),
                                "",
                                4,
                                1000,
                                run.cost(),
                                run.health(),
                                run.machine(),
                                paper.text("data_checksum"),
                                List.of()),
                        KeptDraws.NONE);
        Study.open(folder).pack();
        StudyReport.write(folder);
        page = Files.readString(folder.resolve("report.html"));
    }

    @Test
    void theCountComesFirstThenThePapersTablesAndFiguresAndThenTheRanking() {
        List<Integer> places = Stream.of(
                        "5 of 10 cells",
                        "<figure",
                        ">Table 1.",
                        ">Table 2.",
                        ">Table 3.",
                        ">Figure 1.",
                        ">Figure 5.",
                        "id=\"tables/ranking\"")
                .map(page::indexOf)
                .toList();
        assertFalse(places.contains(-1), places::toString);
        assertEquals(places.stream().sorted().toList(), places);
    }

    @Test
    void aRatioOfFiveRunsHasTheirRangeAsItsInterval() {
        Outputs.assertNumbers(
                Outputs.row(folder.resolve("tables/arp-published.csv"), "nuts-kalman"),
                Map.of("ess_bulk_ratio", 1.2, "ratio_low", 0.5, "ratio_high", 2.0, "confidence", 15 / 16.0));
    }

    @Test
    void table3ComesFromTheFitInTheStudysFolder() {
        Outputs.assertNumbers(
                Outputs.row(folder.resolve("tables/rowland-paper-time-to-target.csv"), "nuts-kalman"),
                Map.of("hours_to_400", 1.0, "paper_hours_to_400", 18.0, "draws", 4000.0));
    }

    @Test
    void aPackedStudysPageNamesItsFilesWithoutLinkingToThem() {
        assertTrue(page.contains("figures/paper-samplers.png"));
        assertFalse(page.contains("href=\"figures/") || page.contains("href=\"tables/"));
    }

    private static void simulate(PublishedRow paper, double factor) {
        Cell cell = MadeUpRuns.cell(
                paper.experiment(), paper.condition(), paper.sampler(), 1000, paper.number("draws"), MULTIPLES.length);
        Study study = plan(folder, cell);
        for (int i = 0; i < MULTIPLES.length; i++) {
            double ess = factor * MULTIPLES[i] * paper.essBulk();
            study.write(MadeUpRuns.ok(cell.run(i + 1), ess, 1, 1000, 1.001, List.of()), KeptDraws.NONE);
        }
    }

    private static Study plan(Path study, Cell cell) {
        return Study.extend(
                study,
                List.of(MadeUpRuns.plan("", Experiment.load(cell.experiment()).source(), false, List.of(cell))));
    }

    private static PublishedRow last(String file, String experiment, String sampler) {
        return PublishedRow.in(file).stream()
                .filter(row ->
                        row.experiment().equals(experiment) && row.sampler().equals(sampler))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }
}
