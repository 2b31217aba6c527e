package org.dsembench.harness.catalog.jags;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.program.Peer;
import org.dsembench.harness.catalog.program.ProgramCall;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/** The paper's Gibbs sampler, for the bundled models. */
public final class JagsPeer extends Peer {
    private @Nullable String engine;

    /** {@code name} also names the R script that runs the sampler. */
    public JagsPeer(String name, Sampler original, Path logs) {
        super(name, original, ".jags", logs);
    }

    @Override
    public String description() {
        return "As " + original() + ", in JAGS (optional; bundled models only)";
    }

    @Override
    public Optional<String> missing() {
        return engine().isEmpty()
                ? Optional.of("it needs Rscript on the PATH, with the R package rjags."
                        + " On Debian or Ubuntu: apt-get install --no-install-recommends jags r-cran-rjags")
                : Optional.empty();
    }

    @Override
    public String engine(Problem problem) {
        return engine();
    }

    @Override
    public Optional<String> refusal(Model model) {
        return supportedModels().refusal(model).or(this::missing);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        String file = fileOf(supportedModels()
                .nameOf(problem.model())
                .orElseThrow(() -> new IllegalArgumentException(name() + " has no program for this model")));
        ProgramCall call = newCall(problem, settings);
        call.prepare(step("prepare", file));
        return chain -> call.sample(step("sample", file), chain);
    }

    @Override
    public List<String> scripts() {
        return Stream.of("chain.R", "jags.R", name() + ".R").distinct().toList();
    }

    private ProgramCall.Launcher step(String step, String file) {
        return folder ->
                command(folder, file, bundledText(file), List.of("Rscript", "chain.R", step, name(), file), Map.of());
    }

    /** JAGS with its version, or "" if it is not installed. */
    private synchronized String engine() {
        if (engine == null) {
            engine = askR("rjags::jags.version()")
                    .map(version -> "JAGS " + version)
                    .orElse("");
        }
        return engine;
    }
}
