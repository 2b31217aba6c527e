package org.dsembench.harness.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.cluster.BatchSystem;
import org.dsembench.harness.study.cluster.SbatchOptions;
import org.dsembench.harness.study.cluster.TaskResources;
import org.dsembench.harness.study.run.Memory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What {@code submit} asks of the batch system. */
public final class ClusterOptions {
    // The values that stand for the sizes "auto" and "none".
    private static final long AUTO = 0;
    private static final long NONE = -1;

    @Option(names = "--account", paramLabel = "NAME", description = "The account or project to charge.")
    private @Nullable String account;

    @Option(
            names = {"--partition", "--queue"},
            paramLabel = "NAME",
            description = "The partition or queue.")
    private @Nullable String partition;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            converter = Minutes.class,
            description =
                    "Each task's time limit, such as 2h, or in any of Slurm's forms: 90, 90:00, 1:30:00, 2-12. Default: estimated from a short trial run.")
    private long minutes;

    @Option(
            names = {"--mem", "--memory"},
            paramLabel = "SIZE",
            converter = Megabytes.class,
            description =
                    "Each task's memory, such as 1500M or 4G; 'none' makes no request for memory. Default: what the largest run needs.")
    private @Nullable Long megabytes;

    @Option(
            names = "--mem-per-cpu",
            paramLabel = "SIZE",
            converter = Megabytes.class,
            description = "Ask for memory per core instead of per task; 'auto' is what the largest run needs.")
    private @Nullable Long megabytesPerCpu;

    @Option(
            names = "--throttle",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "Run at most N tasks at once.")
    private int throttle;

    @Option(
            names = "--runs-per-task",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description =
                    "Put N runs in each task, and skip the trial run that estimates their time. Default: about 20 minutes' worth.")
    public int runsPerTask;

    @Option(
            names = "--max-array-size",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "The most tasks in one array. Default: what Slurm says, or else 1000.")
    public int arraySize;

    @Option(
            names = "--setup",
            paramLabel = "LINE",
            description = "A shell line to run before Java, such as 'module load java'. May be repeated.")
    private List<String> setup = new ArrayList<>();

    @Option(
            names = "--directive",
            paramLabel = "OPTION",
            parameterConsumer = AsTyped.class,
            description = "A further option for the batch system, as in --directive=--qos=long. May be repeated.")
    private List<String> directives = new ArrayList<>();

    /** A task's memory, and the option or variable that stated it. A size of {@link #AUTO} is yet to be estimated. */
    private record StatedMemory(String source, TaskResources.MemoryRequest request, long megabytes) {
        static StatedMemory of(String source, boolean perCpu, long size, int cpus) {
            return size == NONE
                    ? new StatedMemory(source, TaskResources.MemoryRequest.NONE, AUTO)
                    : new StatedMemory(
                            source,
                            perCpu ? TaskResources.MemoryRequest.PER_CPU : TaskResources.MemoryRequest.PER_TASK,
                            perCpu ? size * cpus : size);
        }
    }

    /**
     * Fills in the time and memory that the user left open, and refuses memory in which the largest run cannot fit.
     * Tasks are packed and their heaps sized by these two, so they are also taken from Slurm's directives, which come
     * first, and from its environment variables, which come last.
     */
    public TaskResources resources(BatchSystem system, int cpus, long largestRun, long estimatedMinutes) {
        boolean slurm = system == BatchSystem.SLURM;
        SbatchOptions sbatch = new SbatchOptions(slurm ? directives : List.of());
        Map<String, String> environment = slurm ? System.getenv() : Map.of();
        StatedMemory memory = memory(sbatch, environment, cpus);
        long limit = sbatch.value("time")
                .map(text -> Minutes.ofSlurm(text).orElse(0))
                .or(() -> Optional.of(minutes).filter(stated -> stated > 0))
                .or(() -> Optional.ofNullable(environment.get("SBATCH_TIMELIMIT"))
                        .map(text -> Minutes.ofSlurm(text).orElse(0)))
                .orElse(estimatedMinutes);
        // Directives for time and memory are removed and written anew, because the report's job needs other values.
        List<String> replacedOptions = new ArrayList<>(limit > 0 ? List.of("time") : List.of());
        replacedOptions.addAll(
                memory.request() == TaskResources.MemoryRequest.NONE ? List.of() : List.of("mem", "mem-per-cpu"));
        TaskResources resources = new TaskResources(
                cpus,
                memory.megabytes() == AUTO ? usualMegabytes(cpus, largestRun) : memory.megabytes(),
                memory.request(),
                limit,
                throttle,
                account,
                partition,
                sbatch.hasAny(replacedOptions.toArray(String[]::new)) ? sbatch.without(replacedOptions) : directives,
                setup);
        if (resources.heapMegabytes() << 20 < Memory.heapFor(largestRun)) {
            throw new InputException(memory.source() + ": a task needs about "
                    + TaskResources.megabytesFor(Memory.heapFor(largestRun)) + "M, not " + resources.megabytes() + "M");
        }
        return resources;
    }

    private StatedMemory memory(SbatchOptions sbatch, Map<String, String> environment, int cpus) {
        if (megabytes != null && megabytesPerCpu != null) {
            throw new InputException("--mem and --mem-per-cpu: give one or the other");
        }
        // A size that is not understood, such as Slurm's 0 for a whole node's memory, is left to Slurm.
        for (String name : List.of("mem", "mem-per-cpu", "mem-per-gpu")) {
            if (sbatch.hasAny(name)) {
                long size = name.equals("mem-per-gpu")
                        ? NONE
                        : Megabytes.parse(sbatch.value(name).orElseThrow()).orElse(NONE);
                return StatedMemory.of("--directive=--" + name, name.equals("mem-per-cpu"), size, cpus);
            }
        }
        if (megabytes != null) {
            return StatedMemory.of("--mem", false, megabytes, cpus);
        } else if (megabytesPerCpu != null) {
            return StatedMemory.of("--mem-per-cpu", true, megabytesPerCpu, cpus);
        }
        return Stream.of("SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_NODE")
                .filter(environment::containsKey)
                .map(name -> StatedMemory.of(
                        name,
                        name.endsWith("CPU"),
                        Megabytes.parse(environment.getOrDefault(name, "")).orElse(NONE),
                        cpus))
                .findFirst()
                .orElse(StatedMemory.of("--mem", false, AUTO, cpus));
    }

    /** A task's default memory. With several cores it holds several runs, since one starts while another is ending. */
    public static long usualMegabytes(int cpus, long largestRun) {
        int runsInMemory = cpus == 1 ? 1 : 2 + cpus / 4;
        return Math.max(1024, TaskResources.megabytesFor(Memory.heapFor(largestRun * runsInMemory)));
    }

    /** Takes a value even if it looks like one of this command's options, as Slurm's --time and --mem do. */
    static final class AsTyped implements CommandLine.IParameterConsumer {
        @Override
        public void consumeParameters(
                Stack<String> words, CommandLine.Model.ArgSpec option, CommandLine.Model.CommandSpec command) {
            if (words.isEmpty()) {
                throw new CommandLine.ParameterException(
                        command.commandLine(), "--directive: expected an option of the batch system");
            }
            option.<List<String>>getValue().add(words.pop());
        }
    }

    public static final class Minutes implements CommandLine.ITypeConverter<Long> {
        /** Slurm's M, M:S and H:M:S; or D-H, D-H:M and D-H:M:S. */
        private static final Pattern SLURM = Pattern.compile("(?:(\\d{1,6})-)?(\\d{1,9}(?::\\d{1,9}){0,2})");

        private static final double[] MINUTES_IN = {60, 1, 1 / 60.0};

        @Override
        public Long convert(String text) {
            return ofSlurm(text).orElseGet(() -> (long) Math.ceil(new OptionParsers.Seconds().convert(text)
                    / (OptionParsers.number(text).isPresent() ? 1 : 60)));
        }

        /** The minutes in a time of Slurm's form. It is empty for any other text, and for 0, which means no limit. */
        static OptionalLong ofSlurm(String text) {
            Matcher time = SLURM.matcher(text.strip());
            if (!time.matches()) {
                return OptionalLong.empty();
            }
            String[] parts = time.group(2).split(":", -1);
            int first = time.group(1) != null || parts.length == 3 ? 0 : 1;
            double total = time.group(1) == null ? 0 : 24 * 60.0 * Long.parseLong(time.group(1));
            for (int i = 0; i < parts.length; i++) {
                total += MINUTES_IN[first + i] * Long.parseLong(parts[i]);
            }
            return total > 0 ? OptionalLong.of((long) Math.ceil(total)) : OptionalLong.empty();
        }
    }

    public static final class Megabytes implements CommandLine.ITypeConverter<Long> {
        private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,9}(?:\\.\\d+)?) ?(?:([KMGT])(?:i?B)?)?");

        @Override
        public Long convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "auto" -> AUTO;
                case "none" -> NONE;
                default ->
                    parse(text)
                            .orElseThrow(() -> new TypeConversionException(
                                    "expected a size such as 1500M or 4G, auto or none, not '" + text + "'"));
            };
        }

        static OptionalLong parse(String text) {
            Matcher size = SIZE.matcher(text.strip());
            if (!size.matches() || Double.parseDouble(size.group(1)) == 0) {
                return OptionalLong.empty();
            }
            int power = size.group(2) == null ? 0 : "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) - 1;
            return OptionalLong.of((long) Math.ceil(Double.parseDouble(size.group(1)) * Math.pow(1024, power)));
        }
    }
}
