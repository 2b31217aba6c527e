package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a fit delivers when it is interrupted or passes the time limit. The four chains run one after another. */
class StoppedRunTest {
    private final AtomicBoolean interrupted = new AtomicBoolean();

    private FinishedRun run(Scripted sampler, Stopping rule, double timeLimit, boolean delivers) {
        List<FinishedRun> finished = new ArrayList<>();
        new Scheduler(1, timeLimit)
                .interruptedWhen(interrupted::get)
                .run(
                        List.of(sampler.readyRun(rule, 0)).iterator(),
                        run -> {
                            if (delivers) {
                                run.deliverDrawsIfStopped();
                            }
                        },
                        finished::add);
        return finished.get(0);
    }

    /** A draw's values are its own index, so that the chains never converge. */
    private static void count(Chain chain) {
        chain.addReported(new double[] {chain.size(), chain.size()});
        chain.statistic("diverging", chain.index());
    }

    private FinishedRun interruptedAt(int index, int draws, Stopping rule) {
        return run(
                new Scripted(chain -> chain.sample(() -> {
                    count(chain);
                    interrupted.set(chain.index() == index && chain.size() == draws);
                })),
                rule,
                Double.POSITIVE_INFINITY,
                true);
    }

    @ParameterizedTest
    @CsvSource({"0, 30, 1, 30", "2, 12, 2, 50", "2, 13, 3, 13", "3, 49, 4, 49"})
    void chainsAreCutToOneLengthWithoutThoseThatHaveHardlyBegun(int index, int at, int chains, int draws) {
        FinishedRun ended = interruptedAt(index, at, Stopping.FIXED);
        assertTrue(ended.cutShort() && ended.run().reason().startsWith("was interrupted"));
        assertEquals(
                List.of(Status.OK, chains, draws),
                List.of(ended.run().status(), ended.run().chains(), ended.run().draws()));
        assertEquals((draws - 1) / 2.0, ended.run().estimates().get(0).summary().mean(), 1e-12);
        assertEquals((chains - 1L) * draws, ended.run().health().divergences());
        assertEquals(chains, ended.kept(1000).statistics().get("diverging").length);
    }

    @Test
    void afterTheFirstTestOfARuleNoChainIsLeftOut() {
        FinishedRun ended = interruptedAt(1, 199, Stopping.UNTIL_RELIABLE);
        assertEquals(List.of(4, 100), List.of(ended.run().chains(), ended.run().draws()));
    }

    @Test
    void aFewDrawsAreNoResult() {
        FinishedRun ended = interruptedAt(0, 9, Stopping.FIXED);
        assertEquals(List.of(Status.FAILED, List.of()), List.of(ended.run().status(), ended.chains()));
    }

    @Test
    void aSamplerThatHadToStartAgainDeliversItsEarlierDraws() {
        Scripted restarting = new Scripted(
                () -> {},
                settings -> chain -> {
                    interrupted.set(settings.draws() > Scripted.DRAWS);
                    chain.checkDeadline();
                    IntStream.range(0, settings.draws()).forEach(draw -> count(chain));
                },
                false);
        FinishedRun ended = run(restarting, new Stopping(Stopping.Measure.ESS, 400), Double.POSITIVE_INFINITY, true);
        assertEquals(List.of(4, 50), List.of(ended.chains().size(), ended.run().draws()));
    }

    @Test
    void theTimeLimitGivesAFitItsDrawsAndAStudyATimeout() {
        Scripted stalling = new Scripted(chain -> chain.sample(() -> {
            if (chain.size() < 20) {
                count(chain);
            } else {
                LockSupport.parkNanos(1_000_000);
            }
        }));
        assertEquals(
                "passed the time limit of 0.50 s, so its results rest on the first 20 draws of only 1 of its 4 chains",
                run(stalling, Stopping.FIXED, 0.5, true).run().reason());
        FinishedRun inAStudy = run(stalling, Stopping.FIXED, 0.05, false);
        assertEquals(Status.TIMEOUT, inAStudy.run().status());
        assertFalse(inAStudy.cutShort());
    }

    @Test
    void chainsOfAMillionDrawsThatStopEarlyHaveEnoughPointsAtTheSameDraws() {
        Model model = new Scripted(chain -> {})
                .readyRun(Stopping.FIXED, 0)
                .input()
                .get()
                .problem()
                .model();
        List<Chain> chains = new ArrayList<>();
        for (int length : List.of(70, 30)) {
            Chain chain = new Chain(model, chains.size(), 1, 1_000_000, 20, () -> false);
            chain.keepEarlyPoints();
            for (int draw = 0; draw < length; draw++) {
                Point point = Point.filled(model, 3, 4, draw);
                chain.add(point.parameters(), () -> point);
            }
            chains.add(chain);
        }
        for (Chain cut : UnfinishedChains.atCommonLength(chains)) {
            assertArrayEquals(
                    new double[] {0, 4, 8, 12, 16, 20, 24, 28},
                    cut.points().stream()
                            .mapToDouble(point -> point.parameters()[0])
                            .toArray());
        }
    }
}
