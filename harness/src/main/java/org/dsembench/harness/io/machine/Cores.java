package org.dsembench.harness.io.machine;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts physical cores. Two hyper-threads of one core slow each other, and CPU time does not show that they waited.
 */
final class Cores {
    private Cores() {}

    /**
     * The cores among the CPUs that Linux lets this process use.
     *
     * @param root the folder that holds {@code proc} and {@code sys}
     */
    static OptionalInt onLinux(Path root) {
        try {
            Set<String> cores = new HashSet<>();
            for (String line : Files.readAllLines(root.resolve("proc/self/status"), StandardCharsets.ISO_8859_1)) {
                if (line.startsWith("Cpus_allowed_list:")) {
                    for (int cpu : listed(line.substring(line.indexOf(':') + 1).strip())) {
                        Path siblings =
                                root.resolve("sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list");
                        // A CPU that is offline has none.
                        if (Files.exists(siblings)) {
                            cores.add(Files.readString(siblings));
                        }
                    }
                }
            }
            return cores.isEmpty() ? OptionalInt.empty() : OptionalInt.of(cores.size());
        } catch (IOException | NumberFormatException e) {
            return OptionalInt.empty();
        }
    }

    /**
     * The cores of the fastest kind, since Apple Silicon's efficiency cores would make some runs several times slower.
     *
     * @param sysctl gives the value of one of the kernel's variables, if it exists
     */
    static OptionalInt onMac(Function<String, Optional<String>> sysctl) {
        return Stream.of("hw.perflevel0.physicalcpu", "hw.physicalcpu")
                .flatMap(name -> sysctl.apply(name).stream())
                .filter(count -> count.matches("\\d{1,6}"))
                .mapToInt(Integer::parseInt)
                .findFirst();
    }

    /** The numbers in a list such as 0-3,8. */
    private static int[] listed(String ranges) {
        return Stream.of(ranges.split(",", -1))
                .map(range -> range.split("-", -1))
                .flatMapToInt(ends ->
                        IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])))
                .toArray();
    }
}
