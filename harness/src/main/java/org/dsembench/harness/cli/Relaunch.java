package org.dsembench.harness.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.io.machine.JavaFlags;
import org.dsembench.harness.io.machine.ThisMachine;

/**
 * Starts Java again with the flags that the kernels need, which a jar's manifest cannot carry. The first process then
 * only passes on signals and the exit status, and the second ends if the first is killed.
 */
final class Relaunch {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";
    private static final String PARENT = "dsembench.parent";
    private static final long WATCH_MILLISECONDS = 100;

    /** The commands that never sample. The start script has the same list. */
    static final Set<String> NEVER_SAMPLE = Set.of(
            "status", "report", "list", "init", "merge", "pack", "diagnose", "simulate", "clients", "export", "help");

    private Relaunch() {}

    /** The exit status of the command in a second process, or nothing if this process should run it. */
    static OptionalInt ifNeeded(String[] args) {
        Long parent = Long.getLong(PARENT);
        if (parent != null) {
            exitWhenParentEnds(parent);
            return OptionalInt.empty();
        }
        if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()
                || args.length == 0
                || NEVER_SAMPLE.contains(args[0])
                || Stream.of(args).anyMatch(Set.of("--help", "-h")::contains)) {
            return OptionalInt.empty();
        }
        if ("false".equals(System.getProperty("dsembench.relaunch"))
                || ModuleFinder.ofSystem().find(VECTOR_MODULE).isEmpty()) {
            // The kernels will warn that they use scalar code.
            return OptionalInt.empty();
        }
        try {
            ProcessBuilder builder = new ProcessBuilder(command(args)).inheritIO();
            // The options in these variables are already on the command line, and must not be given twice.
            builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
            Process child = builder.start();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                child.destroy();
                child.onExit().join();
            }));
            return OptionalInt.of(child.onExit().join().exitValue());
        } catch (IOException e) {
            System.err.println(
                    "warning: Java could not be started again with " + VECTOR_MODULE + ": " + e.getMessage());
            return OptionalInt.empty();
        }
    }

    private static List<String> command(String[] args) {
        List<String> userOptions =
                new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
        Stream.of(System.getenv().getOrDefault("DSEMBENCH_JAVA_OPTIONS", "").split("\\s+"))
                .filter(option -> !option.isEmpty())
                .forEach(userOptions::add);
        long self = ProcessHandle.current().pid();
        List<String> command = new ArrayList<>(List.of(ThisMachine.java().toString()));
        command.addAll(JavaFlags.of(JavaFlags.COMMON, JavaFlags.SAMPLING));
        if (args[0].equals("fit")) {
            command.addAll(JavaFlags.of(JavaFlags.SHORT));
        }
        if (userOptions.stream().noneMatch(option -> option.matches("-XX:\\+Use\\w+GC"))) {
            command.addAll(JavaFlags.of(JavaFlags.COLLECTOR));
        }
        ThisMachine.memoryLimit().ifPresent(bytes -> command.add("-XX:MaxRAM=" + bytes));
        // The manifest grants native access only under -jar.
        command.add("--enable-native-access=ALL-UNNAMED");
        command.addAll(userOptions);
        command.addAll(List.of(
                "-D" + PARENT + "=" + self, "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        // The child does not inherit the descriptor behind a shell's <(...), but on Linux it can open this process's.
        boolean linux = Files.isDirectory(Path.of("/proc/self/fd"));
        Stream.of(args)
                .map(arg -> linux ? arg.replaceFirst("^/dev/fd/", "/proc/" + self + "/fd/") : arg)
                .forEach(command::add);
        return command;
    }

    private static void exitWhenParentEnds(long parent) {
        Thread watch = new Thread(
                () -> {
                    while (ProcessHandle.current()
                            .parent()
                            .filter(process -> process.pid() == parent)
                            .isPresent()) {
                        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(WATCH_MILLISECONDS));
                    }
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
                    Runtime.getRuntime().halt(ExitStatus.FAILED);
                },
                "parent watch");
        watch.setDaemon(true);
        watch.start();
    }
}
