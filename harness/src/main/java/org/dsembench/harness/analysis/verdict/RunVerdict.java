package org.dsembench.harness.analysis.verdict;

import java.util.List;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Whether one run agrees with a converged run on the same data. Studies, fits and checks all judge a run in this way.
 *
 * @param comparisons the statistics that were compared, or none if the run could not be judged
 * @param limit the largest |z| with which a comparison passes
 */
public record RunVerdict(Verdict verdict, List<Comparison> comparisons, double limit) {
    /** The largest share of an exact sampler's converged runs that a report may find to disagree. */
    public static final double FALSE_ALARMS = 0.01;

    /** A report sets its limits for this smaller share, because Monte Carlo errors are underestimated under a long tail. */
    public static final double NOMINAL_FALSE_ALARMS = FALSE_ALARMS / 10;

    /** The smallest ESS that the paper accepts for a posterior mean. */
    private static final double USABLE_ESS = 400;

    /** The verdict on a run that could not be compared with any other. */
    public static final RunVerdict UNKNOWN = new RunVerdict(Verdict.UNKNOWN, List.of(), Double.NaN);

    /** The verdict on a baseline with which another exact run agrees. */
    public static final RunVerdict CONFIRMED = new RunVerdict(Verdict.AGREES, List.of(), Double.NaN);

    /**
     * Judges a run. Markov chains that have not converged may still reach the posterior, so they are not judged. Weighted
     * and approximate draws are a sampler's final answer, and are always judged. If such draws are worth only a handful
     * of independent ones, their large Monte Carlo errors would excuse any result. They are then given the errors of a
     * usable sample, and can disagree but not agree.
     *
     * @param reference the estimates of a run that has converged
     * @param falseAlarms the chance that an exact run disagrees, if all Monte Carlo errors are right
     */
    public static RunVerdict of(List<Estimate> estimates, Health health, List<Estimate> reference, double falseAlarms) {
        boolean markov = health.kind() == Health.Kind.MARKOV;
        if (estimates.isEmpty() || (markov && !hasReliableErrors(health))) {
            return UNKNOWN;
        }
        boolean fewDraws =
                !markov && estimates.stream().anyMatch(estimate -> !(ess(estimate.summary()) >= Health.LEAST_ESS));
        List<Comparison> comparisons = Comparison.of(
                fewDraws ? estimates.stream().map(RunVerdict::withUsableErrors).toList() : estimates, reference);
        RunVerdict judged =
                judge(comparisons, Comparison.limit(comparisons.size(), falseAlarms), !comparisons.isEmpty());
        return fewDraws && judged.verdict == Verdict.AGREES ? UNKNOWN : judged;
    }

    /** Whether a run has converged with enough effective draws for its Monte Carlo errors to be believed. */
    public static boolean hasReliableErrors(Health health) {
        return health.converged() && Math.min(health.essBulk(), health.essTail()) >= Health.LEAST_ESS;
    }

    /** The verdict against a baseline whose Monte Carlo errors may be too small. The run can disagree, but not agree. */
    public RunVerdict withDoubledErrors() {
        List<Comparison> lenient = comparisons.stream()
                .map(c -> new Comparison(c.quantity(), c.statistic(), c.value(), c.reference(), c.z() / 2, c.shift()))
                .toList();
        return judge(lenient, limit, false);
    }

    /** The comparisons that exceed the limit. */
    public List<Comparison> failures() {
        return comparisons.stream()
                .filter(comparison -> !comparison.passes(limit))
                .toList();
    }

    private static RunVerdict judge(List<Comparison> comparisons, double limit, boolean canAgree) {
        boolean passes = comparisons.stream().allMatch(comparison -> comparison.passes(limit));
        return new RunVerdict(
                !passes ? Verdict.DISAGREES : canAgree ? Verdict.AGREES : Verdict.UNKNOWN, comparisons, limit);
    }

    private static double ess(Summary summary) {
        return Math.pow(summary.sd() / summary.mcseMean(), 2);
    }

    private static Estimate withUsableErrors(Estimate estimate) {
        Summary summary = estimate.summary();
        if (ess(summary) >= USABLE_ESS) {
            return estimate;
        }
        double error = summary.sd() / Math.sqrt(USABLE_ESS);
        return new Estimate(estimate.variable(), estimate.truth(), summary.withErrors(error, error));
    }
}
