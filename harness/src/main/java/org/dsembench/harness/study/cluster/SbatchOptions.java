package org.dsembench.harness.study.cluster;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Options in sbatch's own words, as a user or a script's header gives them. */
public final class SbatchOptions {
    /** An option, with whatever follows it up to the next. */
    private static final Pattern OPTION =
            Pattern.compile("(?:--([\\w-]++)|-(\\w))=?+((?:\"[^\"]*+\"|'[^']*+'|\\S|\\s++(?!-))*+)");

    private static final Map<String, String> LONG_NAMES = Map.ofEntries(
            Map.entry("A", "account"),
            Map.entry("B", "extra-node-info"),
            Map.entry("C", "constraint"),
            Map.entry("G", "gpus"),
            Map.entry("J", "job-name"),
            Map.entry("M", "clusters"),
            Map.entry("cluster", "clusters"),
            Map.entry("e", "error"),
            Map.entry("m", "distribution"),
            Map.entry("o", "output"),
            Map.entry("p", "partition"),
            Map.entry("q", "qos"),
            Map.entry("t", "time"));

    private static final List<String> MEMORY =
            List.of("SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU");
    private static final List<String> THREADS = List.of("SBATCH_HINT", "SLURM_HINT", "SBATCH_THREADS_PER_CORE");

    /** The environment variables that override or clash with an option, where they are not simply SBATCH_ and its name. */
    private static final Map<String, List<String>> VARIABLES = Map.of(
            "time",
            List.of("SBATCH_TIMELIMIT"),
            "array",
            List.of("SBATCH_ARRAY_INX"),
            "clusters",
            List.of("SBATCH_CLUSTERS", "SLURM_CLUSTERS"),
            "no-requeue",
            List.of("SBATCH_REQUEUE"),
            "mem",
            MEMORY,
            "mem-per-cpu",
            MEMORY,
            "mem-per-gpu",
            MEMORY,
            "hint",
            THREADS,
            "threads-per-core",
            THREADS);

    private record Option(String name, String value, String text) {}

    private final List<Option> options;

    public SbatchOptions(List<String> lines) {
        options = lines.stream()
                .flatMap(line -> OPTION.matcher(line).results())
                .map(found -> {
                    String name = Objects.requireNonNullElse(found.group(1), found.group(2));
                    return new Option(
                            LONG_NAMES.getOrDefault(name, name),
                            found.group(3).strip().replaceAll("^[\"']|[\"']$", ""),
                            found.group().strip());
                })
                .toList();
    }

    /** The value of an option, given its long name. If the option is repeated, the last value counts. */
    public Optional<String> value(String name) {
        return options.stream()
                .filter(option -> option.name().equals(name))
                .map(Option::value)
                .reduce((first, last) -> last);
    }

    public boolean hasAny(String... names) {
        return Stream.of(names).anyMatch(name -> value(name).isPresent());
    }

    /** The other options as they were written, one to a line. */
    public List<String> without(Collection<String> names) {
        return options.stream()
                .filter(option -> !names.contains(option.name()))
                .map(Option::text)
                .toList();
    }

    /** The environment variables that sbatch would let win over these options in a script. */
    SortedSet<String> overridingVariables() {
        return options.stream()
                .filter(option -> option.name().length() > 1)
                .flatMap(option -> VARIABLES
                        .getOrDefault(
                                option.name(),
                                List.of("SBATCH_"
                                        + option.name().toUpperCase(Locale.ROOT).replace('-', '_')))
                        .stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
