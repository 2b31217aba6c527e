package org.dsembench.harness.io.machine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * The limits of this process's cgroup v2 and of every group above it. Java 17 reads only the process's own, but Slurm
 * and systemd set theirs higher up. The start script does the same for memory.
 *
 * @param root the folder that holds {@code proc} and {@code sys}
 */
record ControlGroup(Path root) {
    /** The limit on memory in bytes, if it is less than the machine has. */
    OptionalLong memory() {
        long installed = lines(root.resolve("proc/meminfo"))
                .filter(line -> line.startsWith("MemTotal:"))
                .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElse(Long.MAX_VALUE);
        return limits("memory.max")
                .filter(limit -> limit.matches("\\d{1,18}"))
                .mapToLong(Long::parseLong)
                .filter(bytes -> bytes < installed)
                .min();
    }

    /** The CPUs that its quota can keep busy, rounded up as Java does. */
    OptionalInt cpus() {
        return limits("cpu.max")
                .filter(limit -> limit.matches("\\d+ \\d+"))
                .map(limit -> limit.split(" ", -1))
                .mapToInt(quota -> (int) Math.ceil(Double.parseDouble(quota[0]) / Double.parseDouble(quota[1])))
                .min();
    }

    private Stream<String> limits(String file) {
        Path top = root.resolve("sys/fs/cgroup");
        return lines(root.resolve("proc/self/cgroup"))
                .filter(line -> line.startsWith("0::/"))
                .map(line -> top.resolve(line.substring("0::/".length())))
                .flatMap(own -> Stream.iterate(own, group -> group != null && group.startsWith(top), Path::getParent))
                .flatMap(group -> lines(group.resolve(file)));
    }

    private static Stream<String> lines(Path file) {
        try {
            return Files.readAllLines(file).stream();
        } catch (IOException absent) {
            return Stream.empty();
        }
    }
}
