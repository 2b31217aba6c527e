package org.dsembench.harness.io.machine;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.compile.graph.Lanes;

/** What each run records of the process that made it. */
public final class ThisMachine {

    private static final Path ROOT = Path.of("/");

    private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");

    private ThisMachine() {}

    /** The program that runs this process. */
    public static Path java() {
        return Path.of(System.getProperty("java.home"), "bin", "java");
    }

    /** The jar that this process runs from. Throws an {@link InputException} if it runs from loose classes. */
    public static Path jar() {
        String classPath = System.getProperty("java.class.path");
        if (!Files.isRegularFile(Path.of(classPath))) {
            throw new InputException("submit needs dsembench as one jar; start it with ./dsembench or java -jar");
        }
        return Path.of(classPath);
    }

    /** Says whether the samplers use vector or scalar code on this machine. */
    public static String kernels() {
        return Lanes.describe();
    }

    public static Machine describe() {
        String jvm = System.getProperty("java.vm.name") + " " + System.getProperty("java.version");
        String cpu = MAC ? sysctl("machdep.cpu.brand_string").orElseGet(Processor::name) : Processor.name();
        return new Machine(cpu, jvm, Lanes.vectorBits(), version());
    }

    /** The program's version, from the jar's manifest. */
    public static String version() {
        return Objects.requireNonNullElse(ThisMachine.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** The CPUs that this process may keep busy, hyper-threads included. */
    public static int hardwareThreads() {
        return Math.min(
                Runtime.getRuntime().availableProcessors(),
                new ControlGroup(ROOT).cpus().orElse(Integer.MAX_VALUE));
    }

    /** The physical cores among the {@link #hardwareThreads()}. */
    public static int physicalCores() {
        OptionalInt cores = MAC ? Cores.onMac(ThisMachine::sysctl) : Cores.onLinux(ROOT);
        return Math.min(hardwareThreads(), cores.orElse(Integer.MAX_VALUE));
    }

    /** The bytes that a control group allows this process, if that is less than the machine has. */
    public static OptionalLong memoryLimit() {
        return new ControlGroup(ROOT).memory();
    }

    /**
     * The physical cores that this process may use. A batch system's count is respected, because not every cluster
     * confines a job to the cores that it was given.
     */
    public static int cores(Map<String, String> environment) {
        return Stream.of("SLURM_CPUS_PER_TASK", "NCPUS", "NSLOTS", "LSB_DJOB_NUMPROC")
                .map(name -> environment.getOrDefault(name, ""))
                .filter(value -> value.matches("[1-9]\\d{0,5}"))
                .mapToInt(Integer::parseInt)
                .reduce(physicalCores(), Math::min);
    }

    private static Optional<String> sysctl(String name) {
        return ShortCommand.output(List.of("/usr/sbin/sysctl", "-n", name));
    }
}
