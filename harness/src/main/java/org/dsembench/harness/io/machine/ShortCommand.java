package org.dsembench.harness.io.machine;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs another program with no input, waits for it to end and collects what it prints. */
public final class ShortCommand {
    private static final Duration QUERY_LIMIT = Duration.ofMinutes(1);

    /**
     * How a command ended.
     *
     * @param status the exit status, or -1 if the command could not be started
     * @param output what the command printed, without blanks at either end, or why it could not be started
     */
    public record Result(int status, String output) {}

    private ShortCommand() {}

    /** The standard output of a command, if the command exists and succeeds within a minute. */
    public static Optional<String> output(List<String> command) {
        Result result = run(new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD), QUERY_LIMIT);
        return result.status() == 0 ? Optional.of(result.output()) : Optional.empty();
    }

    public static boolean isOnPath(String program) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    public static boolean succeeds(List<String> command) {
        return output(command).isPresent();
    }

    /** Runs the command, and kills it and its children if it takes longer than the limit. */
    public static Result run(ProcessBuilder command, Duration limit) {
        try {
            Process process = command.start();
            CompletableFuture.delayedExecutor(limit.toMillis(), TimeUnit.MILLISECONDS)
                    .execute(() -> kill(process.toHandle()));
            try (InputStream printed = process.getInputStream()) {
                process.getOutputStream().close();
                String output = new String(printed.readAllBytes(), Charset.defaultCharset());
                return new Result(process.onExit().join().exitValue(), output.strip());
            }
        } catch (IOException e) {
            return new Result(-1, String.valueOf(e.getMessage()));
        }
    }

    private static void kill(ProcessHandle process) {
        if (process.isAlive()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
