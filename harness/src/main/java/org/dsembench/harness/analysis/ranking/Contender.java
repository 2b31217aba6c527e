package org.dsembench.harness.analysis.ranking;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.Deviation;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.Status;

/**
 * One sampler in a ranking: its runs under one condition or several, each charged its CPU seconds to a target ESS.
 *
 * <p>A run is <em>lost</em> if it failed, timed out or has no effective draws. Leaving it out would flatter the sampler,
 * so it is charged the time that it took plus that of a second attempt, at the highest cost among its cell's other runs.
 */
public final class Contender {
    /** Shares such as 1/3 and 2/3 need not average to exactly a half. */
    private static final double ROUNDING = 1e-12;

    private final List<CellRuns> cells;
    private final double target;

    /** The charge for each ended run, by its key without the sampler's label. */
    private final Map<RunKey, Charge> charges = new LinkedHashMap<>();

    /** A run with its {@link Projection#cost} and its {@link Projection#leastCost}. */
    record Charge(JudgedRun run, double seconds, double leastSeconds) {
        boolean isLost() {
            return Contender.isLost(run);
        }
    }

    Contender(List<CellRuns> cells, double target) {
        this.cells = List.copyOf(cells);
        this.target = target;
        cells.forEach(this::charge);
    }

    /** The same runs, charged for another target. */
    public Contender at(double otherTarget) {
        return new Contender(cells, otherTarget);
    }

    public String sampler() {
        return cells.get(0).sampler();
    }

    /** One cell for each of its conditions. */
    public List<CellRuns> cells() {
        return cells;
    }

    public RunCounts counts() {
        return RunCounts.of(cells);
    }

    /** The CPU seconds to the target, as a {@linkplain BalancedMean balanced} geometric mean, lost runs included. */
    public double seconds() {
        return Math.exp(
                BalancedMean.of(charges, charge -> Math.log(charge.seconds)).mean());
    }

    /** The geometric mean of the CPU seconds of warm-up. NaN unless every run that is not lost recorded them. */
    public double warmupSeconds() {
        return geometricMean(Projection::warmup);
    }

    /** The geometric mean of the ESS per CPU second after warm-up. NaN unless every run that is not lost shows it. */
    public double essPerSecond() {
        return geometricMean(Projection::rate);
    }

    /** The geometric mean of the CPU seconds that its finished runs really took. */
    public double measuredSeconds() {
        return geometricMean(Projection::total);
    }

    /** The median over its runs of their {@link Deviation#largest} errors. NaN if no run was judged. */
    public double largestError() {
        return NumberSample.of(charges.values(), charge -> Deviation.largest(charge.run))
                .median();
    }

    /** Whether {@link #seconds} is an upper bound, because some run's projection is one. */
    public boolean isBounded() {
        return !isApproximate() && projections().values().stream().anyMatch(Projection::isBounded);
    }

    public boolean isApproximate() {
        return cells.stream().anyMatch(CellRuns::approximate);
    }

    /** The number of runs that failed, timed out or have no effective draws. */
    public long lostRuns() {
        return charges.values().stream().filter(Charge::isLost).count();
    }

    /**
     * Whether at least half of its runs, with the same weight for each condition, have converged with an ESS of {@link
     * Health#LEAST_ESS}. Otherwise its rate is too doubtful for it to lead.
     */
    public boolean canLead() {
        double doubtful = BalancedMean.of(charges, charge -> hasSoundRate(charge.run) ? 0 : 1)
                .mean();
        return charges.isEmpty() || doubtful <= 0.5 + ROUNDING;
    }

    /** Whether half or more of its runs under some condition are lost. The few that survive a time limit are its best. */
    boolean losesMostRuns() {
        return cells.stream()
                .map(CellRuns::ended)
                .anyMatch(runs -> !runs.isEmpty()
                        && 2 * runs.stream().filter(Contender::isLost).count() >= runs.size());
    }

    Map<RunKey, Charge> charges() {
        return charges;
    }

    private void charge(CellRuns cell) {
        double secondAttempt = cell.finished().stream()
                .filter(run -> !isLost(run))
                .mapToDouble(run -> Projection.of(run, target).cost())
                .max()
                .orElse(Double.POSITIVE_INFINITY);
        for (JudgedRun run : cell.ended()) {
            Projection projection = Projection.of(run, target);
            double repeated = run.cost().cpuSeconds() + secondAttempt;
            charges.put(
                    new RunKey(cell.plan().experiment(), cell.condition(), run.replicate(), ""),
                    isLost(run)
                            ? new Charge(run, repeated, repeated)
                            : new Charge(run, projection.cost(), projection.leastCost()));
        }
    }

    private static boolean isLost(JudgedRun run) {
        return run.status() != Status.OK || run.essBulk() == 0 || run.essTail() == 0;
    }

    private boolean hasSoundRate(JudgedRun run) {
        return !isLost(run) && !run.unconverged() && Projection.of(run, target).ess() >= Health.LEAST_ESS;
    }

    /** The projections of the runs that are not lost. */
    private Map<RunKey, Projection> projections() {
        Map<RunKey, Projection> projections = new LinkedHashMap<>();
        charges.forEach((key, charge) -> {
            if (!charge.isLost()) {
                projections.put(key, Projection.of(charge.run, target));
            }
        });
        return projections;
    }

    private double geometricMean(ToDoubleFunction<Projection> value) {
        Map<RunKey, Projection> projections = projections();
        BalancedMean logs = BalancedMean.of(projections, projection -> Math.log(value.applyAsDouble(projection)));
        return logs.datasets() == projections.size() ? Math.exp(logs.mean()) : Double.NaN;
    }
}
