package org.dsembench.harness.catalog.plugin;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Measures the CPU time of the threads that one plug-in sampler starts, and shares it among the timed threads that are in
 * that sampler's code. Java forgets a thread's CPU time when the thread ends, so it is read every few milliseconds. That
 * misses shorter threads and other processes, so a timed thread that waits for those is charged its wall time instead.
 */
final class PluginThreads {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final long POLL_NANOS = 4_000_000;

    private final PluginLoader loader;

    /** The context class loader of the timed threads. The threads that they start inherit it, and are known by it. */
    private final ClassLoader marker;

    private final Map<Thread, Visit> timed = new HashMap<>();
    private Map<Thread, Long> cpuAtLastPoll = new HashMap<>();
    private long lastPoll;
    private long unchargedNanos;
    private boolean polling;

    /** A timed thread's stay in the sampler's code, with the nanoseconds that it has been charged for other threads. */
    private static final class Visit {
        final @Nullable ClassLoader usualLoader = Thread.currentThread().getContextClassLoader();
        long nanos;
    }

    PluginThreads(PluginLoader loader) {
        this.loader = loader;
        marker = new ClassLoader(loader) {};
    }

    /** Starts to charge the present thread. The first to enter also pays for what was done while none was timed. */
    synchronized void enter() {
        if (!polling) {
            lastPoll = System.nanoTime();
            // Others have used Java's pools in the meantime.
            liveThreads().stream()
                    .filter(ForkJoinWorkerThread.class::isInstance)
                    .forEach(thread -> cpuAtLastPoll.put(thread, THREADS.getThreadCpuTime(thread.getId())));
            polling = true;
            Thread poller = new Thread(this::pollWhileInUse, "plug-in clock");
            poller.setDaemon(true);
            poller.setContextClassLoader(null);
            poller.start();
        }
        timed.put(Thread.currentThread(), new Visit());
        Thread.currentThread().setContextClassLoader(marker);
    }

    /** The nanoseconds that a timed thread has been charged since it entered. */
    synchronized long nanosFor(Thread thread) {
        poll();
        return Objects.requireNonNull(timed.get(thread)).nanos;
    }

    /** Stops charging the present thread, and returns its nanoseconds. */
    synchronized long leave() {
        poll();
        Visit visit = Objects.requireNonNull(timed.remove(Thread.currentThread()));
        Thread.currentThread().setContextClassLoader(visit.usualLoader);
        return visit.nanos;
    }

    private void pollWhileInUse() {
        while (true) {
            LockSupport.parkNanos(POLL_NANOS);
            synchronized (this) {
                polling = poll() || !timed.isEmpty();
                if (!polling) {
                    return;
                }
            }
        }
    }

    /** Charges the time since the last poll, and says whether the plug-in's threads are still at work. */
    private boolean poll() {
        Map<Thread, Long> cpuNow = new HashMap<>();
        long used = 0;
        boolean aKnownThreadIsBusy = false;
        for (Thread thread : liveThreads()) {
            boolean isPool = thread instanceof ForkJoinWorkerThread;
            if ((isPool || marker.equals(thread.getContextClassLoader())) && !timed.containsKey(thread)) {
                long cpu = THREADS.getThreadCpuTime(thread.getId());
                cpuNow.put(thread, cpu);
                if (!isPool || loader.usesForkJoinPools()) {
                    used += Math.max(0, cpu - cpuAtLastPoll.getOrDefault(thread, 0L));
                    aKnownThreadIsBusy |=
                            cpuAtLastPoll.containsKey(thread) && thread.getState() == Thread.State.RUNNABLE;
                }
            }
        }
        long now = System.nanoTime();
        unchargedNanos += used;
        for (Map.Entry<Thread, Visit> entry : timed.entrySet()) {
            boolean waitsForUnseenWork = !aKnownThreadIsBusy && entry.getKey().getState() == Thread.State.WAITING;
            entry.getValue().nanos += Math.max(unchargedNanos / timed.size(), waitsForUnseenWork ? now - lastPoll : 0);
        }
        unchargedNanos = timed.isEmpty() ? unchargedNanos : 0;
        cpuAtLastPoll = cpuNow;
        lastPoll = now;
        return used > 0 || aKnownThreadIsBusy;
    }

    private static List<Thread> liveThreads() {
        ThreadGroup root = Objects.requireNonNull(Thread.currentThread().getThreadGroup());
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        return Arrays.asList(threads).subList(0, root.enumerate(threads));
    }
}
