package org.dsembench.harness.catalog.program;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Counterpart;
import org.dsembench.harness.catalog.plugin.Revisions;
import org.dsembench.harness.io.machine.ShortCommand;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A peer: one of the paper's samplers in Stan or JAGS, as opposed to our own implementation of it. It is run by the
 * scripts in {@code experiments/peers}.
 */
public abstract class Peer implements Sampler, Counterpart {
    private final String name;
    private final Sampler original;
    private final String fileEnding;
    private final Path logs;
    private @Nullable SupportedModels supportedModels;

    /** @param fileEnding what follows a bundled model's name in the name of its program's file, such as ".jags" */
    public Peer(String name, Sampler original, String fileEnding, Path logs) {
        this.name = name;
        this.original = original;
        this.fileEnding = fileEnding;
        this.logs = logs;
    }

    @Override
    public String name() {
        return name;
    }

    /** The built-in sampler with the same algorithm. */
    public String original() {
        return original.name();
    }

    @Override
    public Optional<String> variantOf() {
        return Optional.of(original());
    }

    @Override
    public String revision() {
        Stream<String> programs = Experiment.WITH_STATED_PRIORS.stream().map(this::fileOf);
        return Revisions.of(
                Stream.concat(scripts().stream(), programs)
                        .map(Peer::bundledText)
                        .toList(),
                List.of());
    }

    @Override
    public List<Setting> settings() {
        return original.settings().stream()
                .filter(setting -> !setting.isOptional())
                .toList();
    }

    /** The names of the bundled scripts that run Stan or JAGS. */
    public abstract List<String> scripts();

    /** The bundled models that have a program of their own. */
    public synchronized SupportedModels supportedModels() {
        if (supportedModels == null) {
            supportedModels = new SupportedModels(
                    Experiment.WITH_STATED_PRIORS.stream()
                            .filter(model -> !bundledText(fileOf(model)).isEmpty())
                            .map(Experiment::load)
                            .toList(),
                    true);
        }
        return supportedModels;
    }

    public String fileOf(String model) {
        return model + fileEnding;
    }

    public ProgramCall newCall(Problem problem, Settings settings) {
        return new ProgramCall(name, logs, problem, settings);
    }

    /** Puts the scripts and a program in the folder, where the command starts. */
    public ProgramCall.Command command(
            Path folder, String file, String program, List<String> words, Map<String, String> variables)
            throws IOException {
        for (String script : scripts()) {
            Files.writeString(folder.resolve(script), bundledText(script));
        }
        Files.writeString(folder.resolve(file), program);
        Map<String, String> environment = new HashMap<>(variables);
        // R and the compiler leave their own temporary files behind when they are killed.
        environment.put("TMPDIR", folder.toString());
        return new ProgramCall.Command(words, folder, environment);
    }

    /** What an R expression gives as text, unless R or a package that it needs is absent. */
    public static Optional<String> askR(String expression) {
        return ShortCommand.output(List.of("Rscript", "-e", "cat('\\n', format(" + expression + "))"))
                .flatMap(printed -> printed.lines().reduce((earlier, last) -> last))
                .map(String::strip);
    }

    /** The text of a file in {@code experiments/peers}, or "" if there is no such file. */
    public static String bundledText(String file) {
        try (InputStream in = Peer.class.getResourceAsStream("/experiments/peers/" + file)) {
            return in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the bundled " + file, e);
        }
    }
}
