package org.dsembench.harness.model.descriptor;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.io.yaml.YamlReader;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.lower.CovariateSection;
import org.dsembench.samplers.model.Model;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A descriptor that has been read and checked. Every method reports bad input as an {@code InputException}. */
public final class Experiment {
    /** The experiments that the name {@code paper} stands for. */
    public static final List<String> PAPER = List.of("ar1", "factor-ar1", "var1", "arp", "cross-classified");

    /** The bundled descriptors that state their priors, and so may have Stan or JAGS programs of their own. */
    public static final List<String> WITH_STATED_PRIORS = List.of(
            "ar1", "factor-ar1", "var1", "arp", "cross-classified", "ordinal", "ar1-missing", "affect", "rowland");

    /** The bundled descriptors for real data on any scale. */
    public static final List<String> TEMPLATES = List.of("diary-ar", "diary-ar-error", "diary-var", "diary-factor");

    /** The names of all descriptors that come with the program. */
    public static final List<String> BUNDLED =
            Stream.concat(WITH_STATED_PRIORS.stream(), TEMPLATES.stream()).toList();

    private static final Logger LOG = LoggerFactory.getLogger(Experiment.class);
    private static final List<String> SECTIONS = List.of(
            "title",
            "design",
            "replicates",
            "chains",
            "parameters",
            "covariates",
            "indicators",
            "between",
            "within",
            "initial",
            "restart",
            "correlations",
            "responses",
            "derived",
            PowerParameters.KEY,
            "redraw_until",
            "missingness",
            "noise",
            Days.SWITCH,
            "start",
            "samplers",
            "quick",
            "fitted",
            "data");
    private static final int MAXIMUM_REPLICATES = 1_000_000;
    private static final int MAXIMUM_CHAINS = 1000;

    private final String name;
    private final String source;
    private final YamlNode.Section root;
    private final boolean quick;
    private final String title;
    private final Design design;
    private final int replicates;
    private final int chains;
    private final List<DataEntry> data;
    private final Map<String, YamlNode.Section> fitted;

    private Experiment(String name, String source, YamlNode.Section root, boolean quick) {
        this.name = name;
        this.source = source;
        this.root = root;
        this.quick = quick;
        title = root.get("title")
                .map(YamlNode::text)
                .filter(text -> !text.isEmpty())
                .orElse(name);
        YamlNode.Section small = root.child("quick");
        design = quick ? Design.read(root).quick(small) : Design.read(root);
        int allReplicates = count(root, "replicates", 100, MAXIMUM_REPLICATES);
        int allChains = count(root, "chains", 4, MAXIMUM_CHAINS);
        replicates = quick ? count(small, "replicates", Math.min(allReplicates, 3), MAXIMUM_REPLICATES) : allReplicates;
        chains = quick ? count(small, "chains", allChains, MAXIMUM_CHAINS) : allChains;
        data = flatten("", root.child("data"));
        fitted = FittedModels.read(root, SECTIONS);
    }

