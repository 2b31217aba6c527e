package org.dsembench.harness.cli.options;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.peer.Peers;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.catalog.plugin.PluginJar;
import org.dsembench.harness.catalog.program.Program;
import org.dsembench.harness.catalog.program.ProgramCopy;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.store.FrozenSamplers;
import org.dsembench.harness.study.store.FrozenSamplers.SamplerCode;
import org.dsembench.harness.study.store.Study;
import picocli.CommandLine.Option;

/** Where a command's samplers come from. Every command that names samplers mixes this in. */
public final class SamplerSources {
    /** The option by which a cluster's task is told which stored code its submitter has allowed. */
    public static final String TRUSTED_COPY = "--trusted-copy";

    private static final Pattern LABELLED = Pattern.compile("(?s)([^=/]*)=(.+)");

    @Option(
            names = "--plugin",
            paramLabel = "[LABEL=]FILE.jar",
            description = "Add the samplers in a jar. With labels, two versions of one sampler can be compared."
                    + " May be repeated.")
    private List<String> jars = new ArrayList<>();

    @Option(
            names = "--program",
            paramLabel = "[LABEL=]FILE.yaml",
            description = "Add the program that the file registers, as a sampler. May be repeated.")
    private List<String> registrations = new ArrayList<>();

    /** The samplers that the options name. */
    private final List<AddedSampler> given = new ArrayList<>();

    /** The samplers that were loaded from a study's copies. */
    private final List<AddedSampler> stored = new ArrayList<>();

    /** Loads the samplers; call it once per command. Programs that fail leave their logs under the folder. */
    public Samplers samplers(Path folder) {
        Path logs = folder.resolve("logs");
        jars.stream().distinct().forEach(value -> load(value, PluginJar::load));
        registrations.stream().distinct().forEach(value -> load(value, file -> List.of(Program.register(file, logs))));
        Samplers builtIn = Samplers.installed();
        Samplers all = builtIn.with(Peers.all(builtIn, logs));
        for (AddedSampler added : given) {
            if (all.find(added.name()).isPresent()) {
                String other = named(added.name())
                        .filter(first -> !first.equals(added))
                        .map(first -> "a sampler in " + first.file())
                        .orElse("a built-in sampler");
                throw new InputException(
                        "%s: its sampler '%s' has the same name as %s. Give it a label, as in %s new=%s"
                                .formatted(added.file(), added.name(), other, optionOf(added), added.file()));
            }
            all = all.with(added);
        }
        return all;
    }

    /**
     * Loads the samplers, and takes those that are needed and that no option names from a study's copies.
     *
     * @param needed the names of the samplers that will be run
     * @param approval is given the copies before any of them is loaded, and throws if they must not be
     */
    public Samplers samplers(Path folder, Study study, Collection<String> needed, Consumer<List<Path>> approval) {
        Samplers known = samplers(folder);
        FrozenSamplers frozen = new FrozenSamplers(study);
        List<SamplerCode> copies = needed.stream()
                .distinct()
                .filter(name -> known.find(name).isEmpty())
                .map(frozen::keptCode)
                .toList();
        if (!copies.isEmpty()) {
            approval.accept(copies.stream().map(SamplerCode::file).distinct().toList());
        }
        Samplers all = known;
        for (SamplerCode code : copies) {
            AddedSampler added = code.isJar()
                    ? PluginJar.loadCopy(code.file(), code.name(), code.revision())
                    : new AddedSampler(
                            code.name(),
                            new ProgramCopy(code.file()).read(folder.resolve("logs")),
                            code.file(),
                            code.revision(),
                            code.imports());
            stored.add(added);
            all = all.with(added);
        }
        return all;
    }

    /** Throws an {@link InputException} if the study has runs by another version of an added sampler. */
    public void requireUnchanged(Study study) {
        addedSamplers().map(SamplerSources::codeOf).forEach(new FrozenSamplers(study)::requireUnchanged);
    }

    /** Records the revisions of the added samplers that the study uses, and keeps copies of their code. */
    void freeze(Study study) {
        FrozenSamplers frozen = new FrozenSamplers(study);
        for (AddedSampler added : usedBy(frozen)) {
            frozen.keep(codeOf(added), copy -> {
                if (added.sampler() instanceof Program program) {
                    new ProgramCopy(copy).write(program);
                } else {
                    AtomicFile.copy(added.file(), copy);
                }
            });
        }
    }

    /**
     * The options that give a cluster's task the added samplers that the study uses. A program that the user named
     * runs in its own folder, where it may need files that the study's copy lacks.
     */
    List<String> optionsOfTasks(Study study) {
        return usedBy(new FrozenSamplers(study)).stream()
                .map(added -> added.sampler() instanceof Program && given.contains(added)
                        ? "--program=" + added.name() + "=" + added.file().toAbsolutePath()
                        : TRUSTED_COPY + "=" + FrozenSamplers.placeOfCopy(codeOf(added)))
                .distinct()
                .toList();
    }

    /** The samplers to which the options give a label. */
    List<String> labels() {
        return given.stream()
                .filter(AddedSampler::isLabelled)
                .map(AddedSampler::name)
                .toList();
    }

    /** Loads the value of an option. A file whose own name has an equals sign is not taken for a label and a file. */
    private void load(String value, Function<Path, List<AddedSampler>> loader) {
        Matcher parts = LABELLED.matcher(value);
        if (!parts.matches() || new File(value).exists()) {
            given.addAll(loader.apply(Path.of(value)));
            return;
        }
        List<AddedSampler> found = loader.apply(Path.of(parts.group(2)));
        String label = parts.group(1);
        found.forEach(added -> given.add(added.labelled(found.size() == 1 ? label : label + "-" + added.name())));
    }

    private List<AddedSampler> usedBy(FrozenSamplers frozen) {
        return addedSamplers().filter(added -> frozen.uses(added.name())).toList();
    }

    private static String optionOf(AddedSampler added) {
        return added.sampler() instanceof Program ? "--program" : "--plugin";
    }

    private static SamplerCode codeOf(AddedSampler added) {
        return new SamplerCode(
                added.name(), added.file(), !(added.sampler() instanceof Program), added.revision(), added.imports());
    }

    private Optional<AddedSampler> named(String name) {
        return given.stream().filter(added -> added.name().equals(name)).findFirst();
    }

    private Stream<AddedSampler> addedSamplers() {
        return Stream.concat(given.stream(), stored.stream());
    }
}
