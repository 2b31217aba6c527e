package org.dsembench.harness.analysis.ranking;

import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.JudgedRun;

/**
 * What a finished run would have cost had it gone on, or stopped, at a target ESS. Warm-up is paid once, so the length
 * of the run cancels:
 *
 * <pre>
 * rate = ess / (total − warmup)
 * cost = warmup + target / rate</pre>
 *
 * <p>If the run does not show what sampling costs apart from warm-up, the cost is known only to lie between {@code
 * total} (all of it was warm-up) and {@code total · target / ess} (none was).
 *
 * @param total the run's whole cost
 * @param warmup warm-up's part of that cost, or NaN if it was not recorded
 * @param ess the ESS that the run reached. It is NaN for an approximation, and so is every cost.
 */
public record Projection(double total, double warmup, double ess, double target) {
    /**
     * A rate is not extrapolated from less than this share of a run's cost. Such a run is very short, or has made its
     * draws during warm-up and only handed them over afterwards, as sequential Monte Carlo may.
     */
    private static final double MIN_SAMPLING_SHARE = 0.05;

    /** The ranking's measure: the CPU seconds of all chains until both the smallest bulk-ESS and tail-ESS reach a target. */
    public static Projection of(JudgedRun run, double target) {
        return new Projection(
                run.cost().cpuSeconds(), run.cost().warmupSeconds(), Math.min(run.essBulk(), run.essTail()), target);
    }

    /** The cost on a clock until the smallest bulk-ESS reaches a target. */
    public static Projection ofBulkEss(JudgedRun run, CostClock clock, double target) {
        return new Projection(clock.read(run.cost()), clock.warmup(run.cost()), run.essBulk(), target);
    }

    /** Whether the cost is known only between two bounds. */
    public boolean isBounded() {
        return Double.isNaN(warmup) || (ess < target && total - warmup < MIN_SAMPLING_SHARE * total);
    }

    /** The ESS per unit of cost after warm-up. NaN if the run does not show it. */
    public double rate() {
        return isBounded() ? Double.NaN : ess / (total - warmup);
    }

    /** The projected cost, or its upper bound, so that what a run did not record cannot flatter it. */
    public double cost() {
        return isBounded() ? total * Math.max(1, target / ess) : warmup + target / rate();
    }

    /** The projected cost, or its lower bound. */
    double leastCost() {
        return isBounded() ? total * Math.min(1, target / ess) : cost();
    }
}
