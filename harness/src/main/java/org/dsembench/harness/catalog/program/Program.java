package org.dsembench.harness.catalog.program;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.catalog.plugin.Revisions;
import org.dsembench.harness.catalog.program.bridge.BridgeProtocol;
import org.dsembench.harness.catalog.program.bridge.ChainService;
import org.dsembench.harness.catalog.program.bridge.DensityForm;
import org.dsembench.harness.catalog.program.bridge.DensityService;
import org.dsembench.harness.catalog.program.bridge.ServedPosterior;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.io.yaml.YamlReader;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Model;

/** The user's program as a sampler. A small YAML file, named on the command line, registers it. */
public final class Program implements Sampler {
    private static final List<String> RESERVED = List.of("chain", "seed", "sampler", "start");

    private final String name;
    private final String description;
    private final List<Setting> settings;
    private final Optional<SupportedModels> supportedModels;
    private final ProgramCall.Command command;
    private final Path logs;
    private final Optional<DensityForm> density;
    private final boolean approximate;
    private final Rehearsal rehearsal = new Rehearsal();
    private final ProgramFiles files;
    private final String revision;
    private final String imports;

    Program(ProgramFolder folder, Path logs) {
        this(folder.registration(), folder, logs);
    }

    /** Messages name the registration by the path {@code file}. */
    private Program(Path file, ProgramFolder folder, Path logs) {
        YamlNode.Section root = YamlReader.read(
                        file.toString(),
                        TextFile.read(file, YamlReader.MAXIMUM_BYTES).text())
                .only(
                        "name",
                        "description",
                        "command",
                        "settings",
                        "models",
                        "priors",
                        "files",
                        "density",
                        "approximate");
        this.logs = logs;
        name = required(root, "name").text();
        command = new ProgramCall.Command(
                words(required(root, "command"), folder), folder.directory(), folder.environment());
        description = root.get("description").map(YamlNode::text).orElse("An external program");
        settings = settings(root.child("settings"));
        supportedModels = supportedModels(root, folder);
        density = choice(root, "density", "marginal", "joint", "learnt")
                .map(word -> DensityForm.valueOf(word.toUpperCase(Locale.ROOT)));
        approximate = choice(root, "approximate", "true", "false")
                .map(Boolean::parseBoolean)
                .orElse(false);

        List<String> written = root.list("command").stream().map(YamlNode::text).toList();
        List<Path> code =
                written.stream().flatMap(word -> folder.file(word).stream()).toList();
        Imports found = Imports.of(written, code, folder);
        List<Path> loaded = new ArrayList<>(found.files());
        for (YamlNode listed : root.list("files")) {
            loaded.add(folder.file(listed.text())
                    .orElseThrow(() -> listed.place()
                            .error(YamlNode.quote(listed.text()) + " is not a file; a relative path starts from "
                                    + folder.directory())));
        }
        List<String> words = new ArrayList<>(written);
        density.ifPresent(form -> words.add("density: " + form));
        revision = Revisions.of(words, code);
        imports = Revisions.of(List.of(), loaded);
        files = new ProgramFiles(folder.registration(), namedFiles(root, folder), found.files(), found.searchPath());
    }

    /**
     * Reads a registration, and starts nothing.
     *
     * @param logs where the files of a chain that fails are kept
     */
    public static AddedSampler register(Path file, Path logs) {
        Program program = new Program(file, ProgramFolder.of(file), logs);
        return new AddedSampler(program, file, program.revision, program.imports);
    }

