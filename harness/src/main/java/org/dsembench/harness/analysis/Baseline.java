package org.dsembench.harness.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.BuiltInSamplers;

/** The run by which the others on its dataset are judged where there is no reference. */
final class Baseline {
    private static final List<String> TRUSTED = BuiltInSamplers.trusted();

    /** A run that is this near to converging, with half the least ESS, can still show a gross error. */
    private static final double ROUGH_RHAT = 1.05;

    private Baseline() {}

    /**
     * Judges the finished runs on one dataset, if one of them can be the baseline. That one agrees if another exact run does.
     *
     * @param chosen the only label that may serve
     */
    static void judge(List<JudgedRun> runs, Optional<String> chosen) {
        among(runs, chosen).ifPresent(baseline -> {
            List<Estimate> estimates = baseline.estimates();
            runs.stream().filter(run -> run != baseline).forEach(run -> {
                RunVerdict verdict = RunVerdict.of(run.estimates(), run.health(), estimates);
                run.judge(baseline, baseline.canJudge() ? verdict : verdict.withDoubledErrors());
            });
            boolean confirmed = runs.stream().anyMatch(run -> !run.approximate() && run.verdict() == Verdict.AGREES);
            baseline.judge(baseline, new RunVerdict(confirmed ? Verdict.AGREES : Verdict.UNKNOWN, List.of()));
        });
    }

    /**
     * The most trusted run that has converged, or else one that has nearly converged. No majority overrules it: where a
     * posterior has a thin tail, the samplers that miss it agree with each other.
     */
    private static Optional<JudgedRun> among(List<JudgedRun> runs, Optional<String> chosen) {
        List<JudgedRun> candidates = runs.stream()
                .filter(run -> chosen.map(run.sampler()::equals).orElseGet(run::isTrusted))
                .sorted(Comparator.<JudgedRun>comparingInt(run -> TRUSTED.indexOf(run.algorithm()))
                        .thenComparingDouble(run -> -run.essBulk()))
                .toList();
        return candidates.stream()
                .filter(JudgedRun::canJudge)
                .findFirst()
                .or(() -> candidates.stream().filter(Baseline::isRough).findFirst());
    }

    static boolean isTrusted(String algorithm) {
        return TRUSTED.contains(algorithm);
    }

    private static boolean isRough(JudgedRun run) {
        return run.rhat() < ROUGH_RHAT && Math.min(run.essBulk(), run.essTail()) >= Health.LEAST_ESS / 2;
    }
}
