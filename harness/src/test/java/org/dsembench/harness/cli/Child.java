package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.JavaFlags;
import org.dsembench.harness.io.machine.ThisMachine;

/** A process that a test started. Closing it kills it. */
public record Child(Process process, Path out, Path err) implements AutoCloseable {
    /** The checkout. Maven runs tests in the module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** Starts a command. A list among the words gives one word per element. */
    public static Child start(Path folder, Map<String, String> environment, Object... words) {
        try {
            Path out = Files.createTempFile("dsembench-test", ".out");
            Path err = Files.createTempFile("dsembench-test", ".err");
            ProcessBuilder builder = new ProcessBuilder(flatten(List.of(words)).toList())
                    .directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().putAll(environment);
            return new Child(builder.start(), out, err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Result run(Path folder, Object... words) {
        return start(folder, Map.of(), words).result();
    }

    /** A jar that starts the program from the tests' own class path, so with the tests' sampler. */
    public static Path jar(Path folder) throws IOException {
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        attributes.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        Path jar = folder.resolve("test.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar;
    }

    /** The words that start {@link #jar} in one process. */
    public static List<Object> program(Path folder, String... javaOptions) throws IOException {
        return List.of(
                ThisMachine.java(),
                JavaFlags.of(JavaFlags.COMMON, JavaFlags.COLLECTOR, JavaFlags.SAMPLING),
                List.of(javaOptions),
                "-jar",
                jar(folder));
    }

    public static void await(String what, BooleanSupplier condition) {
        long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() < end, "gave up waiting until " + what);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
    }

    /** Waits for a text on standard error. */
    public void awaitLog(String text) {
        await("the log says " + text, () -> read(err).contains(text) || !process.isAlive());
    }

    /** Waits for the end. */
    public Result result() {
        try (Child child = this) {
            process.onExit().orTimeout(10, TimeUnit.MINUTES).join();
            return new Result(child.process.exitValue(), read(out), read(err));
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        out.toFile().delete();
        err.toFile().delete();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<String> flatten(Object word) {
        return word instanceof List<?> words ? words.stream().flatMap(Child::flatten) : Stream.of(word.toString());
    }
}
