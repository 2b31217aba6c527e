package org.dsembench.harness.study.run;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.plugin.Stopwatch;
import org.dsembench.harness.study.Seeds;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Model;

/** A chain, with what it had cost at the end of warm-up and at each checkpoint. */
final class TimedChain {
    private static final int FIRST_CHECKPOINT = 4;

    /** The factor by which the length grows from one checkpoint to the next. */
    private static final double GROWTH = Math.sqrt(2);

    private final Chain chain;
    private final Stopwatch stopwatch;
    private final double warmupIterations;

    /** The cost at each checkpoint, by its number of draws. The key 0 is the end of warm-up. */
    private final Map<Integer, CostSoFar> costByLength = new ConcurrentHashMap<>();

    /** The chain stops when its evaluations pass this, once it has {@link #assuredDraws}. */
    private volatile double maxEvaluations = Double.POSITIVE_INFINITY;

    private final int assuredDraws;
    private int nextLengthToRecord;
    private boolean programTimedWarmup;

    /** A chain's cost up to some draw. NaN means that a part was not measured. */
    record CostSoFar(double cpuSeconds, double evaluations) {}

    TimedChain(ReadyRun readyRun, Model model, int index, int draws, Stopwatch stopwatch, BooleanSupplier stop) {
        this.stopwatch = stopwatch;
        warmupIterations = readyRun.cell().setting("warmup") + readyRun.cell().setting("burnin");
        long seed = Seeds.chain(readyRun.seed(), readyRun.key(), readyRun.cell().role(), index);
        assuredDraws = Math.max(UnfinishedChains.MIN_DRAWS, (draws - 1) / UnfinishedChains.MAX_LENGTH_RATIO + 1);
        chain = new Chain(
                model,
                index,
                seed,
                draws,
                readyRun.keptPoints(),
                () -> stop.getAsBoolean() || isOutOfEvaluations(),
                this::mark);
    }

    /** The lengths at which a run of the given length has checkpoints, its end included. */
    static int[] checkpoints(int draws) {
        return IntStream.concat(
                        IntStream.iterate(FIRST_CHECKPOINT, size -> size < draws, TimedChain::nextCheckpoint),
                        IntStream.of(draws))
                .toArray();
    }

    Chain chain() {
        return chain;
    }

    /** Limits the chain's evaluations, warm-up included. It may always spend as many on draws as on its warm-up. */
    void limitEvaluations(double limit) {
        maxEvaluations = limit;
    }

    /** Whether the chain has passed its limit on evaluations. That depends on no other chain, and on no clock. */
    boolean isOutOfEvaluations() {
        return (double) chain.evaluations() > maxEvaluations
                && chain.size() >= assuredDraws
                && (double) chain.evaluations() > allowedEvaluations();
    }

    /** The chain's counts now. They are read without a lock. */
    RunProgress.Counts counts() {
        return new RunProgress.Counts(
                stopwatch.read().wallSeconds(), chain.size(), chain.evaluations(), allowedEvaluations());
    }

    private double allowedEvaluations() {
        CostSoFar warmup = costByLength.get(0);
        return Math.max(maxEvaluations, warmup == null ? 0 : 2 * warmup.evaluations);
    }

    Stopwatch stopwatch() {
        return stopwatch;
    }

    /** The chain's time so far. If it ran in another process, this is the time that the process reported. */
    Chain.Time time() {
        return chain.ownTime().map(stopwatch::given).orElseGet(stopwatch::read);
    }

    /** Warm-up's cost, as far as it was measured. */
    CostSoFar warmup() {
        CostSoFar mark = costByLength.get(0);
        if (mark == null) {
            return new CostSoFar(Double.NaN, Double.NaN);
        }
        return new CostSoFar(
                chain.ownTime().isEmpty() || programTimedWarmup ? mark.cpuSeconds : Double.NaN,
                mark.evaluations > 0 || countsEvaluationsWhileSampling() ? mark.evaluations : Double.NaN);
    }

    /**
     * The cost of warm-up and the given number of draws, which must be a checkpoint. Where the draws of another process arrive all at
     * once, each is assigned the same cost. Where evaluations are counted only at the end, they are shared out in
     * proportion to the CPU time.
     */
    CostSoFar costAt(int draws) {
        double total = time().cpuSeconds();
        if (draws == chain.size()) {
            return new CostSoFar(total, (double) chain.evaluations());
        }
        CostSoFar mark = Objects.requireNonNull(costByLength.get(draws));
        double seconds = mark.cpuSeconds;
        if (chain.ownTime().isPresent()) {
            double warmup = programTimedWarmup
                    ? warmup().cpuSeconds
                    : total * warmupIterations / (warmupIterations + chain.size());
            seconds = warmup + (total - warmup) * draws / chain.size();
        }
        return new CostSoFar(
                seconds,
                countsEvaluationsWhileSampling() ? mark.evaluations : (double) chain.evaluations() * seconds / total);
    }

    /** Another process may mark the end of its warm-up, and yet hand over all its draws at once. */
    private boolean countsEvaluationsWhileSampling() {
        return costByLength.entrySet().stream()
                        .filter(mark -> mark.getKey() > 0 || chain.ownTime().isEmpty())
                        .mapToDouble(mark -> mark.getValue().evaluations)
                        .distinct()
                        .count()
                > 1;
    }

    private void mark(int size) {
        if (size == nextLengthToRecord) {
            programTimedWarmup |= size == 0 && chain.ownTime().isPresent();
            costByLength.put(size, new CostSoFar(time().cpuSeconds(), (double) chain.evaluations()));
            nextLengthToRecord = size == 0 ? FIRST_CHECKPOINT : nextCheckpoint(size);
        }
    }

    private static int nextCheckpoint(int checkpoint) {
        return (int) Math.round(checkpoint * GROWTH);
    }
}
