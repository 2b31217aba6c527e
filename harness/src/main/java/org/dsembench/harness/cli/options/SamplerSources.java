package org.dsembench.harness.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.peer.Peers;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.catalog.plugin.PluginJar;
import org.dsembench.harness.catalog.program.Program;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.store.FrozenSamplers;
import org.dsembench.harness.study.store.Study;
import picocli.CommandLine.Option;

/** Where a command's samplers come from. Every command that names samplers mixes this in. */
public final class SamplerSources {
    @Option(names = "--plugin", paramLabel = "FILE.jar", description = "Add the samplers in a jar. May be repeated.")
    private List<Path> jars = new ArrayList<>();

    @Option(
            names = "--program",
            paramLabel = "FILE.yaml",
            description = "Add the program that the file registers, as a sampler. May be repeated.")
    private List<Path> registrations = new ArrayList<>();

    private final List<AddedSampler> plugins = new ArrayList<>();
    private final List<AddedSampler> programs = new ArrayList<>();

    /** Loads the samplers; call it once per command. Programs that fail leave their logs under the folder. */
    public Samplers samplers(Path folder) {
        Path logs = folder.resolve("logs");
        jars.stream().distinct().forEach(jar -> plugins.addAll(PluginJar.load(jar)));
        registrations.stream().distinct().forEach(file -> programs.add(Program.register(file, logs)));
        Samplers builtIn = Samplers.installed();
        Samplers all = builtIn.with(Peers.all(builtIn, logs));
        for (AddedSampler added : addedSamplers().toList()) {
            String name = added.sampler().name();
            if (all.find(name).isPresent()) {
                String other = named(name)
                        .filter(first -> !first.equals(added))
                        .map(first -> "a sampler in " + first.file())
                        .orElse("a built-in sampler");
                throw new InputException(
                        added.file() + ": its sampler '" + name + "' has the same name as " + other + "; rename it");
            }
            all = all.with(added);
        }
        return all;
    }

    /** Throws an {@link InputException} if the study has runs by another version of an added sampler. */
    public void requireUnchanged(Study study) {
        addedSamplers().map(SamplerSources::codeOf).forEach(new FrozenSamplers(study)::requireUnchanged);
    }

    /** Records the revisions of the added samplers that the study uses, and keeps copies of their jars. */
    void freeze(Study study) {
        FrozenSamplers frozen = new FrozenSamplers(study);
        addedSamplers().map(SamplerSources::codeOf).filter(frozen::uses).forEach(frozen::recordRevision);
        plugins.stream().map(SamplerSources::codeOf).filter(frozen::uses).forEach(frozen::keepJar);
    }

    /** The options that give a cluster's task the added samplers that the study uses. */
    List<String> optionsOfTasks(Study study) {
        FrozenSamplers frozen = new FrozenSamplers(study);
        return Stream.concat(
                        plugins.stream()
                                .map(SamplerSources::codeOf)
                                .filter(frozen::uses)
                                .map(plugin -> "--plugin=" + frozen.keepJar(plugin)),
                        programs.stream()
                                .map(SamplerSources::codeOf)
                                .filter(frozen::uses)
                                .map(program -> "--program=" + program.file().toAbsolutePath()))
                .distinct()
                .toList();
    }

    private static FrozenSamplers.SamplerCode codeOf(AddedSampler added) {
        return new FrozenSamplers.SamplerCode(added.sampler().name(), added.file(), added.revision(), added.imports());
    }

    private Optional<AddedSampler> named(String name) {
        return addedSamplers()
                .filter(added -> added.sampler().name().equals(name))
                .findFirst();
    }

    private Stream<AddedSampler> addedSamplers() {
        return Stream.concat(plugins.stream(), programs.stream());
    }
}
