package org.dsembench.harness.analysis;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.CellVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Status;

/** The runs of one sampler under one condition. */
public final class CellRuns {
    private final Cell plan;
    private final List<JudgedRun> ended;
    private final Map<Integer, JudgedRun> finished = new LinkedHashMap<>();
    private final Map<String, Double> truths = new LinkedHashMap<>();
    private final Set<String> parameters = new LinkedHashSet<>();
    private final RunCounts counts;
    private final CellVerdict verdicts;
    private final Verdict verdict;

    /**
     * Gathers runs that have been judged.
     *
     * @param verdicts the runs' verdicts, pooled
     * @param conditionCount the number of conditions in the experiment, which share the chance of a false alarm
     */
    CellRuns(Cell plan, List<JudgedRun> ended, CellVerdict verdicts, int conditionCount) {
        this.plan = plan;
        this.ended = List.copyOf(ended);
        this.verdicts = verdicts;
        verdict = verdicts.verdict(conditionCount);
        for (JudgedRun run : ended) {
            if (run.status() == Status.OK) {
                finished.put(run.replicate(), run);
                run.allEstimates().forEach(estimate -> truths.putIfAbsent(estimate.variable(), estimate.truth()));
                run.estimates().forEach(estimate -> parameters.add(estimate.variable()));
            }
        }
        counts = new RunCounts(
                finished.size(),
                ended.stream().filter(run -> run.status() == Status.FAILED).count(),
                ended.stream().filter(run -> run.status() == Status.TIMEOUT).count(),
                plan.replicates() - ended.size(),
                finished.values().stream().filter(JudgedRun::unconverged).count());
    }

    public Cell plan() {
        return plan;
    }

    public String sampler() {
        return plan.sampler();
    }

    public Condition condition() {
        return plan.condition();
    }

    public double setting(String name) {
        return plan.settings().getOrDefault(name, Double.NaN);
    }

    /** The planned draws of all chains. */
    public double draws() {
        return plan.chains() * setting("draws");
    }

    /** The runs that have ended, including those that failed or timed out. */
    public List<JudgedRun> ended() {
        return ended;
    }

    /** The runs whose status is ok. */
    public Collection<JudgedRun> finished() {
        return finished.values();
    }

    public Optional<JudgedRun> finished(int replicate) {
        return Optional.ofNullable(finished.get(replicate));
    }

    /** The names of the population parameters, or none if no run finished. */
    public List<String> parameters() {
        return List.copyOf(parameters);
    }

    /** The parameters, and then the derived quantities. */
    public List<String> quantities() {
        return List.copyOf(truths.keySet());
    }

    /** The true value of a parameter, or NaN if it is unknown. */
    public double truth(String parameter) {
        return truths.getOrDefault(parameter, Double.NaN);
    }

    /** Whether these are fits to a user's file, which has no true values. */
    public boolean isOfRealData() {
        return !truths.isEmpty() && truths.values().stream().allMatch(truth -> truth.isNaN());
    }

    public RunCounts counts() {
        return counts;
    }

    /** Whether some run has not converged, so that figures based on the ESS are unreliable. */
    public boolean unreliable() {
        return counts.unconverged() > 0;
    }

    public boolean approximate() {
        return finished().stream().anyMatch(JudgedRun::approximate);
    }

    /** The verdict on the cell as a whole. */
    public Verdict verdict() {
        return verdict;
    }

    public boolean disagrees() {
        return verdict == Verdict.DISAGREES;
    }

    /** The comparisons of all its runs, pooled. */
    public CellVerdict verdicts() {
        return verdicts;
    }

    /** The number of finished runs that have this verdict. */
    public long count(Verdict runVerdict) {
        return finished().stream().filter(run -> run.verdict() == runVerdict).count();
    }

    /** One value of each run on a dataset that has a reference, whether it finished or not. */
    public NumberSample scores(ToDoubleFunction<Accuracy> value) {
        return new NumberSample(
                ended.stream().flatMap(run -> run.accuracy().stream()).mapToDouble(value));
    }

    /** One value of each finished run. */
    public NumberSample sample(ToDoubleFunction<JudgedRun> value) {
        return NumberSample.of(finished(), value);
    }

    /** The share of the ended runs whose R-hat is under a limit. A run that failed or timed out counts as above it. */
    public double shareUnder(double rhat) {
        return approximate()
                ? Double.NaN
                : finished().stream().filter(run -> run.rhat() < rhat).count() / (double) ended.size();
    }
}
