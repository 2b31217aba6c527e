package org.dsembench.harness.study.run;

import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.plugin.PluginLoader;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.study.Status;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call of the {@link Scheduler}. The calling thread hands out steps and watches the clock; it does no other work. */
final class Dispatch {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatch.class);
    private static final long TICK_MILLISECONDS = 100;

    /** How long a step may take to stop when it is asked to. */
    private static final double GRACE_SECONDS = 3;

    /** Generating code or compiling a Stan program may outlast the time limit, but by no more than this. */
    private static final double COMPILING_SECONDS = 900;

    /** The interval between searches for threads that a plug-in has started. */
    private static final long SEARCH_INTERVAL_NANOS = 1_000_000_000;

    private final int threads;
    private final double timeLimit;
    private final BooleanSupplier interrupted;
    private final Iterator<ReadyRun> readyRuns;
    private final Consumer<ActiveRun> started;
    private final Consumer<FinishedRun> sink;
    private final Machine machine = ThisMachine.describe();
    private final Queue<Step> ready = new PriorityQueue<>(
            Comparator.<Step>comparingLong(step -> step.order).thenComparingInt(step -> step.task.piece()));
    private final Set<Step> running = new HashSet<>();
    private final BlockingQueue<Step> ended = new LinkedBlockingQueue<>();
    private final AtomicReference<@Nullable Throwable> fatal = new AtomicReference<>();
    private final CountDownLatch allStopped = new CountDownLatch(1);
    private final StrayThreads strays = new StrayThreads();
    private @Nullable ReadyRun waiting;
    private long lastSearch = System.nanoTime();
    private long runsOpened;
    private long heldBytes;
    private boolean saidShortOfMemory;

    /** A task of a run, from the moment that it is ready for a core. */
    private static final class Step {
        final ActiveRun run;
        final long order;
        final ActiveRun.Task task;
        final int cores;
        long started;
        long askedToStop;

        /** When the step was last seen within the time limit, or compiling, which may exceed it. */
        long lastWithinLimit;

        volatile boolean endedTheRun;

        @Nullable
        Thread thread;

        Step(ActiveRun run, long order, ActiveRun.Task task, int cores) {
            this.run = run;
            this.order = order;
            this.task = task;
            this.cores = cores;
        }
    }

    Dispatch(
            int threads,
            double timeLimit,
            BooleanSupplier interrupted,
            Iterator<ReadyRun> readyRuns,
            Consumer<ActiveRun> started,
            Consumer<FinishedRun> sink) {
        this.started = started;
        this.threads = threads;
        this.timeLimit = timeLimit;
        this.interrupted = interrupted;
        this.readyRuns = readyRuns;
        this.sink = sink;
    }

    void run() {
        Thread hook = new Thread(this::stopForShutdown);
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            for (startSteps(); !running.isEmpty(); startSteps()) {
                Step step = ended.poll(TICK_MILLISECONDS, TimeUnit.MILLISECONDS);
                if (step != null && running.remove(step)) {
                    follow(step);
                }
                List.copyOf(running).forEach(this::watch);
                if (isSearchDue() || (step != null && step.endedTheRun && isPlugin(step))) {
                    findStrays();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fatal.compareAndSet(null, new CancellationException("interrupted"));
        } finally {
            running.forEach(step -> step.run.fail(Status.FAILED, "stopped"));
            allStopped.countDown();
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException e) {
                LOG.debug("the process is already stopping");
            }
        }
        Throwable thrown = fatal.get();
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown != null) {
            throw (RuntimeException) thrown;
        } else if (strays.someAreStillBusy() && (waiting != null || readyRuns.hasNext())) {
            throw new StrayThreads.Unstoppable();
        }
    }

    private void startSteps() {
        while (fatal.get() == null) {
            int free = threads - running.stream().mapToInt(step -> step.cores).sum();
            if (free == 0 || (ready.isEmpty() && !openRun()) || ready.element().cores > free) {
                return;
            }
            Step step = ready.remove();
            Thread thread = new Thread(() -> perform(step), "worker");
            thread.setDaemon(true);
            step.thread = thread;
            step.started = System.nanoTime();
            step.lastWithinLimit = step.started;
            running.add(step);
            thread.start();
        }
    }

    private boolean openRun() {
        if (strays.someAreStillBusy()) {
            return false;
        }
        if (waiting == null && readyRuns.hasNext()) {
            waiting = readyRuns.next();
        }
        if (waiting == null) {
            return false;
        }
        // Large arrays live in the old generation, which is two thirds of the heap.
        if (!running.isEmpty()
                && heldBytes + waiting.bytes() > 0.6 * Runtime.getRuntime().maxMemory()) {
            if (!saidShortOfMemory) {
                LOG.info(
                        "Some cores are idle because Java's heap has no room for another run. Raise it with DSEMBENCH_JAVA_OPTIONS=-Xmx...");
                saidShortOfMemory = true;
            }
            return false;
        }
        heldBytes += waiting.bytes();
        ActiveRun run = new ActiveRun(waiting, interrupted);
        started.accept(run);
        ready.add(new Step(run, runsOpened++, new ActiveRun.Task(ActiveRun.Stage.PREPARE, 0), 1));
        waiting = null;
        return true;
    }

    private void perform(Step step) {
        try {
            step.run.perform(step.task, machine).ifPresent(finished -> finish(step, finished));
            if (isTimed(step) && step.run.wallSeconds() > timeLimit) {
                timeOut(step);
            }
        } catch (RuntimeException | Error e) {
            fatal.compareAndSet(null, e);
        } finally {
            ended.add(step);
        }
    }

    private void finish(Step step, FinishedRun finished) {
        step.endedTheRun = true;
        // The signal that stops this process may also have killed a sampler's program. That is not the sampler's fault.
        if (fatal.get() == null || finished.run().status() == Status.OK) {
            sink.accept(finished);
        }
    }

    private void follow(Step step) {
        ActiveRun run = step.run;
        if (step.endedTheRun) {
            heldBytes -= run.readyRun().bytes();
        } else if (Stream.concat(ready.stream(), running.stream()).noneMatch(other -> other.order == step.order)) {
            for (ActiveRun.Task task : run.after(step.task.stage())) {
                int cores = task.stage() == ActiveRun.Stage.SAMPLE ? Math.min(threads, run.threadsPerChain()) : 1;
                ready.add(new Step(run, step.order, task, cores));
            }
        }
    }

    private static boolean isTimed(Step step) {
        return step.task.stage() == ActiveRun.Stage.SET_UP || step.task.stage() == ActiveRun.Stage.SAMPLE;
    }

    private void watch(Step step) {
        if (step.task.stage() == ActiveRun.Stage.REVIEW) {
            return;
        }
        if (step.task.stage() == ActiveRun.Stage.PREPARE && step.run.isAbandoned()) {
            // Compiling cannot be asked to stop.
            throw new CancellationException("interrupted");
        }
        long now = System.nanoTime();
        if (fatal.get() != null) {
            step.run.fail(Status.FAILED, "stopped");
        } else if (isTimed(step) ? step.run.wallSeconds() > timeLimit : hasStalled(step, now)) {
            timeOut(step);
        } else {
            step.run.watchBudget();
        }
        if (!step.run.hasFailed()) {
            return;
        }
        if (step.askedToStop == 0) {
            step.askedToStop = now;
        } else if ((now - step.askedToStop) / 1e9 > GRACE_SECONDS) {
            LOG.warn(
                    "{}: the sampler did not stop when it was asked to, and is being stopped by force.",
                    step.run.readyRun().key());
            strays.stop(Objects.requireNonNull(step.thread));

            running.remove(step);
            follow(step);
        }
    }

    /** Whether a sampler's own code is still preparing after the time limit. */
    private boolean hasStalled(Step step, long now) {
        double seconds = (now - step.started) / 1e9;
        if (seconds <= timeLimit || !PluginLoader.isInOwnCode(Objects.requireNonNull(step.thread))) {
            step.lastWithinLimit = now;
        }
        return seconds > timeLimit + COMPILING_SECONDS || (now - step.lastWithinLimit) / 1e9 > GRACE_SECONDS;
    }

    private static boolean isPlugin(Step step) {
        return step.run.readyRun().sampler().getClass().getClassLoader() instanceof PluginLoader;
    }

    private boolean isSearchDue() {
        return System.nanoTime() - lastSearch > SEARCH_INTERVAL_NANOS
                && running.stream().anyMatch(Dispatch::isPlugin);
    }

    private void findStrays() {
        lastSearch = System.nanoTime();
        strays.findStrays(
                running.stream().map(step -> step.thread).collect(Collectors.toSet()),
                Stream.concat(ready.stream(), running.stream()).anyMatch(Dispatch::isPlugin));
    }

    private void timeOut(Step step) {
        step.run.timeOut(isTimed(step) ? step.task.toString() : "preparing", timeLimit);
    }

    /** Lets chains end their child processes and lets finished runs be stored, for a few seconds. */
    private void stopForShutdown() {
        StrayThreads.failIfAPluginIsExiting();
        fatal.compareAndSet(null, new CancellationException("stopped by a signal"));
        try {
            if (!allStopped.await((long) (1000 * GRACE_SECONDS), TimeUnit.MILLISECONDS)) {
                LOG.debug("some steps are still running");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
