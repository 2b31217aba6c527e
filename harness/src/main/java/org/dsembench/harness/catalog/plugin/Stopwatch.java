package org.dsembench.harness.catalog.plugin;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Supplier;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the wall and CPU time of pieces of a sampler's work, each on whichever thread does it. For a plug-in, the CPU
 * time includes that of {@link PluginThreads the threads that it starts}.
 */
public final class Stopwatch implements CompileTime.Clock {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final @Nullable PluginThreads pluginThreads;
    private long wallNanos;
    private long cpuNanos;
    private @Nullable Thread timed;
    private long wallAtStart;
    private long cpuAtStart;

    Stopwatch(@Nullable PluginThreads pluginThreads) {
        this.pluginThreads = pluginThreads;
    }

    /** A stopwatch at zero. */
    public static Stopwatch of(Sampler sampler) {
        return new Stopwatch(PluginLoader.loading(sampler)
                .map(loading -> loading.pluginThreads)
                .orElse(null));
    }

    /** A stopwatch at the time that a plug-in's static initialiser and constructor took, which every run is charged. */
    public static Stopwatch afterLoading(Sampler sampler) {
        Stopwatch stopwatch = of(sampler);
        PluginLoader.loading(sampler).map(Stopwatch::read).ifPresent(stopwatch::add);
        return stopwatch;
    }

    public void time(Runnable work) {
        start();
        try {
            work.run();
        } finally {
            stop();
        }
    }

    /** Times work that comes before the chains, without the compiling that this program does for it. */
    public <T> T timePreparing(Supplier<T> work) {
        return CompileTime.excludedFrom(this, work);
    }

    public synchronized void add(Chain.Time time) {
        wallNanos += Math.round(1e9 * time.wallSeconds());
        cpuNanos += Math.round(1e9 * time.cpuSeconds());
    }

    /** The time so far, the piece that is running included. Any thread may ask. */
    public synchronized Chain.Time read() {
        long wall = wallNanos;
        long cpu = cpuNanos;
        if (timed != null) {
            wall += System.nanoTime() - wallAtStart;
            cpu += Math.max(0, THREADS.getThreadCpuTime(timed.getId()) - cpuAtStart)
                    + (pluginThreads == null ? 0 : pluginThreads.nanosFor(timed));
        }
        return new Chain.Time(wall / 1e9, cpu / 1e9);
    }

    /** The time to charge for work that has timed itself. A plug-in cannot claim less than was measured. */
    public Chain.Time given(Chain.Time claimed) {
        if (pluginThreads == null) {
            return claimed;
        }
        Chain.Time measured = read();
        return measured.cpuSeconds() > claimed.cpuSeconds() ? measured : claimed;
    }

    @Override
    public synchronized void start() {
        timed = Thread.currentThread();
        if (pluginThreads != null) {
            pluginThreads.enter();
        }
        cpuAtStart = THREADS.getCurrentThreadCpuTime();
        wallAtStart = System.nanoTime();
    }

    @Override
    public synchronized void stop() {
        wallNanos += System.nanoTime() - wallAtStart;
        cpuNanos +=
                THREADS.getCurrentThreadCpuTime() - cpuAtStart + (pluginThreads == null ? 0 : pluginThreads.leave());
        timed = null;
    }
}
