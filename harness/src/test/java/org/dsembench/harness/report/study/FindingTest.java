package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.GaussianStudy;
import org.dsembench.harness.analysis.ranking.TimedStudy;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Health;
import org.junit.jupiter.api.Test;

class FindingTest {
    @Test
    void aLeadComesWithItsSizeAndInterval() {
        assertSays(
                new TimedStudy().taking("slow", 2, 30, 150, 10).taking("fast", 1, 10, 100, 4),
                "fast leads: it needs a projected 8.0 CPU seconds to reach an ESS of 1,000, and the next best, slow, needs"
                        + " 2.2 times as long (95% CI 1.4 to 3.5, 4 datasets).");
    }

    @Test
    void aTieComesWithWhatWouldSettleIt() {
        assertSays(
                new TimedStudy().taking("a", 1, 1, 1, 1).taking("b", 1.94, 0.87, 1.94, 0.87),
                "a and b tie: ",
                "About 63 replicates would settle");
        assertSays(
                new TimedStudy().taking("a", 1, 1).taking("b", 1.02, 1.02).taking("c", 5, 5),
                "a and b tie: ",
                "differ by less than 10%. a is ahead of the next best, c, which needs 5.0 times as long");
    }

    @Test
    void oneDatasetGivesNoInterval() {
        assertSays(
                new TimedStudy().taking("a", 1).taking("b", 2),
                "a and b tie: ",
                "2.0 times as long (one dataset, so no interval). Single runs must differ by a factor of 3");
    }

    @Test
    void unconvergedRunsCrownNobody() {
        assertSays(
                new TimedStudy().run("a", 1, 0.5, 200, 1.1).run("b", 50, 1, 200, 1.1),
                "No sampler leads",
                "Longer runs of a could settle it.");
        assertSays(
                new TimedStudy().taking("a", 10).taking("b", 11).run("hasty", 1, 0.5, 1000, 1.1),
                "No sampler leads, because hasty looks faster but mostly has not converged",
                "hasty 0.10 times as long");
    }

    @Test
    void theNextBestSaysSoIfItPassesOverAFasterSamplerThatHasNotConverged() {
        assertSays(
                new TimedStudy().taking("a", 1).taking("b", 5).run("hasty", 4, 2, 1000, 1.1),
                "a leads: ",
                "the next best that mostly converged, b, needs 5.0 times");
        assertSays(
                new TimedStudy().taking("a", 1).taking("b", 5).run("poor", 6, 2, 1000, 1.1),
                "a leads: ",
                "the next best, b, needs 5.0 times");
    }

    @Test
    void aSamplerThatHasNotConvergedTiesWithNobody() {
        TimedStudy study = new TimedStudy().taking("a", 10).run("rough", 11, 5, 1000, 1.1);
        assertSays(
                study,
                "The comparison of a and rough is undecided, because rough mostly has not converged",
                "Longer runs of rough could settle it.");
        assertSays(study.taking("b", 12), "a and b tie: ", "The place of rough is undecided.");
    }

    @Test
    void eachConditionCountsForItsFastestSamplerThatConverged() {
        TimedStudy study = new TimedStudy();
        for (double people : new double[] {10, 20, 40}) {
            study.at(new Condition(Map.of("N", people)))
                    .taking("flat", 25)
                    .taking("growing", people)
                    .run("hasty", 1, 0.5, 1000, 1.1);
        }
        assertSays(
                study,
                "No sampler leads",
                "Of the samplers that mostly converged, growing has the lowest projected time in 2 conditions and flat in 1.");
    }

    @Test
    void anUnjudgedSamplerIsCalledUnknownAsInTheFiles() {
        TimedStudy study = new TimedStudy().run("a", 1, 0.5, 200, 1.1);
        assertSays(study, "a needs", "The accuracy of a is unknown");
        String table = Overview.table(study.read()).toText();
        assertTrue(table.contains(" unknown "), table);
    }

    @Test
    void anotherTargetAndOtherConditionsAreNamedWhereTheyDiffer() {
        TimedStudy study = new TimedStudy();
        for (double people : new double[] {10, 20}) {
            study.at(new Condition(Map.of("N", people)))
                    .run("eager", 2, 1, 1000, 1)
                    .run("patient", 9, 8, 10_000, 1);
        }
        assertSays(
                study,
                "eager leads on average over 2 conditions",
                "The order differs at an ESS of 10,000, where patient is ahead of eager, which needs 1.22 times as long",
                ". eager has the lowest projected time in 2 conditions.");
    }

    @Test
    void anOrderThatItsIntervalDoesNotShowIsNotStatedAsCertain() {
        TimedStudy study = new TimedStudy();
        for (double ess : new double[] {500, 2000, 700}) {
            study.run("eager", 2, 1, ess, 1).run("patient", 9, 8, 10_000, 1);
        }
        assertSays(study, "eager leads", "The order may differ at an ESS of 10,000, where patient is ahead of eager");
    }

    @Test
    void anApproximationIsListedWithItsErrorAndCost() {
        double na = Double.NaN;
        String finding = Finding.of(List.of(new GaussianStudy(3)
                .exact("nuts-kalman", 20_000)
                .add("normal", 20_000, 0, 0.5, new Health(20_000, 20_000, 1, 0, 0, 0, Health.Kind.APPROXIMATE, na, na))
                .read()));
        assertTrue(
                finding.matches(".*normal took 2.0 CPU seconds, with errors of up to 0.(49|50|51) posterior SDs.*"),
                finding);
    }

    @Test
    void aFaultsSizeIsGivenForTheConditionThatHasIt() {
        GaussianStudy study = new GaussianStudy(1);
        double[] scales = {0.8, 0.5, 1};
        for (int p = 1; p <= scales.length; p++) {
            study.at(new Condition(Map.of("p", (double) p)))
                    .scaled("narrow", 5000, scales[p - 1])
                    .withReferences();
        }
        String finding = Finding.of(List.of(study.read()));
        assertTrue(
                finding.matches(
                        ".*SD of a is (49|50|51)% too small at p=2, the clearest discrepancy in 2 of 3 conditions\\..*"),
                finding);
    }

    private static void assertSays(TimedStudy study, String opening, String... parts) {
        String finding = Finding.of(List.of(study.read()));
        assertTrue(finding.startsWith(opening) && Stream.of(parts).allMatch(finding::contains), finding);
    }
}
