package org.dsembench.harness.catalog.stan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.dsembench.harness.catalog.program.Peer;
import org.dsembench.harness.catalog.program.ProgramCall;
import org.dsembench.harness.catalog.stan.export.StanForm;
import org.dsembench.harness.catalog.stan.export.StanProgram;
import org.dsembench.harness.catalog.stan.export.StanValues;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * NUTS in Stan, on any model. A program that was tuned for the model is used where there is one and it takes the data,
 * and otherwise the exported one. It runs in CmdStan, or else in rstan.
 */
public final class StanPeer extends Peer {
    private static final Logger LOG = LoggerFactory.getLogger(StanPeer.class);

    private final StanForm form;
    private final Supplier<Optional<CmdStan>> search;
    private final Set<String> compiled = new HashSet<>();
    private final Object searching = new Object();
    private @Nullable Engine engine;

    /** @param name the interface to Stan and its version; empty if Stan is not installed */
    private record Engine(String name, @Nullable CmdStan cmdStan) {}

    public StanPeer(StanForm form, Sampler original, Path logs, Supplier<Optional<CmdStan>> search) {
        super(form.label(), original, form.label().replace("stan", "") + ".stan", logs);
        this.form = form;
        this.search = search;
    }

    @Override
    public String description() {
        return "As " + original() + ", in Stan (optional)";
    }

    @Override
    public Optional<String> missing() {
        return engine().name.isEmpty()
                ? Optional.of(
                        "it needs CmdStan 2.26 or later, in the folder that CMDSTAN names or where cmdstanr, cmdstanpy or conda"
                                + " put it; or else Rscript on the PATH, with the R package rstan. On Debian or Ubuntu: apt-get install"
                                + " --no-install-recommends r-cran-rstan r-cran-bh r-cran-rcppeigen r-cran-rcppparallel libboost-dev g++ make")
                : Optional.empty();
    }

    @Override
    public String engine(Problem problem) {
        return engine().name + " (" + tunedProgram(problem).orElse(StanTask.EXPORTED) + ")";
    }

    @Override
    public Optional<String> refusal(Model model) {
        return StanProgram.refusal(model, form).or(this::missing);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        return CompileTime.exempt(() -> compile(problem, settings));
    }

    /** It is synchronized so that a program is compiled once. */
    private synchronized Prepared compile(Problem problem, Settings settings) {
        StanTask task = tunedProgram(problem)
                .map(file -> TunedPrograms.task(file, problem))
                .orElseGet(() -> StanTask.exported(problem, form));
        ProgramCall call = newCall(problem, settings);
        if (!compiled.contains(task.source())) {
            LOG.info(
                    "Preparing {} for {}. Unless it is in {}, compiling takes a minute or two.",
                    name(),
                    engine(problem),
                    cache());
            call.prepare(folder -> command("prepare", task, new StanValues(), folder));
            compiled.add(task.source());
        }
        return chain -> call.sample(
                folder -> command(
                        "sample", task, task.initial().apply(problem.start().draw(chain.random())), folder),
                chain);
    }

    @Override
    public List<String> scripts() {
        return List.of("cmdstan.sh", "chain.R", "stan.R");
    }

    private Optional<String> tunedProgram(Problem problem) {
        return supportedModels()
                .nameOf(problem.model())
                .filter(name -> TunedPrograms.supports(name, problem.data()))
                .map(this::fileOf);
    }

    private ProgramCall.Command command(String step, StanTask task, StanValues initial, Path folder)
            throws IOException {
        Files.write(folder.resolve("columns.txt"), task.columns());
        CmdStan cmdStan = engine().cmdStan;
        if (cmdStan == null) {
            Files.writeString(folder.resolve("data.R"), task.data().toR());
            Files.writeString(folder.resolve("init.R"), initial.toR());
            return command(
                    folder,
                    task.file(),
                    task.source(),
                    List.of("Rscript", "chain.R", step, "stan", task.file()),
                    Map.of("PEERS_CACHE", cache().toString()));
        }
        Files.writeString(folder.resolve("data.json"), task.data().toJson());
        Files.writeString(folder.resolve("init.json"), initial.toJson());
        // Of the script, only the part that compiles bears on the executable.
        String digest =
                Digest.of(cmdStan + bundledText("cmdstan.sh").replaceFirst("(?s)\\[\\[ \\$step.*", "") + task.source());
        Path executable = cache().resolve(task.file().replace(".stan", "-" + digest + "-cmdstan" + cmdStan.version()));
        return command(
                folder,
                task.file(),
                task.source(),
                List.of("bash", "cmdstan.sh", step, task.file(), executable.toString()),
                cmdStan.environment());
    }

    private Engine engine() {
        synchronized (searching) {
            if (engine == null) {
                engine = search.get()
                        .map(found -> new Engine("CmdStan " + found.version(), found))
                        .orElseGet(() -> new Engine(
                                askR("packageVersion('rstan')")
                                        .map(version -> "rstan " + version)
                                        .orElse(""),
                                null));
            }
            return engine;
        }
    }

    /** The folder of compiled programs. It is named after the CPU, because a cluster's nodes share a home folder. */
    private static Path cache() {
        String configured = System.getenv().getOrDefault("PEERS_CACHE", "");
        return configured.isEmpty()
                ? Path.of(
                        System.getProperty("user.home"),
                        ".cache",
                        "dsembench",
                        FileNames.of(ThisMachine.describe().cpu()))
                : Path.of(configured).toAbsolutePath();
    }
}