    ProgramFiles files() {
        return files;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public List<Setting> settings() {
        return settings;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return supportedModels
                .flatMap(models -> models.refusal(model))
                .or(() -> density.flatMap(form -> form.refusal(model)));
    }

    @Override
    public boolean approximate() {
        return approximate;
    }

    @Override
    public Prepared prepare(Problem problem, Settings chosen) {
        ProgramCall call = new ProgramCall(name, logs, problem, chosen);
        if (density.isEmpty()) {
            return chain -> call.sample(folder -> command, ChainService.FREE_START_SECONDS, chain);
        }
        ServedPosterior posterior = density.get().compile(problem);
        rehearsal.ensure(posterior.warm(), this, problem.model(), brief -> chain -> rehearse(posterior, chain));
        return chain -> call.serve(command, posterior, chain);
    }

    /** Asks for gradients until the deadline, so that the code around the kernels is compiled off the clock too. */
    private static void rehearse(ServedPosterior posterior, Chain chain) {
        DensityService service = new DensityService(posterior, chain, List.of());
        double[] point = service.answer(BridgeProtocol.Ask.START, new double[0]);
        while (true) {
            service.answer(BridgeProtocol.Ask.DENSITY, point);
            service.answer(BridgeProtocol.Ask.LOG_DENSITY, point);
        }
    }

    private static Optional<String> choice(YamlNode.Section root, String key, String... words) {
        return root.get(key).map(node -> {
            if (!List.of(words).contains(node.text())) {
                throw node.place()
                        .error("expected '%s', not %s"
                                .formatted(String.join("' or '", words), YamlNode.quote(node.text())));
            }
            return node.text();
        });
    }

    private static YamlNode required(YamlNode.Section root, String key) {
        return root.get(key).orElseThrow(() -> root.place().error("expected the key '" + key + "'"));
    }

    private static List<String> words(YamlNode command, ProgramFolder folder) {
        if (!(command instanceof YamlNode.Items items) || items.values().isEmpty()) {
            throw command.place()
                    .error("expected the command as a list, such as [python3, sampler.py]; no shell splits it");
        }
        List<String> words = new ArrayList<>(items.values().stream()
                .map(word -> folder.argument(word.text()))
                .toList());
        String program = words.get(0);
        Path executable = folder.executable(program)
                .orElseThrow(() -> command.place()
                        .error(YamlNode.quote(program)
                                + (program.contains("/")
                                        ? " is not an executable file; a relative path starts from "
                                                + folder.directory()
                                        : " is not on the PATH; a program beside this file is written ./NAME")));
        words.set(0, executable.toString());
        return List.copyOf(words);
    }

    /** The files that the registration names, each under the word that names it. */
    private static Map<String, Path> namedFiles(YamlNode.Section root, ProgramFolder folder) {
        Map<String, Path> named = new LinkedHashMap<>();
        Stream.concat(root.list("command").stream(), root.list("files").stream())
                .map(YamlNode::text)
                .forEach(word -> folder.file(word).ifPresent(file -> named.put(word, file)));
        root.list("models").stream()
                .map(YamlNode::text)
                .filter(model -> !Experiment.BUNDLED.contains(model))
                .forEach(model -> named.put(
                        model, folder.file(model).orElse(Path.of(model).toAbsolutePath())));
        return named;
    }

    private static List<Setting> settings(YamlNode.Section section) {
        Map<String, Setting> settings = new LinkedHashMap<>();
        Stream.of(Setting.warmup(1000), Setting.draws(1000)).forEach(setting -> settings.put(setting.name(), setting));
        for (YamlNode.Entry entry : section.entries()) {
            String key = entry.key().value();
            if (!key.matches("[A-Za-z]\\w*") || RESERVED.contains(key)) {
                throw entry.key()
                        .place()
                        .error("expected a setting's name of letters, digits and _, other than "
                                + String.join(", ", RESERVED) + ", not " + YamlNode.quote(key));
            }
            double value = Scope.of(entry.key().place(), Map.of()).number(entry.value());
            Setting range = settings.getOrDefault(key, new Setting(key, 0, -1e15, 1e15, false));
            try {
                range.check(value);
            } catch (IllegalArgumentException e) {
                throw entry.key().place().error(String.valueOf(e.getMessage()));
            }
            settings.put(key, new Setting(key, value, range.minimum(), range.maximum(), range.whole()));
        }
        return List.copyOf(settings.values());
    }

    private static Optional<SupportedModels> supportedModels(YamlNode.Section root, ProgramFolder folder) {
        List<Experiment> models = root.list("models").stream()
                .map(YamlNode::text)
                .map(model -> Experiment.load(
                        Experiment.BUNDLED.contains(model)
                                ? model
                                : folder.file(model).map(Path::toString).orElse(model)))
                .toList();
        String priors = root.get("priors").map(YamlNode::text).orElse("given");
        if (!priors.equals("given") && !(priors.equals("built-in") && !models.isEmpty())) {
            throw required(root, "priors")
                    .place()
                    .error("expected 'given', or 'built-in' together with 'models', not " + YamlNode.quote(priors));
        }
        return models.isEmpty()
                ? Optional.empty()
                : Optional.of(new SupportedModels(models, priors.equals("built-in")));
    }
}
