package org.dsembench.harness.study.run;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Set;
import org.dsembench.harness.catalog.plugin.PluginLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deals with threads that a sampler keeps busy beyond its share, which would slow the timed runs of other samplers. */
public final class StrayThreads {
    private static final Logger LOG = LoggerFactory.getLogger(StrayThreads.class);

    private static final int ATTEMPTS_TO_STOP = 20;
    private static final long MILLISECONDS_PER_ATTEMPT = 50;

    /** A thread that uses less CPU time than this between two looks is waiting, even if its state is "runnable". */
    private static final long BUSY_NANOS = 5_000_000;

    private static final int FAILURE_STATUS = 1;

    private boolean warned;
    private boolean someAreStillBusy;

    /** Ends a study in which no further run could be timed fairly. */
    public static final class Unstoppable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unstoppable() {
            super("a sampler left a busy thread that Java cannot stop, and it would slow every later run."
                    + " The runs so far are stored; repeat the command to go on.");
        }
    }

    /** Whether a thread could not be stopped and is still using a core. */
    boolean someAreStillBusy() {
        return someAreStillBusy;
    }

    /** Ends a thread by force. Java 20 and later no longer can. */
    @SuppressWarnings({"deprecation", "removal"})
    void stop(Thread thread) {
        thread.interrupt();
        for (int attempt = 0; attempt < ATTEMPTS_TO_STOP && !endsSoon(thread); attempt++) {
            try {
                thread.stop();
            } catch (UnsupportedOperationException e) {
                break;
            }
        }
        someAreStillBusy |= isBusy(thread);
    }

    /**
     * Looks for busy threads that a plug-in has started.
     *
     * @param workers the scheduler's own threads
     * @param inUse whether a run of a plug-in is under way, so that the threads may be working for it
     */
    void findStrays(Set<Thread> workers, boolean inUse) {
        if (inUse && warned) {
            return;
        }
        Thread.getAllStackTraces().forEach((thread, stack) -> {
            if (workers.contains(thread) || !PluginLoader.isIn(stack) || !isBusy(thread)) {
                return;
            }
            if (inUse && !warned) {
                LOG.warn(
                        "A plug-in computes on threads of its own. It is charged for their CPU time, but they slow the other runs. Lower --threads to leave cores free for them.");
                warned = true;
            } else if (!inUse) {
                LOG.warn("A plug-in left the busy thread '{}' behind. It is being stopped.", thread.getName());
                stop(thread);
            }
        });
    }

    /** Called from a shutdown hook. If a plug-in has ended the process in a way that {@link PluginLoader} did not catch,
     * such as by reflection, this makes the exit status a failure. */
    static void failIfAPluginIsExiting() {
        for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
            if (PluginLoader.isIn(stack)
                    && Arrays.stream(stack)
                            .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown"))) {
                LOG.error("A plug-in ended the process. The runs that were under way are not stored.");
                Runtime.getRuntime().halt(FAILURE_STATUS);
            }
        }
    }

    private static boolean isBusy(Thread thread) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long before = clock.getThreadCpuTime(thread.getId());
        return thread.getState() == Thread.State.RUNNABLE
                && !endsSoon(thread)
                && clock.getThreadCpuTime(thread.getId()) - before > BUSY_NANOS;
    }

    private static boolean endsSoon(Thread thread) {
        try {
            thread.join(MILLISECONDS_PER_ATTEMPT);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }
}
