package org.dsembench.samplers.compile.jvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.compile.graph.Lanes;

/**
 * A JVM of its own for tests of vector instructions. This module's tests run scalar code, and HotSpot fails to
 * vectorise in a JVM that has run vectors of several widths.
 */
public final class VectorJvm {
    /** The processor's lanes. A new JVM is asked, because one without the optimising compiler answers 1. */
    public static final int WIDEST =
            Integer.parseInt(java(PrintLanes.class, List.of()).replaceFirst("(?s).*lanes: ", ""));

    private VectorJvm() {}

    /** Runs a class with vectors of so many lanes, and fails if it does. The test is skipped without such vectors. */
    public static void run(Class<?> main, int lanes, String... options) {
        // JDK 17 has no masks for two lanes on x86, where AVX2 gives at least four.
        assumeTrue(lanes <= WIDEST && lanes >= Math.min(4, WIDEST) && lanes > 1);
        List<String> flags = new ArrayList<>(List.of(options));
        flags.add("-XX:MaxVectorSize=" + lanes * Double.BYTES);
        java(main, flags);
    }

    static final class PrintLanes {
        public static void main(String[] arguments) {
            System.out.print("lanes: " + Lanes.widest());
        }
    }

    static String java(Class<?> main, List<String> flags) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:+UseSerialGC",
                "-XX:CompileCommand=quiet",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(flags);
        command.add(main.getName());
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertEquals(0, process.onExit().join().exitValue(), output);
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
