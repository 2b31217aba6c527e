package org.dsembench.harness.analysis.verdict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.GaussianStudy;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    private static final Health SOUND = GaussianStudy.health(2000);

    @Test
    void exactRunsDisagreeNoMoreOftenThanStated() {
        CellRuns cell = GaussianStudy.cell(
                new GaussianStudy(400)
                        .exact("nuts-kalman", 300)
                        .exact("mine", 150)
                        .read(),
                "mine");
        assertEquals(0, cell.count(Verdict.UNKNOWN));
        assertTrue(cell.count(Verdict.DISAGREES) <= 400 * RunVerdict.FALSE_ALARMS);
        assertEquals(Verdict.AGREES, cell.verdict());
    }

    @Test
    void aShiftTooSmallForOneRunCondemnsTheCell() {
        ExperimentRuns study = new GaussianStudy(40)
                .exact("nuts-kalman", 2000)
                .add("mine", 2000, 0.05, 1, SOUND)
                .read();
        CellRuns cell = GaussianStudy.cell(study, "mine");
        assertTrue(cell.count(Verdict.AGREES) >= 38);
        assertEquals(Verdict.DISAGREES, cell.verdict());
        assertEquals(0.05, cell.verdicts().worst().orElseThrow().shift(), 0.015);
        assertEquals("nuts-kalman", leader(study));
    }

    /** One run of six is ten standard errors off, or thirty. */
    @ParameterizedTest
    @CsvSource({"10, false", "30, true"})
    void theSameEvidenceBarsASamplerHoweverManyOfItsRunsWereJudged(double z, boolean barred) {
        for (int agreeing = 0; agreeing <= 5; agreeing++) {
            CellVerdict cell = new CellVerdict();
            cell.add(meanOffBy(z, Verdict.DISAGREES));
            for (int other = 0; other < 5; other++) {
                cell.add(other < agreeing ? meanOffBy(0, Verdict.AGREES) : RunVerdict.UNKNOWN);
            }
            assertEquals(
                    barred ? Verdict.DISAGREES : agreeing > 1 ? Verdict.AGREES : Verdict.UNKNOWN,
                    cell.verdict(1),
                    agreeing + " agree");
        }
    }

    private static RunVerdict meanOffBy(double z, Verdict verdict) {
        return new RunVerdict(
                verdict, List.of(new Comparison("a", Statistic.MEAN, z / 20, 0, z, z / 20)), 4, List.of());
    }

    @Test
    void runsThatRecordedOnlyMeansAndSdsSaySo() {
        ExperimentRuns study = new GaussianStudy(1)
                .exact("nuts-kalman", 2000)
                .exact("mine", 2000)
                .read();
        for (CellRuns cell : study.cells()) {
            assertEquals(
                    List.of("95% intervals", "correlations", "participants' values", "chains"),
                    cell.verdicts().notCompared());
        }
    }

    @Test
    void theBaselineIsTheMostTrustedRunThatHasConverged() {
        ExperimentRuns study = new GaussianStudy(1)
                .exact("mine", 2000)
                .exact("gibbs", 2000)
                .exact("gibbs-blocked", 2000)
                .add("nuts-kalman", 2000, 3, 1, RecordParts.health(2000, 2000, 1.02, 0, 0, 0))
                .read();
        assertEquals(
                "gibbs-blocked",
                run(study, "mine").judgedAgainst().orElseThrow().sampler());
        assertEquals(List.of(Verdict.AGREES, Verdict.AGREES, Verdict.AGREES, Verdict.UNKNOWN), verdicts(study));
    }

    @Test
    void aPlugInIsTheBaselineOnlyByChoice() {
        GaussianStudy study = new GaussianStudy(1).exact("mine", 2000).add("other", 2000, 1, 1, SOUND);
        assertEquals(List.of(Verdict.UNKNOWN, Verdict.UNKNOWN), verdicts(study.read()));
        assertEquals(
                List.of(Verdict.UNKNOWN, Verdict.DISAGREES),
                verdicts(study.read(new ReportSettings(Optional.of("mine"), List.of(), CostClock.WALL, 1000))));
    }

    @Test
    void aNearlyConvergedBaselineShowsGrossErrorsButVouchesForNobody() {
        ExperimentRuns study = new GaussianStudy(1)
                .add("nuts-kalman", 200, 0, 1, RecordParts.health(200, 200, 1.03, 0, 0, 0))
                .exact("right", 2000)
                .add("narrow", 2000, 0, 0.2, SOUND)
                .read();
        assertEquals(List.of(Verdict.UNKNOWN, Verdict.UNKNOWN, Verdict.DISAGREES), verdicts(study));
    }

    @Test
    void neitherUnconvergedNorApproximateDrawsLeadByEss() {
        ExperimentRuns study = new GaussianStudy(3)
                .exact("nuts-kalman", 2000)
                .add("hasty", 2000, 5, 1, RecordParts.health(1500, 1500, 1.02, 0, 0, 0))
                .add(
                        "normal",
                        2000,
                        0,
                        1,
                        new Health(
                                SOUND.essBulk(),
                                SOUND.essTail(),
                                1,
                                0,
                                0,
                                0,
                                Health.Kind.APPROXIMATE,
                                Double.NaN,
                                Double.NaN))
                .read();
        assertEquals(List.of(Verdict.UNKNOWN, Verdict.UNKNOWN, Verdict.AGREES), verdicts(study));
        assertEquals("nuts-kalman", leader(study));
    }

    @Test
    void aReferenceJudgesEvenTheBaseline() {
        ExperimentRuns study = new GaussianStudy(5)
                .add("nuts-kalman", 2000, 0.3, 1, SOUND)
                .exact("short", 10)
                .add(
                        "normal",
                        2000,
                        0,
                        1,
                        new Health(
                                SOUND.essBulk(),
                                SOUND.essTail(),
                                1,
                                0,
                                0,
                                0,
                                Health.Kind.APPROXIMATE,
                                Double.NaN,
                                Double.NaN))
                .withReferences()
                .read();
        assertEquals(List.of("nuts-kalman", "short", "normal"), study.samplers());
        assertEquals(List.of(Verdict.DISAGREES, Verdict.UNKNOWN, Verdict.AGREES), verdicts(study));
        assertEquals(
                0.09,
                GaussianStudy.cell(study, "nuts-kalman").scores(Accuracy::error).median(),
                0.02);
        assertEquals(
                5, GaussianStudy.cell(study, "short").scores(Accuracy::seconds).infiniteCount());
    }

    @Test
    void aDatasetWithoutAValidReferenceIsUnscoredAndFallsBackOnTheBaseline() {
        Map<String, UnaryOperator<GaussianStudy>> faults = Map.of(
                "it has divergences",
                        study -> study.reference(Role.REFERENCE, 0, RecordParts.health(1e4, 1e4, 1, 1, 0, 0)),
                "its ESS is under 10,000",
                        study -> study.reference(Role.REFERENCE, 0, RecordParts.health(1e4, 9999, 1, 0, 0, 0)),
                "it has not converged",
                        study -> study.reference(Role.REFERENCE, 0, RecordParts.health(1e4, 1e4, 1.01, 0, 0, 0)),
                "its E-BFMI is under 0.2",
                        study -> study.reference(
                                Role.REFERENCE,
                                0,
                                new Health(1e4, 1e4, 1, 0, 0, 0, Health.Kind.MARKOV, 0.19, Double.NaN)),
                "a second algorithm disagrees",
                        study -> study.withReferences().reference(Role.CONFIRMATION, 0.5, SOUND));
        faults.forEach((fault, references) -> {
            ExperimentRuns study = references
                    .apply(new GaussianStudy(1).exact("nuts-kalman", 2000).exact("mine", 2000))
                    .read();
            assertEquals(Optional.of(fault), study.references().get(0).fault());
            assertFalse(study.isScored(), fault);
            assertEquals(
                    "nuts-kalman",
                    run(study, "mine").judgedAgainst().orElseThrow().sampler());
        });
    }

    private static List<Verdict> verdicts(ExperimentRuns study) {
        return study.cells().stream().map(CellRuns::verdict).toList();
    }

    private static JudgedRun run(ExperimentRuns study, String sampler) {
        return GaussianStudy.cell(study, sampler).ended().get(0);
    }

    private static String leader(ExperimentRuns study) {
        return Ranking.pooled(List.of(study)).ranked().get(0).sampler();
    }
}
