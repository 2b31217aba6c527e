package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the two start scripts, mostly with stand-ins for Java and Maven. */
class StartScriptTest {
    private static final Path SCRIPT = Child.ROOT.resolve("harness/src/dist/bin/dsembench");

    private static Set<String> inScript(String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(SCRIPT))
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
    }

    @Test
    void theScriptKnowsTheCommandsThatNeverSample() throws IOException {
        assertEquals(Relaunch.NEVER_SAMPLE, inScript(" ([a-z]+)\\\\ \\* \\|"));
    }

    @Test
    void helpForAFitPrintsNothingFromJavaItself(@TempDir Path folder) throws IOException {
        Map<String, String> jar = Map.of("DSEMBENCH_JAR", Child.jar(folder).toString());
        Result help = Child.start(folder, jar, "bash", SCRIPT, "fit", "--help")
                .result()
                .expect(0);
        assertTrue(help.out().startsWith("Usage: dsembench fit"), help.out());
        assertEquals("", help.err());
    }

    private static void put(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        assertTrue(Files.writeString(file, text + "\n").toFile().setExecutable(true));
    }

    @Test
    void theScriptFindsALimitOnMemoryAboveItsOwnGroup(@TempDir Path root) throws IOException {
        put(
                root.resolve("start"),
                Files.readString(SCRIPT)
                        .replace("$home/", SCRIPT.getParent() + "/../")
                        .replace("/proc/", root + "/proc/")
                        .replace("/sys/", root + "/sys/"));
        put(root.resolve("bin/java"), "#!/bin/bash\necho \"$@\"");
        put(root.resolve("proc/meminfo"), "MemTotal:       16000000 kB");
        put(root.resolve("proc/self/cgroup"), "4:memory:/other\n0::/slurm/job/step");
        put(root.resolve("sys/fs/cgroup/slurm/job/step/memory.max"), "max");
        put(root.resolve("sys/fs/cgroup/slurm/memory.max"), "2000000000");
        Child.start(root, Map.of("JAVA_HOME", root.toString()), "bash", "start", "list")
                .result()
                .expect(0, "-XX:MaxRAM=2000000000 ");
    }

    @ParameterizedTest
    @CsvSource({"1.8.0_392-b08,8", "11.0.22+7,11"})
    void anOldJavaGetsAPlainMessage(String fullVersion, String version, @TempDir Path root) throws IOException {
        put(root.resolve("bin/java"), "#!/bin/bash\necho 'openjdk full version \"" + fullVersion + "\"' >&2");
        Child.start(root, Map.of("JAVA_HOME", root.toString()), "bash", SCRIPT, "list")
                .result()
                .expect(2, "needs Java 17 or later", "is version " + version + ".");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void javaStartsInASmallAddressSpaceOrSaysWhatItNeeds(@TempDir Path folder) throws IOException {
        Map<String, String> jar = Map.of("DSEMBENCH_JAR", Child.jar(folder).toString());
        String limited = "ulimit -v $1 && exec bash \"$0\" help";
        Child.start(folder, jar, "bash", "-c", limited, SCRIPT, 1024 * 1024)
                .result()
                .expect(0, "Usage: dsembench");
        Child.start(folder, jar, "bash", "-c", limited, SCRIPT, 500 * 1024)
                .result()
                .expect(2, "at least 768 MB", "allows 500 MB");
    }

    @Test
    void withoutLocksOnFilesTwoStartsStillBuildOnce(@TempDir Path root) throws IOException {
        Files.copy(Child.ROOT.resolve("dsembench"), root.resolve("dsembench"));
        put(root.resolve("harness/src/dist/bin/dsembench"), "echo started");
        put(root.resolve("bin/flock"), "#!/bin/bash\necho 'flock: Function not implemented' >&2\nexit 71");
        put(
                root.resolve("bin/mvn"),
                "#!/bin/bash\necho built >>builds\nsleep 0.5\nmkdir -p harness/target\ntouch harness/target/dsembench.jar");
        Map<String, String> path = Map.of("PATH", root + "/bin:" + System.getenv("PATH"));
        try (Child other = Child.start(root, path, "bash", "dsembench")) {
            Child.start(root, path, "bash", "dsembench").result().expect(0, "started");
            other.result().expect(0, "started");
        }
        assertEquals(List.of("built"), Files.readAllLines(root.resolve("builds")));
        assertFalse(Files.exists(root.resolve("target/launcher/building")));
    }
}
