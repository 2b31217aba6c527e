package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Sampler.Prepared;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
    private static final int DRAWS = Scripted.DRAWS;

    private static ReadyRun readyRun(Runnable preparation, Prepared chains, long bytes) {
        return new Scripted(preparation, settings -> chains, false).readyRun(Stopping.FIXED, bytes);
    }

    private static ReadyRun readyRun(Prepared chains) {
        return readyRun(() -> {}, chains, 0);
    }

    private static void fill(Chain chain) {
        while (chain.size() < DRAWS) {
            chain.addReported(chain.random().doubles(2).toArray());
        }
    }

    private static void pause(long milliseconds) {
        long end = System.nanoTime() + milliseconds * 1_000_000;
        while (System.nanoTime() < end) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }

    @Test
    void timeIsTheSlowestChainsAndCpuIsAllChains() {
        Cost cost = Studies.run(new Scheduler(2, NO_LIMIT), readyRun(chain -> {
                    fill(chain);
                    chain.addEvaluations(7);
                    chain.setOwnTime(new Chain.Time(10 + chain.index(), 1 + chain.index()));
                }))
                .run()
                .cost();
        RecordParts.assertCost(RecordParts.cost(13, 10, 46, 28), cost);
        assertTrue(cost.disturbed());
        assertFalse(RecordParts.cost(13, 45, 46, 28).disturbed());
    }

    @Test
    void theClockCoversPreparingAndTheChainButNeitherCompilingNorWaitingForACore() {
        long start = System.nanoTime();
        Cost cost = Studies.run(
                        new Scheduler(1, NO_LIMIT),
                        readyRun(
                                () -> {
                                    pause(50);
                                    CompileTime.exempt(() -> pause(100));
                                },
                                chain -> {
                                    pause(20);
                                    fill(chain);
                                },
                                0))
                .run()
                .cost();
        double elapsed = (System.nanoTime() - start) / 1e9;
        assertTrue(cost.wallSeconds() >= 0.05 + 0.02);
        assertTrue(cost.totalWallSeconds() <= elapsed - 0.1);
        assertTrue(cost.wallSeconds() <= elapsed - 0.1 - 3 * 0.02);
    }

    @Test
    void preparingChainsAndStoringShareTheCores() {
        AtomicInteger busy = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Runnable work = () -> {
            most.accumulateAndGet(busy.incrementAndGet(), Math::max);
            pause(3);
            busy.decrementAndGet();
        };
        ReadyRun readyRun = readyRun(
                work,
                chain -> {
                    work.run();
                    fill(chain);
                },
                0);
        new Scheduler(3, NO_LIMIT)
                .run(Collections.nCopies(8, readyRun).iterator(), started -> {}, finishedRun -> work.run());
        assertTrue(most.get() <= 3, most + " were busy at once");
    }

    @Test
    void chainsOfSeveralRunsFillTheCores() {
        CyclicBarrier together = new CyclicBarrier(8);
        ReadyRun readyRun = readyRun(chain -> {
            try {
                together.await(20, TimeUnit.SECONDS);
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
            fill(chain);
        });
        List<Status> statuses = Collections.synchronizedList(new ArrayList<>());
        new Scheduler(8, NO_LIMIT)
                .run(
                        List.of(readyRun, readyRun).iterator(),
                        started -> {},
                        finishedRun -> statuses.add(finishedRun.run().status()));
        assertEquals(List.of(Status.OK, Status.OK), statuses);
    }

    @Test
    void runsThatFillTheHeapAreNotOpenTogether() {
        AtomicInteger open = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        ReadyRun large = readyRun(
                () -> most.accumulateAndGet(open.incrementAndGet(), Math::max),
                SchedulerTest::fill,
                Runtime.getRuntime().maxMemory() / 2);
        new Scheduler(8, NO_LIMIT)
                .run(Collections.nCopies(4, large).iterator(), started -> {}, finishedRun -> open.decrementAndGet());
        assertEquals(1, most.get());
    }

    @Test
    void aChainThatNeverMovesHasNoEffectiveDraws() {
        RunRecord run = Studies.run(new Scheduler(1, NO_LIMIT), readyRun(chain -> {
                    while (chain.index() == 2 && chain.size() < DRAWS) {
                        chain.addReported(new double[] {0.5, chain.random().nextDouble()});
                    }
                    fill(chain);
                }))
                .run();
        assertEquals(RecordParts.health(0, 0, Double.POSITIVE_INFINITY, 0, 0, 1), run.health());
    }

    @Test
    void eachKindOfSamplerFaultFailsItsRunWithAReason() {
        Map<String, ReadyRun> faults = Map.of(
                "chain 1: java.lang.OutOfMemoryError: planted",
                        readyRun(chain -> {
                            throw new OutOfMemoryError("planted");
                        }),
                "chain 1: the sampler recorded 0 draws instead of 50", readyRun(chain -> {}),
                "in the diagnostics: some draws of nu are not finite",
                        readyRun(chain -> {
                            chain.addReported(new double[] {Double.NaN, 1});
                            fill(chain);
                        }),
                "before sampling: no licence",
                        readyRun(
                                () -> {
                                    throw new IllegalStateException("no licence");
                                },
                                SchedulerTest::fill,
                                0));
        faults.forEach((reason, readyRun) -> {
            RunRecord run = Studies.run(new Scheduler(1, NO_LIMIT), readyRun).run();
            assertEquals(
                    List.of(Status.FAILED, reason, Health.UNKNOWN), List.of(run.status(), run.reason(), run.health()));
        });
    }

    @Test
    void aChainThatEndsAfterTheLimitIsATimeOutAndNoResult() {
        FinishedRun finishedRun = Studies.run(new Scheduler(1, 60), readyRun(chain -> {
            fill(chain);
            chain.setOwnTime(new Chain.Time(61, 61));
        }));
        assertEquals(Status.TIMEOUT, finishedRun.run().status());
        assertEquals(List.of(), finishedRun.run().estimates());
    }

    @Tag("slow")
    @Test
    void aChainThatIgnoresItsDeadlineIsLeftBehind() {
        RunRecord run = Studies.run(new Scheduler(1, 0.05), readyRun(chain -> {
                    while (!Thread.interrupted()) {
                        LockSupport.park();
                    }
                }))
                .run();
        assertEquals(Status.TIMEOUT, run.status());
    }

    @Test
    void aFailingDiskEndsTheStudyAtOnce() {
        AtomicInteger attempts = new AtomicInteger();
        assertThrows(
                UncheckedIOException.class,
                () -> new Scheduler(1, NO_LIMIT)
                        .run(
                                Collections.nCopies(5, readyRun(SchedulerTest::fill))
                                        .iterator(),
                                started -> {},
                                finishedRun -> {
                                    attempts.incrementAndGet();
                                    throw new UncheckedIOException(new IOException("full"));
                                }));
        assertEquals(1, attempts.get());
    }

    @Test
    void keptDrawsAreEvenlyThinned() {
        FinishedRun finishedRun = Studies.run(new Scheduler(1, NO_LIMIT), readyRun(chain -> {
            for (int draw = 0; draw < DRAWS; draw++) {
                chain.addReported(new double[] {100 * chain.index() + draw, -draw});
                chain.statistic("lp", 2 * draw);
            }
        }));
        KeptDraws kept = finishedRun.kept(4);
        assertArrayEquals(new double[] {300, 313, 326, 339}, kept.posterior().get("nu")[3]);
        assertArrayEquals(new double[] {0, 26, 52, 78}, kept.statistics().get("lp")[3]);
        assertEquals(DRAWS, finishedRun.kept(1000).posterior().get("nu")[0].length);
    }

    @Test
    void aJobGetsNoMoreCoresThanItsClusterGaveIt() {
        assertEquals(1, ThisMachine.cores(Map.of("SLURM_CPUS_PER_TASK", "1")));
        assertEquals(
                Runtime.getRuntime().availableProcessors(), ThisMachine.cores(Map.of("NSLOTS", "99999", "NCPUS", "x")));
    }
}
