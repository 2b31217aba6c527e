package org.dsembench.harness.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.plan.Request;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What run, submit and plan share: which study is meant, and where it lies. */
public final class StudyOptions {
    /** The options that decide results. A plan records them, so that a report can say how to make it again. */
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

    @Parameters(
            arity = "1..*",
            paramLabel = "EXPERIMENT",
            description = "A bundled name, 'paper' for the paper's five, or the path of a descriptor.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--quick", description = "A small version of the experiment, labelled so in every output.")
    private boolean quick;

    @Option(
            names = "--pilot",
            description =
                    "Run the paper's pilot instead: NUTS at several target acceptances and tree depths, and Gibbs without burn-in.")
    private boolean pilot;

    @Option(names = "--out", paramLabel = "DIR", description = "The study's folder. Default: results/<experiment>.")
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
    private final SeedOption seed = new SeedOption();

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Option(names = "--retry", description = "Also redo the runs that failed or timed out.")
    public boolean retry;

    @Option(
            names = "--reference",
            description = "Also make a reference posterior for each dataset, and rank by the cost to accuracy.")
    private boolean reference;

    @Option(
            names = "--replace",
            split = ",",
            paramLabel = "LABEL",
            description =
                    "Move this sampler's stored runs to set-aside/ and make them again, with its present code and settings."
                            + " Repeating the command keeps the new runs.")
    private List<String> replaced = new ArrayList<>();

    /** The labels after {@code --replace}, each once. */
    public List<String> replaced() {
        return replaced.stream().map(String::strip).distinct().toList();
    }

    /** Throws an {@link InputException} for a bad request, or one that contradicts what the folder holds. */
    public CheckedRequest check(CommandSpec spec) {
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
        return new CheckedRequest(folder, plans, replaced(), samplers, sources);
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
