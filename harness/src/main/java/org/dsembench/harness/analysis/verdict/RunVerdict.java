package org.dsembench.harness.analysis.verdict;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.JointSummary.EffectSummary;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Whether one run agrees with a converged run on the same data. Studies, fits and checks all judge a run in this way.
 *
 * @param comparisons the statistics that were compared, or none if the run could not be judged
 * @param limit the largest |z| with which a comparison passes
 * @param notCompared the parts of the posterior that one of the two runs has not recorded, in words
 */
public record RunVerdict(Verdict verdict, List<Comparison> comparisons, double limit, List<String> notCompared) {
    /** The largest share of an exact sampler's converged runs that a report may find to disagree. */
    public static final double FALSE_ALARMS = 0.01;

    /** A report sets its limits for this smaller share, because Monte Carlo errors are underestimated under a long tail. */
    public static final double NOMINAL_FALSE_ALARMS = FALSE_ALARMS / 10;

    /** The smallest ESS that the paper accepts for a posterior mean. */
    private static final double USABLE_ESS = 400;

    /** The verdict on a run that could not be compared with any other. */
    public static final RunVerdict UNKNOWN = new RunVerdict(Verdict.UNKNOWN, List.of(), Double.NaN, List.of());

    /**
     * Judges a run. Markov chains that have not converged may still reach the posterior, so they are not judged. Weighted
     * and approximate draws are a sampler's final answer, and are always judged. If such draws are worth only a handful
     * of independent ones, their large Monte Carlo errors would excuse any result. Their means and SDs are then given the
     * errors of a usable sample, and they can disagree but not agree.
     *
     * @param reference a run that has converged
     * @param falseAlarms the chance that an exact run disagrees, if all Monte Carlo errors are right
     */
    public static RunVerdict of(RunRecord run, RunRecord reference, double falseAlarms) {
        if (!canBeJudged(run)) {
            return UNKNOWN;
        }
        boolean fewDraws = run.health().kind() != Health.Kind.MARKOV
                && run.estimates().stream()
                        .anyMatch(estimate -> !(MarginalComparisons.essOfMean(estimate.summary()) >= Health.LEAST_ESS));
        List<Comparison> comparisons = new ArrayList<>(MarginalComparisons.of(
                fewDraws
                        ? run.estimates().stream()
                                .map(RunVerdict::withUsableErrors)
                                .toList()
                        : run.estimates(),
                reference.estimates()));
        boolean canAgree = !fewDraws && !comparisons.isEmpty();
        Set<String> notCompared = new LinkedHashSet<>();
        if (comparisons.stream().noneMatch(comparison -> comparison.statistic() == Statistic.LOWER_LIMIT)) {
            notCompared.add("95% intervals");
        }
        if (!JointComparisons.arePossible(run, reference)) {
            notCompared.addAll(List.of("correlations", "participants' values"));
        } else if (!fewDraws) {
            comparisons.addAll(JointComparisons.ofCorrelations(run, reference));
            for (EffectSummary own : run.joint().effects()) {
                reference.joint().effects().stream()
                        .filter(other -> other.name().equals(own.name()) && other.level() == own.level())
                        .filter(other -> other.means().length == own.means().length && other.logSdError() > 0)
                        .findFirst()
                        .ifPresentOrElse(
                                other -> comparisons.addAll(JointComparisons.ofEffect(own, other)),
                                () -> notCompared.add(JointComparisons.owners(own.level()) + " values"));
            }
        }
        if (run.joint().equals(JointSummary.NONE)) {
            notCompared.add("chains");
        }
        comparisons.addAll(ChainComparisons.of(run));
        return judge(comparisons, Comparison.limit(comparisons.size(), falseAlarms), canAgree, notCompared);
    }

    /** Judges a run by its chains alone, for want of another run. It can disagree, but not agree. */
    public static RunVerdict alone(RunRecord run) {
        List<Comparison> comparisons = canBeJudged(run) ? ChainComparisons.of(run) : List.of();
        return judge(comparisons, Comparison.limit(comparisons.size(), NOMINAL_FALSE_ALARMS / 10), false, Set.of());
    }

    /** Whether a run has converged with enough effective draws for its Monte Carlo errors to be believed. */
    public static boolean hasReliableErrors(Health health) {
        return health.converged() && Math.min(health.essBulk(), health.essTail()) >= Health.LEAST_ESS;
    }

    /** The verdict on a baseline that has passed on its own, given that of another exact run which agrees with it. */
    public RunVerdict confirmedBy(RunVerdict other) {
        return new RunVerdict(Verdict.AGREES, comparisons, limit, other.notCompared);
    }

    /** The verdict against a baseline whose Monte Carlo errors may be too small. The run can disagree, but not agree. */
    public RunVerdict withDoubledErrors() {
        List<Comparison> lenient = comparisons.stream()
                .map(comparison ->
                        comparison.statistic() == Statistic.COPIES ? comparison : comparison.withZ(comparison.z() / 2))
                .toList();
        return judge(lenient, limit, false, new LinkedHashSet<>(notCompared));
    }

    /** The comparisons that exceed the limit. */
    public List<Comparison> failures() {
        return comparisons.stream()
                .filter(comparison -> !comparison.passes(limit))
                .toList();
    }

    private static boolean canBeJudged(RunRecord run) {
        return !run.estimates().isEmpty()
                && (run.health().kind() != Health.Kind.MARKOV || hasReliableErrors(run.health()));
    }

    private static RunVerdict judge(
            List<Comparison> comparisons, double limit, boolean canAgree, Set<String> notCompared) {
        boolean passes = comparisons.stream().allMatch(comparison -> comparison.passes(limit));
        return new RunVerdict(
                !passes ? Verdict.DISAGREES : canAgree ? Verdict.AGREES : Verdict.UNKNOWN,
                comparisons,
                limit,
                List.copyOf(notCompared));
    }

    private static Estimate withUsableErrors(Estimate estimate) {
        Summary summary = estimate.summary();
        if (MarginalComparisons.essOfMean(summary) >= USABLE_ESS) {
            return estimate;
        }
        double error = summary.sd() / Math.sqrt(USABLE_ESS);
        return new Estimate(estimate.variable(), estimate.truth(), summary.withErrors(error, error));
    }
}
