package org.dsembench.harness.report.study;

import static org.dsembench.harness.report.page.MadeUpRuns.MACHINE;
import static org.dsembench.harness.report.page.MadeUpRuns.SMALL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports of studies that grew in steps, so that their cells differ in replicates and rivals. */
class ExtendedStudyTest {
    private static final Condition LARGE = new Condition(Map.of("N", 100.0, "T", 50.0));

    @TempDir
    Path folder;

    @Test
    void samplersAreRankedOnTheDatasetsThatTheyShare() {
        add(SMALL, "once", 1000);
        add(SMALL, "often", 1300, 800, 300, 900, 950);
        String text = StudyReport.write(folder);
        assertTrue(text.contains("often and once tie") && text.contains("once 1.26 times as long (one dataset"), text);
    }

    @Test
    void rowsAreGroupedByConditionWithTheSamplersInOneOrder() {
        add(SMALL, "first", 1000);
        add(LARGE, "second", 1000);
        add(LARGE, "first", 1000);
        add(SMALL, "second", 1000);
        StudyReport.write(folder);
        assertEquals(
                List.of("50 first", "50 second", "100 first", "100 second"),
                Outputs.csv(folder.resolve("tables/toy-ess.csv")).stream()
                        .map(row -> row.get("N") + " " + row.get("sampler"))
                        .toList());
    }

    @Test
    void fullCoverageOfFewRunsIsNotCertain() {
        add(SMALL, "once", 1000);
        add(SMALL, "often", 1000, 1000, 1000, 1000);
        StudyReport.write(folder);
        Path table = folder.resolve("tables/toy-recovery.csv");
        assertEquals("NA", Outputs.row(table, "once").get("coverage_mcse"));
        Outputs.assertNumbers(Outputs.row(table, "often"), Map.of("coverage", 1.0, "coverage_mcse", 0.3 / 2));
    }

    @Test
    void moreChainsForOneSamplerAreWarnedOf() {
        add(SMALL, "four", 1000);
        assertFalse(StudyReport.write(folder).contains("number of chains"));
        add(
                new Cell("toy", SMALL, "eight", "eight", Map.of(), false, 8, 1, Role.COMPARED, Stopping.FIXED, "eight"),
                1000);
        assertTrue(StudyReport.write(folder).contains("differ in their number of chains"));
    }

    @Test
    void aFactorWithAColumnsNameGetsAPrefix() throws IOException {
        add(new Condition(Map.of("bias", 3.0)), "only", 1000);
        StudyReport.write(folder);
        assertTrue(Files.readString(folder.resolve("tables/toy-recovery.csv"))
                .startsWith("factor_bias,sampler,variable,truth,bias,"));
        assertTrue(Files.readString(folder.resolve("tables/toy-ess.csv")).startsWith("bias,sampler,"));
    }

    @Test
    void mixedRevisionsAndScalarCodeAreNamed() {
        add(SMALL, "steady", 1000, 1000);
        Cell edited = MadeUpRuns.cell("toy", SMALL, "edited", 100, 1000, 2);
        store(edited, 1, MACHINE, "data", "old", false);
        assertFalse(StudyReport.write(folder).contains("revisions"));
        store(edited, 2, MACHINE.withScalarCode(), "data", "new", true);
        String text = StudyReport.write(folder);
        assertTrue(text.contains("The runs of edited come from 2 revisions") && !text.contains("runs of steady"), text);
        assertTrue(
                text.contains("In 1 run of edited a kernel fell back on scalar code") && !text.contains("machines"),
                text);
        assertEquals(
                List.of(" false", " false", "old false", "new true"),
                Outputs.csv(folder.resolve("runs.csv")).stream()
                        .map(row -> row.get("revision") + " " + row.get("scalar_fallback"))
                        .toList());
    }

    @Test
    void pairsNeedTheSameDataAndThoseAcrossMachinesAreCounted() {
        add(SMALL, "gibbs", 1000, 1000, 1000);
        Cell other = MadeUpRuns.cell("toy", SMALL, "other", 100, 1000, 3);
        store(other, 1, MACHINE, "data", "", false);
        store(other, 2, new Machine("Another CPU", "", 256, "1.0"), "data", "", false);
        store(other, 3, MACHINE, "other data", "", false);
        String text = StudyReport.write(folder);
        assertTrue(
                text.contains("This affects 1 pair")
                        && text.contains("In 1 pair of runs, two samplers saw different data"),
                text);
        Outputs.assertNumbers(
                Outputs.row(folder.resolve("tables/toy-ratios.csv"), "gibbs"),
                Map.of("pairs", 2.0, "pairs_across_machines", 1.0, "other_data", 1.0));
        Outputs.assertNumbers(
                Outputs.row(folder.resolve("tables/toy-verdicts.csv"), "other"), Map.of("agrees", 2.0, "unknown", 1.0));
        assertEquals("NA", Outputs.row(folder.resolve("runs.csv"), "other").get("evaluations"));
    }

    /** A run that does not count its evaluations. */
    private void store(Cell cell, int replicate, Machine machine, String data, String revision, boolean scalar) {
        RunRecord run = MadeUpRuns.ok(
                cell.run(replicate), 1000, 1, 0, 1.001, List.of(MadeUpRuns.estimate("a", 1, 1.1, 0.5, 1000)));
        Study.extend(folder, List.of(MadeUpRuns.plan("Toy", "", false, List.of(cell))))
                .write(
                        new RunRecord(
                                run.key(),
                                Status.OK,
                                "",
                                4,
                                1000,
                                run.cost(),
                                run.health(),
                                machine,
                                data,
                                run.estimates(),
                                revision,
                                scalar,
                                List.of(),
                                List.of(),
                                List.of(),
                                "",
                                JointSummary.NONE),
                        KeptDraws.NONE);
    }

    private void add(Condition condition, String sampler, double... ess) {
        add(MadeUpRuns.cell("toy", condition, sampler, 100, 1000, ess.length), ess);
    }

    /** Runs of one minute each. One with an ESS under 400 has not converged. */
    private void add(Cell cell, double... ess) {
        Study study = Study.extend(folder, List.of(MadeUpRuns.plan("Toy", "", false, List.of(cell))));
        for (int i = 0; i < ess.length; i++) {
            study.write(
                    MadeUpRuns.ok(
                            cell.run(i + 1),
                            ess[i],
                            1,
                            10_000,
                            ess[i] < 400 ? 1.05 : 1.001,
                            List.of(MadeUpRuns.estimate("a", 1, 1.1, 0.5, ess[i]))),
                    KeptDraws.NONE);
        }
    }
}
