package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.analysis.GaussianStudy;
import org.dsembench.harness.model.descriptor.Condition;
import org.junit.jupiter.api.Test;

class FindingTest {
    /** The error of 400 independent draws ends above 0.01 in about one run of six, and that of 5,000 never. */
    @Test
    void aLeaderByAccuracyIsSaidToMissItInSomeRuns() {
        assertTrue(finding(400).matches(".* It never became accurate in \\d of 20 runs\\..*"), finding(400));
        assertFalse(finding(5000).contains("never"), finding(5000));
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

    private static String finding(int draws) {
        return Finding.of(List.of(new GaussianStudy(20)
                .exact("nuts-kalman", draws)
                .withReferences()
                .read()));
    }
}
