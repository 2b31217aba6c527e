package org.dsembench.harness.catalog.program;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.catalog.program.bridge.ChainService;
import org.dsembench.harness.catalog.program.bridge.ServedPosterior;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One call of a program. It gets a temporary folder of files, and unless all goes well that folder is kept with the
 * log in it.
 *
 * @param name the sampler's name
 * @param logs where such folders are kept
 */
public record ProgramCall(String name, Path logs, Problem problem, Settings settings) {
    private static final Logger LOG = LoggerFactory.getLogger(ProgramCall.class);
    private static final String LOG_FILE = "log.txt";
    private static final int TAIL_BYTES = 2000;
    private static final int LONGEST_QUOTE = 200;

    /** What to start. The folder of files becomes its last argument. */
    public record Command(List<String> words, Path directory, Map<String, String> environment) {}

    /** Makes the command for a folder, to which it may add files. */
    @FunctionalInterface
    public interface Launcher {
        Command command(Path folder) throws IOException;
    }

    /** What is done in the folder, given the rows of its settings.csv. */
    @FunctionalInterface
    interface Work {
        void in(Path folder, Map<String, Double> settings) throws IOException;
    }

    /** Runs one of the bundled scripts for Stan or JAGS for one chain, and records the draws and times that it wrote. */
    public void sample(Launcher launcher, Chain chain) {
        sample(launcher, Double.POSITIVE_INFINITY, chain);
    }

    /**
     * Runs a program for one chain, and records what it wrote.
     *
     * @param freeSeconds the CPU time that the program may leave out of its report. The rest is charged as warm-up.
     */
    void sample(Launcher launcher, double freeSeconds, Chain chain) {
        call(chain, (folder, values) -> {
            Chain.Time used = execute(launcher.command(folder), folder, chain::checkDeadline);
            ProgramOutput.read(
                    folder,
                    problem.model(),
                    settings.draws(),
                    used.wallSeconds(),
                    used.cpuSeconds() - freeSeconds,
                    chain);
        });
    }

    /** Runs the program for one chain, and serves it the posterior. */
    void serve(Command command, ServedPosterior posterior, Chain chain) {
        call(chain, (folder, values) -> {
            ChainService service = new ChainService(posterior, values, chain);
            try (ServedChain served = new ServedChain(folder, service)) {
                execute(served.connect(command), folder, () -> {
                    chain.checkDeadline();
                    served.requireServing();
                });
            }
            service.requireComplete();
        });
    }

    /** Runs a preparatory step, such as compiling, which has to succeed but writes no draws. */
    public void prepare(Launcher launcher) {
        Chain unused = new Chain(problem.model(), 0, 0, 0, 0, () -> false);
        CompileTime.exempt(() -> call(unused, (folder, values) -> execute(launcher.command(folder), folder, () -> {})));
    }

    private void call(Chain chain, Work work) {
        try {
            Path folder = Files.createTempDirectory("dsembench-" + FileNames.of(name) + "-");
            try {
                work.in(folder, ProgramInput.write(folder, problem, settings, chain.index(), chain.random()));
            } catch (CancellationException e) {
                LOG.info("{} was stopped. Its log is {}", name, keep(folder).resolve(LOG_FILE));
                throw e;
            } catch (IOException | IllegalStateException | InputException e) {
                String reason = String.valueOf(e.getMessage()).replace(folder + File.separator, "");
                throw new IllegalStateException(reason + "; see " + keep(folder).resolve(LOG_FILE), e);
            }
            FileUtils.deleteQuietly(folder.toFile());
        } catch (IOException e) {
            throw new IllegalStateException("cannot use the temporary folder: " + e.getMessage(), e);
        }
    }

    /** Returns the time that the program was seen to take, and throws unless it ended well. */
    private Chain.Time execute(Command command, Path folder, Runnable deadline) throws IOException {
        Map<String, String> environment = new HashMap<>(command.environment());
        // A chain has its own share of the cores and no more, or the clock would be unfair.
        Stream.of("OMP", "OPENBLAS", "MKL", "STAN")
                .forEach(library -> environment.put(library + "_NUM_THREADS", Integer.toString(problem.threads())));
        List<String> words = new ArrayList<>(command.words());
        words.add(folder.toAbsolutePath().toString());
        long began = System.nanoTime();
        int status;
        double cpuSeconds;
        try (ChildProcess child = new ChildProcess(words, command.directory(), environment, folder.resolve(LOG_FILE))) {
            status = child.await(deadline);
            cpuSeconds = child.cpuSeconds();
        }
        if (status != 0) {
            throw new IllegalStateException("the program ended with status " + status + lastErrorLine(folder));
        }
        return new Chain.Time((System.nanoTime() - began) / 1e9, cpuSeconds);
    }

    /** The log's last line that speaks of an error, or else its last line. */
    private static String lastErrorLine(Path folder) throws IOException {
        try (InputStream in = Files.newInputStream(folder.resolve(LOG_FILE))) {
            in.skipNBytes(Math.max(0, Files.size(folder.resolve(LOG_FILE)) - TAIL_BYTES));
            return new String(in.readNBytes(TAIL_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .reduce((earlier, later) -> isError(earlier) && !isError(later) ? earlier : later)
                    .map(line -> " ("
                            + Escape.line(line.substring(0, Math.min(LONGEST_QUOTE, line.length()))
                                    .strip()) + ")")
                    .orElse("");
        }
    }

    private static boolean isError(String line) {
        return line.toLowerCase(Locale.ROOT).contains("error");
    }

    /** Returns where the files are now, which is where they were if they cannot be moved. */
    private Path keep(Path folder) {
        Path kept = logs.resolve(String.valueOf(folder.getFileName()).replaceFirst("^dsembench-", ""));
        try (Stream<Path> all = Files.walk(folder)) {
            Files.createDirectories(logs);
            for (Path path : all.toList()) {
                // Reading a named pipe would wait for ever.
                if (Files.isRegularFile(path) || Files.isDirectory(path) || Files.isSymbolicLink(path)) {
                    Files.copy(path, kept.resolve(folder.relativize(path)), LinkOption.NOFOLLOW_LINKS);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("cannot copy {} to {}", folder, kept, e);
            return folder;
        }
        FileUtils.deleteQuietly(folder.toFile());
        return kept;
    }
}
