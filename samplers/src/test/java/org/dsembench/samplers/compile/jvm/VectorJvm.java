package org.dsembench.samplers.compile.jvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.compile.graph.Lanes;

/**
 * A JVM of its own for tests of vector instructions. This module's tests run scalar code, and HotSpot fails to
 * vectorise in a JVM that has run vectors of several widths.
 */
public final class VectorJvm {
    private VectorJvm() {}

    /** Runs a class with vectors of so many lanes, and fails if it does. The test is skipped without such vectors. */
    public static void run(Class<?> main, int lanes, String... options) throws IOException, InterruptedException {
        int widest = Lanes.widest();
        // JDK 17 has no masks for two lanes on x86, where AVX2 gives at least four.
        assumeTrue(lanes <= widest && lanes >= Math.min(4, widest) && lanes > 1);
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:MaxVectorSize=" + lanes * Double.BYTES,
                "-XX:CompileCommand=quiet",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(options));
        command.add(main.getName());
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
    }
}