    /** A bundled experiment, or else the descriptor at a path. */
    public static Experiment load(String nameOrPath) {
        if (BUNDLED.contains(nameOrPath)) {
            return parse(nameOrPath, nameOrPath + ".yaml", bundledSource(nameOrPath));
        }
        Path path = existingPath(nameOrPath);
        TextFile file = TextFile.read(path, YamlReader.MAXIMUM_BYTES);
        if (file.encoding().name().equals("windows-1252")) {
            LOG.warn(
                    "{} is not UTF-8, so it is read as {}. If its letters come out wrong, save it as UTF-8.",
                    path,
                    file.encoding());
        }
        return parse(String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""), nameOrPath, file.text());
    }

    /** Loads each named experiment once. The name {@code paper} stands for the paper's five. */
    public static List<Experiment> loadAll(List<String> namesOrPaths) {
        return namesOrPaths.stream()
                .flatMap(name -> name.equals("paper") ? PAPER.stream() : Stream.of(name))
                .distinct()
                .map(Experiment::load)
                .toList();
    }

    /** Reads a descriptor's text. Messages call it {@code file}. */
    public static Experiment parse(String name, String file, String source) {
        YamlNode.Section root = YamlReader.read(file, source).only(SECTIONS.toArray(String[]::new));
        root.child("quick").only("design", "replicates", "chains", "scale", "samplers");
        Experiment experiment = new Experiment(name, source, root, false);
        experiment.tryFirstCondition();
        experiment.quick().tryFirstCondition();
        List<String> unused = experiment.powerParameters();
        return experiment;
    }

    /** The bundled name, or the file's name without its extension. It may hold any character. */
    public String name() {
        return name;
    }

    /** The descriptor's file name, as messages show it. */
    public String file() {
        return root.place().file();
    }

    public String title() {
        return title;
    }

    /** The whole text, which {@link #parse} reads back. */
    public String source() {
        return source;
    }

    public int replicates() {
        return replicates;
    }

    public int chains() {
        return chains;
    }

    /** The small version, with the same name and source: its own design, replicates, chains and sampler settings. */
    public Experiment quick() {
        return new Experiment(name, source, root, true);
    }

    public boolean isQuick() {
        return quick;
    }

    /** N, T and the design's other factors. */
    public List<String> factors() {
        return design.factors();
    }

    /** Whether {@link #conditions} can fix a factor: one of {@link #factors()}, or a share of missing data. */
    public boolean accepts(String factor) {
        return design.accepts(factor);
    }

    /** The design's distinct conditions, with some factors fixed to any valid value, in the grid or not. */
    public List<Condition> conditions(Map<String, Double> fixed) {
        return design.conditions(fixed);
    }

    /** A condition once for each fitted model, or as it is if the descriptor has one model. */
    public List<Condition> fittedUnder(Condition condition) {
        return fitted.isEmpty()
                ? List.of(condition)
                : fitted.keySet().stream().map(condition::fitting).toList();
    }

    /** The model, truth and samplers under one condition. */
    public Scenario scenario(Condition condition) {
        Optional<YamlNode.Section> simulated = CovariateSection.asSimulated(root);
        Scenario generating = simulated.isEmpty()
                ? new Scenario(this, root, condition.fitting(""), null)
                : withContext(
                        () -> new Scenario(this, simulated.get(), condition.fitting(""), null),
                        "in the model that generates the data, where a covariate with 'simulate' has no model of its own");
        if (condition.fitted().isEmpty()) {
            return simulated.isEmpty() ? generating : new Scenario(this, root, condition, generating);
        }
        YamlNode.Section changed = fitted.get(condition.fitted());
        if (changed == null) {
            throw root.place()
                    .error("there is no fitted model " + YamlNode.quote(condition.fitted()) + "."
                            + Spelling.hint(condition.fitted(), fitted.keySet()));
        }
        return withContext(
                () -> new Scenario(this, changed, condition, generating),
                "in the fitted model " + YamlNode.quote(condition.fitted()));
    }

    private static Scenario withContext(Supplier<Scenario> scenario, String context) {
        try {
            return scenario.get();
        } catch (InputException e) {
            throw new InputException(e.getMessage() + " (" + context + ")", e);
        }
    }

    /**
     * One scenario for each distinct model in the design, for a dataset whose N and T are not known yet. It needs no
     * design. Follow it with {@link Scenario#resized}.
     */
    public List<Scenario> candidates(Map<String, Double> fixed) {
        Map<Model, Scenario> distinct = new LinkedHashMap<>();
        for (Condition condition : withoutSizes(fixed)) {
            Scenario scenario = scenario(condition);
            distinct.putIfAbsent(scenario.model(), scenario);
        }
        return List.copyOf(distinct.values());
    }

    /** The effects that a power study is about, as {@code power_for} names them. */
    public List<String> powerParameters() {
        return root.list(PowerParameters.KEY).stream()
                .map(node -> PowerParameters.resolve(
                        node.text(),
                        withoutSizes(Map.of()).stream()
                                .flatMap(condition -> fittedUnder(condition).stream())
                                .map(this::scenario),
                        node.place()::error))
                .toList();
    }

    /** The {@code data} section. */
    public List<DataEntry> data() {
        return data;
    }

    private void tryFirstCondition() {
        fittedUnder(withoutSizes(Map.of()).get(0)).forEach(this::scenario);
    }

    /** The conditions, with one N and one T standing in for all. */
    private List<Condition> withoutSizes(Map<String, Double> fixed) {
        Map<String, Double> all = new HashMap<>(fixed);
        all.putIfAbsent("N", 2.0);
        all.putIfAbsent("T", 2.0);
        return conditions(all);
    }

    private static int count(YamlNode.Section section, String key, int otherwise, int maximum) {
        return section.get(key)
                .map(node -> Scope.of(node.place(), Map.of()).whole(Parser.parse(node), key, 1, maximum))
                .orElse(otherwise);
    }

    private static List<DataEntry> flatten(String prefix, YamlNode.Section section) {
        List<DataEntry> entries = new ArrayList<>();
        for (YamlNode.Entry entry : section.entries()) {
            String key = prefix + entry.key().value();
            if (entry.value() instanceof YamlNode.Section nested) {
                entries.addAll(flatten(key + ".", nested));
            } else {
                List<YamlNode> values =
                        entry.value() instanceof YamlNode.Items items ? items.values() : List.of(entry.value());
                entries.add(new DataEntry(
                        key,
                        values.stream().map(YamlNode::text).toList(),
                        entry.key().place().line()));
            }
        }
        return List.copyOf(entries);
    }

    private static Path existingPath(String name) {
        try {
            if (Files.exists(Path.of(name))) {
                return Path.of(name);
            }
        } catch (InvalidPathException e) {
            throw new InputException(YamlNode.quote(name) + " is not a valid path: " + e.getReason(), e);
        }
        if (name.equals("paper")) {
            throw new InputException(
                    "'paper' stands for five experiments; expected one of " + String.join(", ", PAPER));
        }
        List<String> names = Stream.concat(BUNDLED.stream(), Stream.of("paper")).toList();
        throw new InputException("%s is neither a file nor a bundled experiment (%s).%s"
                .formatted(name, String.join(", ", names), Spelling.hint(name.replaceFirst("\\.ya?ml$", ""), names)));
    }

    private static String bundledSource(String name) {
        try (InputStream in = Experiment.class.getResourceAsStream("/experiments/" + name + ".yaml")) {
            if (in == null) {
                throw new IllegalStateException("the jar lacks the descriptor " + name);
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
