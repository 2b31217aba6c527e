package org.dsembench.harness.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.BuiltInSamplers;

/** The run by which the others on its dataset are judged where there is no reference. */
final class Baseline {
    private static final List<String> TRUSTED = BuiltInSamplers.trusted();

    /** A run with an R-hat under this, and half the usual minimum ESS, can still expose a gross error in another. */
    private static final double NEARLY_CONVERGED_RHAT = 1.05;

    private Baseline() {}

    /**
     * The most trusted of one dataset's runs that has converged, or else one that has nearly converged. A majority of
     * other samplers does not overrule it, because the samplers that miss a thin tail agree with each other.
     *
     * @param chosen the label that the user chose as the baseline, which may be a plug-in's
     */
    static Optional<JudgedRun> choose(List<JudgedRun> runs, Optional<String> chosen) {
        List<JudgedRun> candidates = runs.stream()
                .filter(run -> chosen.map(run.sampler()::equals).orElseGet(run::isTrusted))
                .sorted(Comparator.<JudgedRun>comparingInt(run -> TRUSTED.indexOf(run.algorithm()))
                        .thenComparingDouble(run -> -run.essBulk()))
                .toList();
        return candidates.stream()
                .filter(JudgedRun::hasReliableErrors)
                .findFirst()
                .or(() ->
                        candidates.stream().filter(Baseline::isNearlyConverged).findFirst());
    }

    static boolean isTrusted(String algorithm) {
        return TRUSTED.contains(algorithm);
    }

    private static boolean isNearlyConverged(JudgedRun run) {
        return run.rhat() < NEARLY_CONVERGED_RHAT && Math.min(run.essBulk(), run.essTail()) >= Health.LEAST_ESS / 2;
    }
}
