package org.dsembench.harness.study.run;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.plugin.Stopwatch;
import org.dsembench.harness.study.Cost;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.model.Model;

/**
 * One start of a sampler on a problem: its chains, the work that they share, and their cost. A run needs several attempts only if
 * it needs more draws from chains that cannot advance, and then only the last attempt counts as its cost.
 */
final class RunAttempt {
    /** The number under which shared work gets its random stream. */
    private static final int SHARED = -1;

    private final Sampler.Prepared sampler;
    private final TimedChain shared;
    private final List<TimedChain> chains;
    private final double maxEvaluations;
    private volatile int draws;

    /** The time of the preparation counts as shared work, and so as warm-up. */
    RunAttempt(
            ReadyRun readyRun,
            Model model,
            Sampler.Prepared sampler,
            Chain.Time preparation,
            int draws,
            BooleanSupplier stop) {
        this.sampler = sampler;
        this.draws = draws;
        maxEvaluations = Lengthening.maxEvaluations(readyRun.cell());
        shared = new TimedChain(readyRun, model, SHARED, 0, Stopwatch.of(readyRun.sampler()), stop);
        shared.stopwatch().add(preparation);
        Stopwatch common = Stopwatch.of(readyRun.sampler());
        chains = IntStream.range(0, readyRun.cell().chains())
                .mapToObj(index -> new TimedChain(
                        readyRun, model, index, draws, isEnsemble() ? common : Stopwatch.of(readyRun.sampler()), stop))
                .toList();
    }

    List<Chain> chains() {
        return chains.stream().map(TimedChain::chain).toList();
    }

    /** The draws that each chain will have at the end of the present round. */
    int draws() {
        return draws;
    }

    boolean hasSharedWork() {
        return sampler instanceof Sampler.Shared;
    }

    /** The number of pieces of sampling that can go to different cores: one per chain, or one for a whole ensemble. */
    int pieces() {
        return isEnsemble() ? 1 : chains.size();
    }

    void setUp() {
        shared.stopwatch().time(() -> ((Sampler.Shared) sampler).setUp(shared.chain()));
    }

    /** Fills the chains of one piece, unless they run out of evaluations. Each chain has an equal share of the run's limit. */
    void sample(int piece) {
        double sharedWork = (double) shared.chain().evaluations();
        chains.get(piece).limitEvaluations(Math.max(maxEvaluations - sharedWork, sharedWork) / chains.size());
        try {
            fill(piece);
        } catch (CancellationException stopped) {
            if (!chains.get(piece).isOutOfEvaluations()) {
                throw stopped;
            }
        }
    }

    /** Whether some chain has passed its limit on evaluations, and so cannot go on. */
    boolean isOutOfEvaluations() {
        return chains.stream().anyMatch(TimedChain::isOutOfEvaluations);
    }

    RunProgress progress(Optional<RunProgress.EssTest> lastTest) {
        return new RunProgress(
                shared.counts(), chains.stream().map(TimedChain::counts).toList(), draws, lastTest);
    }

    private void fill(int piece) {
        Chain chain = chains.get(piece).chain();
        chains.get(piece).stopwatch().time(() -> {
            if (sampler instanceof Sampler.Ensemble ensemble) {
                ensemble.run(chains());
            } else if (chain.size() > 0) {
                chain.advance(draws);
            } else {
                sampler.run(chain);
            }
        });
        for (Chain filled : isEnsemble() ? chains() : List.of(chain)) {
            if (filled.size() != draws) {
                throw new IllegalStateException("the sampler recorded " + filled.size() + " draws instead of " + draws);
            }
        }
    }

    boolean canAdvance() {
        return !isEnsemble() && chains().stream().allMatch(Chain::canAdvance);
    }

    /** The factor by which the sampler has {@link Chain#raiseEssTarget raised} the target ESS. */
    double essFactor() {
        return chains().stream()
                .mapToDouble(Chain::essFactor)
                .reduce(shared.chain().essFactor(), Math::max);
    }

    /** Sets the length that the next round of {@link #sample} reaches. */
    void lengthen(int total) {
        draws = total;
    }

    /** The wall time so far of the shared work and the slowest chain. A chain's own clock stands still if it hangs. */
    double wallSeconds() {
        return Math.max(
                slowest(TimedChain::time), slowest(chain -> chain.stopwatch().read()));
    }

    private double slowest(Function<TimedChain, Chain.Time> clock) {
        return clock.apply(shared).wallSeconds()
                + chains.stream()
                        .map(clock)
                        .mapToDouble(Chain.Time::wallSeconds)
                        .max()
                        .orElse(0);
    }

    /** The cost of the work so far. */
    Cost cost() {
        TimedChain.CostSoFar warmup = total(TimedChain::warmup);
        return new Cost(
                slowest(TimedChain::time),
                shared.time().cpuSeconds()
                        + clocks().mapToDouble(chain -> chain.time().cpuSeconds())
                                .sum(),
                shared.time().wallSeconds()
                        + clocks().mapToDouble(chain -> chain.time().wallSeconds())
                                .sum(),
                evaluations(),
                warmup.cpuSeconds(),
                warmup.evaluations());
    }

    /** The cost of the run had it stopped at a checkpoint. */
    TimedChain.CostSoFar costAt(int length) {
        return total(chain -> chain.costAt(length));
    }

    private TimedChain.CostSoFar total(Function<TimedChain, TimedChain.CostSoFar> part) {
        DoubleSummaryStatistics seconds = chains.stream()
                .map(part)
                .mapToDouble(TimedChain.CostSoFar::cpuSeconds)
                .summaryStatistics();
        double evaluations = chains.stream()
                .map(part)
                .mapToDouble(TimedChain.CostSoFar::evaluations)
                .sum();
        return new TimedChain.CostSoFar(
                shared.time().cpuSeconds() + (isEnsemble() ? seconds.getMax() : seconds.getSum()),
                evaluations() == 0 ? Double.NaN : (double) shared.chain().evaluations() + evaluations);
    }

    private long evaluations() {
        return shared.chain().evaluations()
                + chains().stream().mapToLong(Chain::evaluations).sum();
    }

    /** One chain for each stopwatch. */
    private Stream<TimedChain> clocks() {
        return chains.stream().limit(pieces());
    }

    private boolean isEnsemble() {
        return sampler instanceof Sampler.Ensemble;
    }
}
