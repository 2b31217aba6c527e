package org.dsembench.harness.study.run;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.dsembench.samplers.Chain;

/** Adds up the wall and CPU time of pieces of work, each on whichever thread does it. */
final class Stopwatch {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final long IDLE = -1;

    private long wallNanos;
    private long cpuNanos;
    private long thread = IDLE;
    private long wallAtStart;
    private long cpuAtStart;

    void time(Runnable work) {
        start();
        try {
            work.run();
        } finally {
            stop();
        }
    }

    /** The time so far, the piece that is running included. Any thread may ask. */
    synchronized Chain.Time read() {
        boolean running = thread != IDLE;
        long wall = wallNanos + (running ? System.nanoTime() - wallAtStart : 0);
        long cpu = cpuNanos + (running ? Math.max(0, THREADS.getThreadCpuTime(thread) - cpuAtStart) : 0);
        return new Chain.Time(wall / 1e9, cpu / 1e9);
    }

    private synchronized void start() {
        thread = Thread.currentThread().getId();
        cpuAtStart = THREADS.getCurrentThreadCpuTime();
        wallAtStart = System.nanoTime();
    }

    private synchronized void stop() {
        wallNanos += System.nanoTime() - wallAtStart;
        cpuNanos += THREADS.getCurrentThreadCpuTime() - cpuAtStart;
        thread = IDLE;
    }
}
