package org.dsembench.harness.cli.options;

import java.util.OptionalInt;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.study.run.Scheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** What a process may spend on its runs. */
public final class ResourceOptions {
    private static final Logger LOG = LoggerFactory.getLogger(ResourceOptions.class);

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = OptionParsers.Few.class,
            description = "The number of cores to use. Default: all physical cores that this process may use.")
    private @Nullable Integer threads;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            converter = OptionParsers.Seconds.class,
            description =
                    "Stop a run when a chain takes longer, such as 90s, 30m or 2h. A study records a 'timeout'; a fit keeps its draws.")
    private double timeLimit = Double.POSITIVE_INFINITY;

    @Option(
            names = "--keep-draws",
            paramLabel = "N",
            converter = OptionParsers.CountOrZero.class,
            description = "Draws per chain to store, evenly thinned. Diagnostics use all the draws. Default: 1000.")
    private int keptDraws = Memory.KEPT_DRAWS;

    /** The scheduler. It gets no more threads than there are CPUs, or the times would not be fair. */
    public Scheduler scheduler() {
        if (threads == null) {
            return new Scheduler(ThisMachine.cores(System.getenv()), timeLimit);
        }
        int granted = Math.min(threads, ThisMachine.hardwareThreads());
        if (granted < threads) {
            LOG.warn("Using {} threads, not {}: chains that share a core would be timed unfairly.", granted, threads);
        }
        if (granted > ThisMachine.physicalCores()) {
            LOG.warn(
                    "{} threads share {} physical cores. Hyper-threads slow each other, so times will be too long and will not compare.",
                    granted,
                    ThisMachine.physicalCores());
        }
        return new Scheduler(granted, timeLimit);
    }

    public OptionalInt threads() {
        return threads == null ? OptionalInt.empty() : OptionalInt.of(threads);
    }

    public double timeLimit() {
        return timeLimit;
    }

    public int keptDraws() {
        return keptDraws;
    }
}
