package org.dsembench.harness.cli.options;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.plan.StoredRequest;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What run, submit and plan share: which study is meant, and where it lies. */
public final class StudyOptions {
    private static final Logger LOG = LoggerFactory.getLogger(StudyOptions.class);

    /** The options that decide results. A plan records them as its history. */
    private static final Set<String> DESIGN = Set.of(
            "--set",
            "--sampler",
            "--replicates",
            "--chains",
            "--warmup",
            "--draws",
            "--scale",
            "--quick",
            "--seed",
            "--pilot",
            "--data",
            "--reference",
            "--until-ess",
            "--budget",
            "--tune",
            "--plugin",
            "--program");

    /** The options that a stored study has settled. */
    private static final List<String> SETTLED = List.of("--quick", "--pilot", "--scale");

    /** The options that give new settings to the samplers of a stored study. */
    private static final List<String> SETTINGS =
            List.of("--chains", "--warmup", "--draws", "--until-ess", "--budget", "--tune");

    private static final int FILES_SHOWN = 50;

    @Parameters(
            arity = "1..*",
            paramLabel = "EXPERIMENT",
            description =
                    "A bundled name, 'paper' for the paper's five, the path of a descriptor, or the folder of a stored study."
                            + " Names after a folder choose among its experiments.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--quick", description = "A small version of the experiment, labelled so in every output.")
    private boolean quick;

    @Option(
            names = "--pilot",
            description =
                    "Run the paper's pilot instead: NUTS at several target acceptances and tree depths, and Gibbs without burn-in.")
    private boolean pilot;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The study's folder. Default: results/<experiment>, or the stored study's own.")
    private @Nullable Path out;

    @Option(
            names = "--replicates",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "Datasets per condition.")
    private @Nullable Integer replicates;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Take the files in this folder as the replicates, in place of simulated data.")
    private @Nullable Path data;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final SamplingOptions sampling = new SamplingOptions();

    @Mixin
    private final ParameterOption parameters = new ParameterOption();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Option(names = "--retry", description = "Also redo the runs that failed or timed out.")
    public boolean retry;

    @Option(
            names = "--reference",
            description = "Also make a reference posterior for each dataset, and measure the cost to accuracy.")
    private boolean reference;

    @Option(
            names = "--replace",
            split = ",",
            paramLabel = "LABEL",
            description =
                    "Move this sampler's stored runs to set-aside/ and make them again, with its present code and settings."
                            + " Repeating the command keeps the new runs.")
    private List<String> replaced = new ArrayList<>();

    @Option(
            names = "--trust-code",
            description =
                    "Let a stored study load the jars and start the programs in its folder. They can do anything that you can.")
    private boolean trustCode;

    /** The labels after {@code --replace}, each once. */
    public List<String> replaced() {
        return replaced.stream().map(String::strip).distinct().toList();
    }

    /** Throws an {@link InputException} for a bad request, or one that contradicts what the folder holds. */
    public CheckedRequest check(CommandSpec spec) {
        List<String> folders = names.stream().filter(this::namesAFolder).toList();
        if (folders.isEmpty()) {
            return checkDescribed(spec);
        }
        List<String> experiments = new ArrayList<>(names);
        experiments.remove(folders.get(0));
        return checkStored(Study.open(Path.of(folders.get(0))), experiments, spec);
    }

    /** A bundled experiment keeps its name, whatever lies in the working folder. */
    private boolean namesAFolder(String name) {
        boolean isFolder = new File(name).isDirectory();
        boolean isBundled = name.equals("paper") || Experiment.BUNDLED.contains(name);
        if (isFolder && isBundled && !Path.of(name).equals(out) && Study.isIn(Path.of(name))) {
            LOG.warn(
                    "{} is taken as the bundled experiment. For the study in the folder of that name, write ./{}",
                    name,
                    name);
        }
        return isFolder && !isBundled;
    }

    private CheckedRequest checkStored(Study stored, List<String> experiments, CommandSpec spec) {
        Predicate<String> isGiven = spec.commandLine().getParseResult()::hasMatchedOption;
        SETTLED.stream().filter(isGiven).findFirst().ifPresent(option -> {
            throw new InputException(option + " cannot be combined with a stored study, which keeps its own design."
                    + " Leave it out, or start a new study from the descriptor.");
        });
        Optional<String> setting = SETTINGS.stream().filter(isGiven).findFirst();
        if (setting.isPresent() && sampling.labels().isEmpty() && replaced.isEmpty()) {
            throw new InputException("a stored study keeps its samplers' settings. Leave " + setting.get()
                    + " out, or say to which samplers it applies, with --sampler or --replace.");
        }
        StoredRequest request = new StoredRequest(
                stored,
                experiments,
                factors.fixed(),
                sampling.labels(),
                replicates,
                setting.isPresent() ? sampling.overrides() : null,
                isGiven.test("--seed") ? seed.seed() : null,
                command(spec),
                reference,
                replaced(),
                data);
        Path folder = out == null ? stored.folder() : out;
        Samplers samplers = sources.samplers(folder, stored, request.algorithms(), this::requireTrust);
        return new CheckedRequest(
                folder, request.plans(folder, samplers), replaced(), samplers, sources, parameters.names());
    }

    private void requireTrust(List<Path> copies) {
        if (!trustCode) {
            List<String> files = copies.stream()
                    .flatMap(copy -> OutputFolder.namesIn(copy).stream().map(copy::resolve))
                    .map(file -> Escape.line(file.toString()))
                    .toList();
            throw new InputException("this study needs code that is stored in its folder:\n  "
                    + ShortList.of(files, FILES_SHOWN, "\n  ")
                    + "\nThat code can do anything that you can. If you trust it, add --trust-code. Otherwise choose"
                    + " the built-in samplers with --sampler.");
        }
    }

    private CheckedRequest checkDescribed(CommandSpec spec) {
        List<Experiment> experiments = Experiment.loadAll(names);
        Path folder = out == null ? defaultFolder(experiments) : out;
        Samplers samplers = sources.samplers(folder);
        Request request = new Request(
                experiments,
                factors.fixed(),
                sampling.labels(),
                replicates,
                sampling.overrides(),
                quick,
                seed.seed(),
                command(spec),
                reference,
                pilot,
                replaced(),
                data);
        List<Plan> plans = request.plans(folder, samplers);
        return new CheckedRequest(folder, plans, replaced(), samplers, sources, parameters.names());
    }

    private Path defaultFolder(List<Experiment> experiments) {
        List<String> all = experiments.stream().map(Experiment::name).toList();
        String name =
                FileNames.of(all.equals(Experiment.PAPER) ? "paper" : String.join("_", all)) + (pilot ? "-pilot" : "");
        // results/paper holds the project's own committed results.
        return Path.of("results", name + (quick ? "-quick" : name.equals("paper") ? "-run" : ""));
    }

    private String command(CommandSpec spec) {
        List<String> words = new ArrayList<>(List.of("dsembench", "run"));
        words.addAll(names);
        for (OptionSpec option :
                new LinkedHashSet<>(spec.commandLine().getParseResult().matchedOptions())) {
            if (DESIGN.contains(option.longestName())) {
                if (option.arity().max() == 0) {
                    words.add(option.longestName());
                } else {
                    option.originalStringValues().forEach(value -> words.addAll(List.of(option.longestName(), value)));
                }
            }
        }
        return Shell.line(words);
    }
}
