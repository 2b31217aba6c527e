package org.dsembench.harness.analysis.verdict;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * A run's error against a reference posterior, as the run went on.
 *
 * <p>With the reference's mean m and SD s of a parameter, let z = (x − m)/s. For f = z and f = z², take the squared
 * difference between the run's mean of f and the reference's, over the reference's variance of f. The error is the
 * largest over f and the parameters. For n independent exact draws each term is about 1/n.
 *
 * @param error the error at the run's end, or NaN for a run that failed or timed out
 * @param curve the error at each checkpoint, in order. It is empty for a run stored in format 1.
 */
public record Accuracy(double error, List<Step> curve) {
    /**
     * The error under which a run counts as accurate. It is the expected error of one mean from 100 independent draws.
     */
    public static final double TARGET = 0.01;

    /** The error after a run has spent a given cost. The evaluations are NaN if the sampler does not count them. */
    public record Step(double cpuSeconds, double evaluations, double error) {}

    /** Scores a run against the reference's estimates. Parameters are matched by name. */
    public static Accuracy of(RunRecord run, List<Estimate> reference) {
        Map<String, Summary> byName = MarginalComparisons.byName(reference);
        List<Estimate> estimates = run.estimates();
        List<Step> curve = run.checkpoints().stream()
                .map(checkpoint -> new Step(
                        checkpoint.cpuSeconds(),
                        checkpoint.evaluations(),
                        worst(estimates, byName, checkpoint.moments()::get)))
                .toList();
        return new Accuracy(
                curve.isEmpty()
                        ? worst(
                                estimates,
                                byName,
                                q -> finalMoments(estimates.get(q).summary()))
                        : curve.get(curve.size() - 1).error,
                curve);
    }

    /** CPU seconds until the error stays under {@link #TARGET}. Infinite if it never does, and NaN if it is unknown. */
    public double seconds() {
        return cost(Step::cpuSeconds);
    }

    /** The evaluations until the error stays under {@link #TARGET}, with the same conventions as {@link #seconds()}. */
    public double evaluations() {
        boolean uncounted = !curve.isEmpty() && Double.isNaN(curve.get(0).evaluations);
        return uncounted ? Double.NaN : cost(Step::evaluations);
    }

    /** Between the last checkpoint above the target and the next, the logarithm of the error is taken as linear in cost. */
    private double cost(ToDoubleFunction<Step> cost) {
        if (!(error < TARGET)) {
            return Double.POSITIVE_INFINITY;
        } else if (curve.isEmpty()) {
            return Double.NaN;
        }
        int first = curve.size() - 1;
        while (first > 0 && curve.get(first - 1).error < TARGET) {
            first--;
        }
        Step after = curve.get(first);
        Step before = curve.get(Math.max(0, first - 1));
        double share = Math.log(before.error / TARGET) / Math.log(before.error / after.error);
        double saved = Double.isFinite(share) ? 1 - share : 0;
        return cost.applyAsDouble(after) - saved * (cost.applyAsDouble(after) - cost.applyAsDouble(before));
    }

    private static Checkpoint.Moments finalMoments(Summary summary) {
        return Checkpoint.Moments.of(summary.mean(), summary.sd(), summary);
    }

    private static double worst(
            List<Estimate> estimates, Map<String, Summary> reference, IntFunction<Checkpoint.Moments> moments) {
        return IntStream.range(0, estimates.size())
                .filter(q -> reference.containsKey(estimates.get(q).variable()))
                .mapToDouble(q -> {
                    Summary last = estimates.get(q).summary();
                    Summary exact = Objects.requireNonNull(
                            reference.get(estimates.get(q).variable()));
                    double mean = (moments.apply(q).mean(last) - exact.mean()) / exact.sd();
                    double square = Math.pow(moments.apply(q).sd(last) / exact.sd(), 2) + mean * mean;
                    return Math.max(mean * mean, Math.pow(square - 1, 2) / (exact.kurtosis() - 1));
                })
                .max()
                .orElse(Double.NaN);
    }
}
