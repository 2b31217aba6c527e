package org.dsembench.harness.io.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads a made-up {@code /proc} and {@code /sys}. */
class LimitsTest {
    @TempDir
    Path root;

    private void put(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0-7|4", "0-3|4", "0,4|1", "1-2,5|2", "0-255|4"})
    void twoThreadsOfOneCoreCountOnce(String allowed, int cores) throws IOException {
        for (int cpu = 0; cpu < 8; cpu++) {
            put("sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list", cpu % 4 + "," + (cpu % 4 + 4));
        }
        put("proc/self/status", "Name:\tjava\nCpus_allowed_list:\t" + allowed);
        assertEquals(OptionalInt.of(cores), Cores.onLinux(root));
    }

    @Test
    void theTightestLimitOfAnyGroupAboveCounts() throws IOException {
        put("proc/meminfo", "MemTotal:       16000000 kB");
        put("proc/self/cgroup", "0::/slurm/job/step");
        put("sys/fs/cgroup/slurm/job/step/memory.max", "max");
        put("sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000");
        put("sys/fs/cgroup/slurm/memory.max", "99000000000");
        ControlGroup group = new ControlGroup(root);
        assertEquals(List.of(OptionalLong.empty(), OptionalInt.empty()), List.of(group.memory(), group.cpus()));
        put("sys/fs/cgroup/slurm/job/memory.max", "2000000000");
        put("sys/fs/cgroup/slurm/cpu.max", "250000 100000");
        assertEquals(List.of(OptionalLong.of(2_000_000_000), OptionalInt.of(3)), List.of(group.memory(), group.cpus()));
    }
}
