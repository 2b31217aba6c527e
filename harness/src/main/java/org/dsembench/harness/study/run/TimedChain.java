package org.dsembench.harness.study.run;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.dsembench.harness.study.Seeds;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Model;

/** A chain, with what it had cost at the end of warm-up and at each checkpoint. */
final class TimedChain {
    private static final int FIRST_CHECKPOINT = 4;

    /** From one checkpoint to the next. */
    private static final double GROWTH = Math.sqrt(2);

    private final Chain chain;
    private final Stopwatch stopwatch;
    private final double warmupIterations;

    /** By the number of draws, with 0 for the end of warm-up. */
    private final Map<Integer, Spent> marks = new ConcurrentHashMap<>();

    private int nextMark;
    private boolean timedOwnWarmup;

    /** A cost up to some point. NaN is unknown. */
    record Spent(double cpuSeconds, double evaluations) {}

    TimedChain(ReadyRun job, Model model, int index, int draws, Stopwatch stopwatch, BooleanSupplier stop) {
        this.stopwatch = stopwatch;
        warmupIterations = job.cell().setting("warmup") + job.cell().setting("burnin");
        long seed = Seeds.chain(job.seed(), job.key(), job.cell().role(), index);
        chain = new Chain(model, index, seed, draws, job.keptPoints(), stop, this::mark);
    }

    /** The lengths at which a run of so many draws has checkpoints, its end included. */
    static int[] checkpoints(int draws) {
        return IntStream.concat(
                        IntStream.iterate(FIRST_CHECKPOINT, size -> size < draws, TimedChain::after),
                        IntStream.of(draws))
                .toArray();
    }

    Chain chain() {
        return chain;
    }

    Stopwatch stopwatch() {
        return stopwatch;
    }

    /** By the chain's own clock if it ran in another process. */
    Chain.Time time() {
        return chain.ownTime().orElseGet(stopwatch::read);
    }

    /** Warm-up's cost, as far as it was measured. */
    Spent warmup() {
        Spent mark = marks.get(0);
        if (mark == null) {
            return new Spent(Double.NaN, Double.NaN);
        }
        return new Spent(
                chain.ownTime().isEmpty() || timedOwnWarmup ? mark.cpuSeconds : Double.NaN,
                mark.evaluations > 0 || countsAsItGoes() ? mark.evaluations : Double.NaN);
    }

    /**
     * The cost of warm-up and so many draws, which must be a checkpoint. Where the draws of another process arrive all at
     * once, each counts as equally dear. Where evaluations are counted only at the end, they follow the CPU time.
     */
    Spent spentAt(int draws) {
        double total = time().cpuSeconds();
        if (draws == chain.size()) {
            return new Spent(total, (double) chain.evaluations());
        }
        Spent mark = Objects.requireNonNull(marks.get(draws));
        double seconds = mark.cpuSeconds;
        if (chain.ownTime().isPresent()) {
            double warmup =
                    timedOwnWarmup ? warmup().cpuSeconds : total * warmupIterations / (warmupIterations + chain.size());
            seconds = warmup + (total - warmup) * draws / chain.size();
        }
        return new Spent(seconds, countsAsItGoes() ? mark.evaluations : (double) chain.evaluations() * seconds / total);
    }

    /** Another process may mark the end of its warm-up, and yet hand over all its draws at once. */
    private boolean countsAsItGoes() {
        return marks.entrySet().stream()
                        .filter(mark -> mark.getKey() > 0 || chain.ownTime().isEmpty())
                        .mapToDouble(mark -> mark.getValue().evaluations)
                        .distinct()
                        .count()
                > 1;
    }

    private void mark(int size) {
        if (size == nextMark) {
            timedOwnWarmup |= size == 0 && chain.ownTime().isPresent();
            marks.put(size, new Spent(time().cpuSeconds(), (double) chain.evaluations()));
            nextMark = size == 0 ? FIRST_CHECKPOINT : after(size);
        }
    }

    private static int after(int checkpoint) {
        return (int) Math.round(checkpoint * GROWTH);
    }
}
