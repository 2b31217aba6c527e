package org.dsembench.harness.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.plan.Pilot;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.store.StoredRun;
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
            description = "The paper's pilot: target acceptance by tree depth, and traces for Gibbs.")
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
    public final SamplerSources sources = new SamplerSources();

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
                    "Set this sampler's stored runs aside and make them again, with its present code and settings.")
    public List<String> replaced = new ArrayList<>();

    /** A request that has passed every check. Nothing has been written yet. */
    public record Checked(Path folder, List<Plan> plans, Samplers samplers) {
        public Study preview() {
            return Study.preview(folder, plans);
        }

        public List<PlannedRun> runs() {
            return PlannedRun.of(plans);
        }

        /** Says so if runs would join others that another version of their sampler made. */
        public void warnOfOtherCode(List<PlannedRun> pending) {
            Study study = preview();
            for (String algorithm : pending.stream()
                    .map(run -> run.cell().algorithm())
                    .distinct()
                    .toList()) {
                List<String> labels = study.plans().stream()
                        .flatMap(plan -> plan.cells().stream())
                        .filter(cell -> cell.algorithm().equals(algorithm))
                        .filter(cell -> study.entries(cell)
                                .filter(StoredRun::isOk)
                                .anyMatch(entry -> !((StoredRun.Stored) entry)
                                        .run()
                                        .revision()
                                        .equals(samplers.revision(algorithm))))
                        .map(Cell::family)
                        .distinct()
                        .toList();
                if (!labels.isEmpty()) {
                    LOG.warn(
                            "{} has runs of {} by another revision of its code. The new runs will stand beside them, and the report will say so. --replace {} makes them all again.",
                            folder,
                            algorithm,
                            Shell.quote(String.join(",", labels)));
                }
            }
        }
    }

    public Checked check(CommandSpec spec) {
        List<Experiment> experiments = Experiment.loadAll(names);
        Path folder = out == null ? defaultFolder(experiments) : out;
        Samplers samplers = sources.samplers(folder);
        Request request = new Request(
                pilot ? experiments.stream().map(Pilot::of).toList() : experiments,
                factors.fixed(),
                sampling.labels(),
                replicates,
                sampling.overrides(),
                quick,
                seed.seed(),
                command(spec),
                reference,
                replaced.stream().map(String::strip).distinct().toList(),
                data);
        List<Plan> plans = request.plans(folder, samplers).stream()
                .map(plan -> pilot ? Pilot.replan(plan, request) : plan)
                .toList();
        Checked checked = new Checked(folder, plans, samplers);
        sources.requireUnchanged(checked.preview());
        return checked;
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
