package org.dsembench.harness.catalog.program;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.ShortCommand;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running program. Closing it ends it and whatever it has started. */
final class ChildProcess implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChildProcess.class);
    private static final long POLL_MILLISECONDS = 50;
    private static final int POLLS_PER_LISTING = 20;
    private static final long MAX_LOG_BYTES = 100 << 20;

    /**
     * The commands of util-linux that the program is started through, if they exist. {@code setsid} gives it a session,
     * by which its children are found even after it has died. {@code setpriv} kills it if this process is killed.
     */
    private static final List<String> WRAPPER = Stream.of(
                    List.of("setsid", "setpriv", "--pdeathsig", "KILL", "--"), List.of("setsid"))
            .filter(wrapper -> ShortCommand.succeeds(
                    Stream.concat(wrapper.stream(), Stream.of("true")).toList()))
            .findFirst()
            .orElse(List.of());

    private final Process process;
    private final Path log;
    private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();
    private final Map<ProcessHandle, Duration> cpuTimes = new HashMap<>();
    private final Thread hook = new Thread(this::endAtShutdown);

    /** Starts the command with no input, and with both of its outputs in the log. */
    ChildProcess(List<String> command, Path directory, Map<String, String> environment, Path log) throws IOException {
        this.log = log;
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(WRAPPER.stream(), command.stream()).toList())
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            process = builder.start();
        } catch (IOException e) {
            Runtime.getRuntime().removeShutdownHook(hook);
            throw e;
        }
        process.getOutputStream().close();
    }

    /**
     * Waits for the exit status.
     *
     * @param deadline is called often, and throws when the wait should end
     */
    int await(Runnable deadline) {
        try {
            for (long poll = 1; !process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS); poll++) {
                deadline.run();
                if (poll % POLLS_PER_LISTING == 0 || Long.bitCount(poll) == 1) {
                    descendants.removeIf(child -> !child.isAlive());
                    process.descendants().forEach(descendants::add);
                }
                Stream.concat(Stream.of(process.toHandle()), descendants.stream())
                        .forEach(one -> one.info().totalCpuDuration().ifPresent(cpu -> cpuTimes.put(one, cpu)));
                if (log.toFile().length() > MAX_LOG_BYTES) {
                    throw new IllegalStateException("the program printed more than " + (MAX_LOG_BYTES >> 20) + " MB");
                }
            }
            return process.exitValue();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the program was stopped");
        }
    }

    /** The CPU time of the program and its descendants when they were last seen, which is a lower bound. */
    double cpuSeconds() {
        return cpuTimes.values().stream().mapToLong(Duration::toMillis).sum() / 1e3;
    }

    @Override
    public void close() {
        end();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            LOG.debug("the process is already stopping");
        }
    }

    /** The scheduler gets a moment to stop the run first, or it would record the program's end as a failure. */
    private void endAtShutdown() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
        if (process != null) {
            end();
        }
    }

    private void end() {
        process.descendants().forEach(descendants::add);
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        // Repeat until none is left, because a process may have started another just before it was killed.
        for (int round = 0; round < 100 && !WRAPPER.isEmpty(); round++) {
            List<ProcessHandle> survivors =
                    ProcessHandle.allProcesses().filter(this::livesInSession).toList();
            if (survivors.isEmpty()) {
                break;
            }
            survivors.forEach(ProcessHandle::destroyForcibly);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }

    private boolean livesInSession(ProcessHandle other) {
        try {
            String stat = Files.readString(Path.of("/proc/" + other.pid() + "/stat"), StandardCharsets.ISO_8859_1);
            // After the name in brackets come the state, the parent, the group and the session.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 5);
            return fields.length == 5 && !fields[0].equals("Z") && fields[3].equals(Long.toString(process.pid()));
        } catch (IOException gone) {
            return false;
        }
    }
}
