package org.dsembench.harness.study.cluster;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Shell;
import org.jspecify.annotations.Nullable;

/**
 * What each task asks of the cluster.
 *
 * @param megabytes the memory of the whole task, however it is asked for
 * @param minutes the time limit, or 0 for the site's default
 * @param throttle the most tasks that run at once, or 0 for any number
 * @param directives further options for the batch system, in its own words
 * @param setup shell lines to run before Java, such as {@code module load}
 */
public record TaskResources(
        int cpus,
        long megabytes,
        MemoryRequest memory,
        long minutes,
        int throttle,
        @Nullable String account,
        @Nullable String partition,
        List<String> directives,
        List<String> setup) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.,:@/+=-]*");

    /** What Java takes besides its heap: its code, the JIT compiler and the HDF5 library. */
    private static final long MEGABYTES_OUTSIDE_HEAP = 320;

    /** How memory is asked for. Sites differ in which they allow. */
    public enum MemoryRequest {
        PER_TASK,
        PER_CPU,
        NONE
    }

    /** Batch systems have no common way to quote a directive, so what would need quotes is refused. */
    public TaskResources {
        requireName("--account", account);
        requireName("--partition", partition);
        for (String directive : directives) {
            if (!directive.startsWith("-") || directive.chars().anyMatch(Character::isISOControl)) {
                throw new InputException(
                        "--directive: expected one line that starts with '-', not " + Shell.quote(directive));
            }
        }
    }

    /** The memory to ask for, so that a heap of the given size fits. It is a multiple of 256 MB. */
    public static long megabytesFor(long heapBytes) {
        return (MEGABYTES_OUTSIDE_HEAP + (heapBytes >> 20) * 10 / 9) / 256 * 256 + 256;
    }

    /** The largest heap that keeps Java within its memory. */
    public long heapMegabytes() {
        return (megabytes - MEGABYTES_OUTSIDE_HEAP) * 9 / 10;
    }

    public long megabytesPerCpu() {
        return (megabytes + cpus - 1) / cpus;
    }

    /** The time limit, written as in 02:30:00. */
    public String clock() {
        return String.format(Locale.ROOT, "%02d:%02d:00", minutes / 60, minutes % 60);
    }

    /** The resources of the job that writes the report. They are enough for 50,000 runs. */
    TaskResources forReport() {
        return new TaskResources(1, 1536, memory, minutes == 0 ? 0 : 30, 0, account, partition, directives, setup);
    }

    private static void requireName(String option, @Nullable String value) {
        if (value != null && !NAME.matcher(value).matches()) {
            throw new InputException(
                    option + ": expected a name of letters, digits and _.,:@/+=- but got " + Shell.quote(value));
        }
    }
}
