package org.dsembench.harness.tools.check;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dsembench.harness.analysis.verdict.Comparison;

/**
 * What a check found.
 *
 * @param facts a description of what was run, by label
 * @param failures the reasons why the sampler fails, which are none if it passes
 * @param notes what the check could not test
 * @param limit the largest |z| with which a comparison passes
 * @param calibration the ranks, if the calibration was run
 */
public record CheckResult(
        String sampler,
        String experiment,
        Map<String, String> facts,
        List<String> failures,
        List<String> notes,
        List<Comparison> comparisons,
        double limit,
        Optional<Ranks> calibration) {

    /** The rank of the true value in each replicate, by test quantity, with their test. */
    public record Ranks(Map<String, int[]> byQuantity, Uniformity test) {
        /** The p-value under which one quantity fails (Bonferroni). */
        public double level() {
            return Check.FALSE_ALARMS / 2 / byQuantity.size();
        }

        public double pValue(String quantity) {
            return test.pValue(Objects.requireNonNull(byQuantity.get(quantity)));
        }

        public boolean passes(String quantity) {
            return pValue(quantity) > level();
        }
    }

    public boolean passed() {
        return failures.isEmpty();
    }
}
