package org.dsembench.harness.analysis;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.jspecify.annotations.Nullable;

/** A stored run and its verdict, with its estimates packed so that 50,000 runs take little memory. */
public final class JudgedRun {
    /** What is kept of each parameter. */
    public enum Statistic {
        MEAN(Estimate::mean),
        SD(Estimate::sd),
        Q5(Estimate::q5),
        Q95(Estimate::q95),
        MCSE_MEAN(Estimate::mcseMean),
        ESS_BULK(Estimate::essBulk),
        ESS_TAIL(Estimate::essTail),
        MCSE_SD(Estimate::mcseSd),
        KURTOSIS(Estimate::kurtosis),
        MEDIAN(Estimate::median),
        LOWER_95(Estimate::lower95),
        UPPER_95(Estimate::upper95);

        @SuppressWarnings("ImmutableEnumChecker") // Method references hold no state.
        private final ToDoubleFunction<Estimate> source;

        Statistic(ToDoubleFunction<Estimate> source) {
            this.source = source;
        }
    }

    private final CellRuns cell;
    private final RunRecord stored;
    private final Map<String, Integer> positions;
    /** The positions from this one on are of derived quantities. */
    private final int parameters;

    private final Map<Statistic, double[]> estimates = new EnumMap<>(Statistic.class);
    private final @Nullable Accuracy accuracy;
    private @Nullable JudgedRun yardstick;
    private Verdict verdict = Verdict.UNKNOWN;

    /**
     * Not yet judged.
     *
     * @param positions of the parameters among the estimates. A cell's runs share them, and a machine.
     * @param reference the replicate's, if it has a valid one
     */
    JudgedRun(
            CellRuns cell,
            RunRecord whole,
            Map<String, Integer> positions,
            Machine machine,
            @Nullable JudgedRun reference) {
        this.cell = cell;
        this.positions = positions;
        stored = whole.abridged(machine, List.of());
        parameters = whole.estimates().size();
        for (Statistic statistic : Statistic.values()) {
            estimates.put(
                    statistic,
                    whole.allEstimates().stream().mapToDouble(statistic.source).toArray());
        }
        boolean scored = reference != null && (status() != Status.OK || sawTheDataOf(reference));
        accuracy = scored ? Accuracy.of(whole, Objects.requireNonNull(reference).estimates()) : null;
    }

    void judge(JudgedRun against, RunVerdict outcome) {
        yardstick = against;
        verdict = outcome.verdict();
        cell.verdicts().add(outcome);
    }

    /** Without its estimates and checkpoints. */
    public RunRecord stored() {
        return stored;
    }

    public String sampler() {
        return cell.sampler();
    }

    String algorithm() {
        return cell.plan().algorithm();
    }

    public int replicate() {
        return stored.key().replicate();
    }

    public Status status() {
        return stored.status();
    }

    public String reason() {
        return stored.reason();
    }

    public Cost cost() {
        return stored.cost();
    }

    public Health health() {
        return stored.health();
    }

    public String dataChecksum() {
        return stored.dataChecksum();
    }

    public boolean sawTheDataOf(JudgedRun other) {
        return dataChecksum().equals(other.dataChecksum());
    }

    public Verdict verdict() {
        return verdict;
    }

    /** The reference or the baseline on this run's data, which may be this run. */
    public Optional<JudgedRun> yardstick() {
        return Optional.ofNullable(yardstick);
    }

    public boolean isBaseline() {
        return yardstick == this;
    }

    public boolean isReference() {
        return cell.plan().role() == Role.REFERENCE;
    }

    /** Empty unless the dataset has a valid reference. */
    public Optional<Accuracy> accuracy() {
        return Optional.ofNullable(accuracy);
    }

    /** By the report's clock. NaN if the run is not scored. */
    public double costToAccuracy() {
        return accuracy == null ? Double.NaN : cell.clock().read(accuracy);
    }

    /** NaN if the run has no such parameter. */
    public double estimate(Statistic statistic, String parameter) {
        Integer position = positions.get(parameter);
        return position == null ? Double.NaN : Objects.requireNonNull(estimates.get(statistic))[position];
    }

    /** The population parameters, unpacked, without true values or R-hat. */
    List<Estimate> estimates() {
        return positions.keySet().stream()
                .limit(parameters)
                .map(name -> new Estimate(
                                name,
                                Double.NaN,
                                estimate(Statistic.MEAN, name),
                                estimate(Statistic.SD, name),
                                estimate(Statistic.Q5, name),
                                estimate(Statistic.Q95, name),
                                estimate(Statistic.MCSE_MEAN, name),
                                Double.NaN,
                                estimate(Statistic.ESS_BULK, name),
                                estimate(Statistic.ESS_TAIL, name))
                        .with(estimate(Statistic.MCSE_SD, name), estimate(Statistic.KURTOSIS, name)))
                .toList();
    }

    /** Such a run has no ESS or R-hat, and whatever rests on them is NaN. */
    public boolean approximate() {
        return health().kind() == Health.Kind.APPROXIMATE;
    }

    public double essBulk() {
        return credited(health().essBulk());
    }

    public double essTail() {
        return credited(health().essTail());
    }

    /** Infinite where it is undefined or a chain is stuck. */
    public double rhat() {
        boolean undefined = health().stuckChains() > 0 || Double.isNaN(health().rhat());
        return approximate() ? Double.NaN : undefined ? Double.POSITIVE_INFINITY : health().rhat();
    }

    /** Whether it should have converged, and has not. */
    public boolean unconverged() {
        return !approximate() && !health().converged();
    }

    /** Whether its algorithm is built in and exact. */
    public boolean isTrusted() {
        return Baseline.isTrusted(algorithm());
    }

    public boolean canJudge() {
        return RunVerdict.canJudge(health());
    }

    public double minutes() {
        return CostClock.WALL.read(cost());
    }

    /** The smallest bulk-ESS per unit of the report's clock. */
    public double efficiency() {
        return rate(health().essBulk());
    }

    /** The paper's measure, whatever the report's clock. */
    public double essPerMinute() {
        return essBulk() / minutes();
    }

    public double tailEfficiency() {
        return rate(health().essTail());
    }

    /** One of this run's ESS per unit of the report's clock. */
    public double rate(double ess) {
        return credited(ess) / cell.clock().read(cost());
    }

    public double evaluations() {
        return Efficiency.evaluations(cost().evaluations());
    }

    public double microsecondsPerEvaluation() {
        return 1e6 * cost().cpuSeconds() / evaluations();
    }

    public double essPerEvaluation() {
        return essBulk() / evaluations();
    }

    /** A run with a chain that never moved has no effective draws, whatever the formula gives. */
    private double credited(double ess) {
        return approximate() ? Double.NaN : health().stuckChains() > 0 ? 0 : Efficiency.usable(ess);
    }
}
