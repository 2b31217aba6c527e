package org.dsembench.harness.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.samplers.diagnostics.Summary;
import org.jspecify.annotations.Nullable;

/** A stored run with its verdict, in a form that is compact enough to hold 50,000 of them. */
public final class JudgedRun {
    private final Cell cell;
    private final CostClock clock;
    private final RunRecord stored;
    private final Quantities quantities;
    private final double[] truths;
    private final Summary[] summaries;
    private final JointSummary joint;
    private final @Nullable Accuracy accuracy;
    private final @Nullable JudgedRun judgedAgainst;
    private final Verdict verdict;

    /**
     * The names of a run's quantities. To save memory, runs with the same names share one instance.
     *
     * @param positions each quantity's place among the summaries
     * @param parameterCount the number of population parameters, which come before the derived quantities
     */
    record Quantities(Map<String, Integer> positions, int parameterCount) {
        static Quantities of(RunRecord run) {
            Map<String, Integer> positions = new LinkedHashMap<>();
            run.allEstimates().forEach(estimate -> positions.put(estimate.variable(), positions.size()));
            return new Quantities(positions, run.estimates().size());
        }
    }

    /**
     * A run whose verdict is still unknown.
     *
     * @param machine a shared instance that equals the record's machine
     * @param reference the valid reference run of the same replicate, if there is one
     */
    JudgedRun(
            Cell cell,
            CostClock clock,
            RunRecord record,
            Quantities quantities,
            Machine machine,
            @Nullable JudgedRun reference) {
        this.cell = cell;
        this.clock = clock;
        this.quantities = quantities;
        stored = record.abridged(machine, List.of(), JointSummary.NONE);
        joint = record.joint();
        List<Estimate> estimates = record.allEstimates();
        truths = estimates.stream().mapToDouble(Estimate::truth).toArray();
        summaries = estimates.stream().map(Estimate::summary).toArray(Summary[]::new);
        accuracy = reference != null && (status() != Status.OK || hasSameDataAs(reference))
                ? Accuracy.of(record, reference.estimates())
                : null;
        judgedAgainst = null;
        verdict = Verdict.UNKNOWN;
    }

    /**
     * A copy of a run with its verdict. To save memory, it drops what only the judging needed.
     *
     * @param judgedAgainst the reference or the baseline, if there is one
     */
    JudgedRun(JudgedRun run, @Nullable JudgedRun judgedAgainst, Verdict verdict) {
        joint = JointSummary.NONE;
        cell = run.cell;
        clock = run.clock;
        stored = run.stored;
        quantities = run.quantities;
        truths = run.truths;
        summaries = run.summaries;
        accuracy = run.accuracy;
        this.judgedAgainst = judgedAgainst == null ? null : new JudgedRun(judgedAgainst, null, Verdict.UNKNOWN);
        this.verdict = verdict;
    }

    /** The stored record, without its estimates and checkpoints. */
    public RunRecord stored() {
        return stored;
    }

    /** The record with all that a {@link RunVerdict} reads. It is complete only until the run is judged. */
    RunRecord toJudge() {
        return stored.abridged(stored.machine(), estimates(), joint);
    }

    public String sampler() {
        return cell.sampler();
    }

    String algorithm() {
        return cell.algorithm();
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

    public boolean hasSameDataAs(JudgedRun other) {
        return dataChecksum().equals(other.dataChecksum());
    }

    public Verdict verdict() {
        return verdict;
    }

    /** The reference run or the baseline run on the same data. The baseline is judged against itself. */
    public Optional<JudgedRun> judgedAgainst() {
        return Optional.ofNullable(judgedAgainst);
    }

    /** Whether the other runs on its dataset are judged against this one. */
    public boolean isBaseline() {
        return judgedAgainst != null && judgedAgainst.stored.key().equals(stored.key());
    }

    public boolean isReference() {
        return cell.role() == Role.REFERENCE;
    }

    /** The error against the reference posterior, if the dataset has a valid one. */
    public Optional<Accuracy> accuracy() {
        return Optional.ofNullable(accuracy);
    }

    /** The summary of a parameter or derived quantity, which is all NaN if the run lacks it. */
    public Summary summary(String quantity) {
        Integer position = quantities.positions.get(quantity);
        return position == null ? Summary.UNDEFINED : summaries[position];
    }

    /** The estimates of the population parameters. */
    public List<Estimate> estimates() {
        return allEstimates().subList(0, quantities.parameterCount);
    }

    /** The estimates of the population parameters, and then those of the derived quantities. */
    public List<Estimate> allEstimates() {
        return quantities.positions.entrySet().stream()
                .map(named -> new Estimate(named.getKey(), truths[named.getValue()], summaries[named.getValue()]))
                .toList();
    }

    /** Whether the draws come from an approximation. Its ESS and R-hat are then NaN, as is every rate. */
    public boolean approximate() {
        return health().kind() == Health.Kind.APPROXIMATE;
    }

    public double essBulk() {
        return usableEss(health().essBulk());
    }

    public double essTail() {
        return usableEss(health().essTail());
    }

    /** The largest R-hat. It is infinite if a chain is stuck or R-hat is undefined. */
    public double rhat() {
        boolean undefined = health().stuckChains() > 0 || Double.isNaN(health().rhat());
        return approximate() ? Double.NaN : undefined ? Double.POSITIVE_INFINITY : health().rhat();
    }

    /** Whether an exact sampler has failed to converge. An approximation never counts as unconverged. */
    public boolean unconverged() {
        return !approximate() && !health().converged();
    }

    /** Whether its algorithm is built in and exact. */
    public boolean isTrusted() {
        return Baseline.isTrusted(algorithm());
    }

    /** Whether it has converged with enough effective draws to judge other runs by. */
    public boolean hasReliableErrors() {
        return RunVerdict.hasReliableErrors(health());
    }

    public double minutes() {
        return CostClock.WALL.read(cost());
    }

    /** The smallest bulk-ESS per unit of the report's clock. */
    public double efficiency() {
        return rate(health().essBulk());
    }

    /** The smallest bulk-ESS per minute of wall time, which is the paper's measure, whatever the report's clock. */
    public double essPerMinute() {
        return essBulk() / minutes();
    }

    public double tailEfficiency() {
        return rate(health().essTail());
    }

    /** Divides an ESS from this run by the run's cost on the report's clock. */
    public double rate(double ess) {
        return usableEss(ess) / clock.read(cost());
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
    private double usableEss(double ess) {
        return approximate() ? Double.NaN : health().stuckChains() > 0 ? 0 : Efficiency.usable(ess);
    }
}
