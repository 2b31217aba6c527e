package org.dsembench.harness.analysis.verdict;

import java.util.List;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;

/**
 * One run against a converged run on the same data.
 *
 * @param comparisons none if the run could not be judged
 */
public record RunVerdict(Verdict verdict, List<Comparison> comparisons) {
    /** How often, at most, a converged run of an exact sampler disagrees. */
    public static final double FALSE_ALARMS = 0.01;

    /** What the limits are set for. Monte Carlo errors come out too small where a posterior has a long tail. */
    static final double NOMINAL_FALSE_ALARMS = FALSE_ALARMS / 10;

    /** The paper's least ESS for a posterior mean. */
    private static final double USABLE_ESS = 400;

    public static final RunVerdict UNKNOWN = new RunVerdict(Verdict.UNKNOWN, List.of());

    /**
     * Markov chains that have not converged may yet arrive, so they are not judged. Weighted and approximate draws are a
     * sampler's final answer, and are always judged. Where they are worth only a handful of independent draws, their own
     * wide errors are no excuse: they are held to those of a usable sample, and can then disagree but not agree.
     *
     * @param reference of a run that has converged
     */
    public static RunVerdict of(List<Estimate> estimates, Health health, List<Estimate> reference) {
        boolean markov = health.kind() == Health.Kind.MARKOV;
        if (estimates.isEmpty() || (markov && !canJudge(health))) {
            return UNKNOWN;
        }
        boolean few = !markov && estimates.stream().anyMatch(estimate -> !(ess(estimate) >= Health.LEAST_ESS));
        List<Comparison> comparisons = Comparison.of(
                few ? estimates.stream().map(RunVerdict::heldToUsable).toList() : estimates, reference);
        if (anyFails(comparisons)) {
            return new RunVerdict(Verdict.DISAGREES, comparisons);
        }
        return few || comparisons.isEmpty() ? UNKNOWN : new RunVerdict(Verdict.AGREES, comparisons);
    }

    /** Whether a run's Monte Carlo errors can be believed, so that it can be a baseline too. */
    public static boolean canJudge(Health health) {
        return health.converged() && Math.min(health.essBulk(), health.essTail()) >= Health.LEAST_ESS;
    }

    /** Against a baseline whose errors are in doubt. The run can then disagree, but not agree. */
    public RunVerdict withDoubledErrors() {
        List<Comparison> lenient = comparisons.stream()
                .map(c -> new Comparison(c.quantity(), c.statistic(), c.value(), c.reference(), c.z() / 2, c.shift()))
                .toList();
        return new RunVerdict(anyFails(lenient) ? Verdict.DISAGREES : Verdict.UNKNOWN, lenient);
    }

    private static boolean anyFails(List<Comparison> comparisons) {
        double limit = Comparison.limit(comparisons.size(), NOMINAL_FALSE_ALARMS);
        return comparisons.stream().anyMatch(comparison -> !comparison.passes(limit));
    }

    private static double ess(Estimate estimate) {
        return Math.pow(estimate.sd() / estimate.mcseMean(), 2);
    }

    private static Estimate heldToUsable(Estimate e) {
        if (ess(e) >= USABLE_ESS) {
            return e;
        }
        double error = e.sd() / Math.sqrt(USABLE_ESS);
        return new Estimate(
                e.variable(),
                e.truth(),
                e.mean(),
                e.sd(),
                e.q5(),
                e.q95(),
                error,
                e.rhat(),
                e.essBulk(),
                e.essTail(),
                error,
                e.kurtosis(),
                e.median(),
                e.lower95(),
                e.upper95());
    }
}
