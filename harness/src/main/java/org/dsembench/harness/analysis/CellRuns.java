package org.dsembench.harness.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.CellVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** The runs of one sampler under one condition. */
public final class CellRuns {
    private final Cell plan;
    private final List<JudgedRun> ended = new ArrayList<>();
    private final Map<Integer, JudgedRun> finished = new LinkedHashMap<>();
    private final Map<Machine, Integer> machines = new LinkedHashMap<>();
    private final Map<String, Double> truths = new LinkedHashMap<>();
    private final Set<String> derived = new HashSet<>();
    private final RunCounts tally;
    private final CostClock clock;
    private final CellVerdict verdicts = new CellVerdict();
    private Verdict verdict = Verdict.UNKNOWN;

    /** With nothing to judge them by, and on the paper's clock. */
    public CellRuns(Cell plan, Stream<RunRecord> records) {
        this(plan, records, Map.of(), CostClock.WALL);
    }

    /** The {@code references} are the valid ones, by replicate. */
    CellRuns(Cell plan, Stream<RunRecord> records, Map<Integer, JudgedRun> references, CostClock clock) {
        this.plan = plan;
        this.clock = clock;
        Map<List<String>, Map<String, Integer>> positions = new HashMap<>();
        Map<Machine, Machine> known = new HashMap<>();
        records.forEachOrdered(stored -> {
            List<String> names =
                    stored.allEstimates().stream().map(Estimate::variable).toList();
            JudgedRun run = new JudgedRun(
                    this,
                    stored,
                    positions.computeIfAbsent(names, CellRuns::positions),
                    known.computeIfAbsent(stored.machine(), machine -> machine),
                    references.get(stored.key().replicate()));
            ended.add(run);
            machines.merge(stored.machine(), 1, Integer::sum);
            if (run.status() == Status.OK) {
                stored.allEstimates().forEach(estimate -> truths.putIfAbsent(estimate.variable(), estimate.truth()));
                stored.derived().forEach(estimate -> derived.add(estimate.variable()));
                finished.put(run.replicate(), run);
            }
        });
        tally = new RunCounts(
                finished.size(),
                ended.stream().filter(run -> run.status() == Status.FAILED).count(),
                ended.stream().filter(run -> run.status() == Status.TIMEOUT).count(),
                plan.replicates() - ended.size(),
                finished().stream().filter(JudgedRun::unconverged).count());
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

    /** Whether well or not. */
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

    /** The number of runs on each machine. */
    public Map<Machine, Integer> machines() {
        return machines;
    }

    /** Empty if no run finished. */
    public List<String> parameters() {
        return truths.keySet().stream().filter(name -> !derived.contains(name)).toList();
    }

    /** The parameters, and then the derived quantities. */
    public List<String> quantities() {
        return List.copyOf(truths.keySet());
    }

    /** NaN if it is unknown. */
    public double truth(String parameter) {
        return truths.getOrDefault(parameter, Double.NaN);
    }

    /** Whether these are fits to a user's file, which has no true values. */
    public boolean isOfRealData() {
        return !truths.isEmpty() && truths.values().stream().allMatch(truth -> truth.isNaN());
    }

    public RunCounts tally() {
        return tally;
    }

    public boolean unreliable() {
        return tally.unconverged() > 0;
    }

    public CostClock clock() {
        return clock;
    }

    public boolean approximate() {
        return finished().stream().anyMatch(JudgedRun::approximate);
    }

    /** Of the cell as a whole. */
    public Verdict verdict() {
        return verdict;
    }

    public boolean disagrees() {
        return verdict == Verdict.DISAGREES;
    }

    /** Of its runs. */
    public CellVerdict verdicts() {
        return verdicts;
    }

    /** Gives the cell its verdict, as one of so many of its sampler's. */
    void conclude(int cells) {
        verdict = verdicts.verdict(cells);
    }

    /** The finished runs with this verdict. */
    public long count(Verdict ofRuns) {
        return finished().stream().filter(run -> run.verdict() == ofRuns).count();
    }

    /** One value of each run on a dataset that has a reference, whether it finished or not. */
    public NumberSample scores(ToDoubleFunction<Accuracy> value) {
        return new NumberSample(
                ended.stream().flatMap(run -> run.accuracy().stream()).mapToDouble(value));
    }

    /** By the report's clock. A run that never gets there, fails or times out has an infinite one. */
    public NumberSample costsToAccuracy() {
        return scores(clock::read);
    }

    /** One value of each finished run. */
    public NumberSample sample(ToDoubleFunction<JudgedRun> value) {
        return NumberSample.of(finished(), value);
    }

    /** Of the runs that ended, so that a failure counts against its sampler. */
    public double shareUnder(double rhat) {
        return approximate()
                ? Double.NaN
                : finished().stream().filter(run -> run.rhat() < rhat).count() / (double) ended.size();
    }

    private static Map<String, Integer> positions(List<String> names) {
        Map<String, Integer> positions = new LinkedHashMap<>();
        names.forEach(name -> positions.put(name, positions.size()));
        return positions;
    }
}
