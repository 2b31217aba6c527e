package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.FactorOptions;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.OptionParsers;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.SamplerSources;
import org.dsembench.harness.cli.options.SeedOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.check.Check;
import org.dsembench.harness.tools.check.CheckReport;
import org.dsembench.harness.tools.check.CheckRequest;
import org.dsembench.harness.tools.check.CheckResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench check}. */
@Command(
        name = "check",
        description =
                "Test that a sampler targets the right posterior. A repeated check reuses the runs that it has already made.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench check ar1 --sampler gibbs",
            "  dsembench check var1 --set K=2 --sampler mams --plugin variants.jar",
            "  dsembench check my-model.yaml --sampler nuts-adaptive --replicates 1000"
        })
public final class CheckCommand implements Callable<Integer> {
    private static final int MIN_REPLICATES = 20;
    private static final int MAX_REPLICATES = 10_000;
    private static final int PROGRESS_LINES = 10;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "EXPERIMENT", description = "A bundled name, or the path of a descriptor.")
    private String name = "";

    @Option(
            names = "--sampler",
            required = true,
            paramLabel = "NAME",
            description = "One sampler, by name or by a label in the descriptor.")
    private String label = "";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The check's folder. Default: results/<experiment>-check-<sampler>.")
    private @Nullable Path out;

    @Option(
            names = "--replicates",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description =
                    "The number of simulated datasets in the calibration. More datasets reveal smaller errors. Default: 200.")
    private int replicates = 200;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            converter = OptionParsers.CountOrZero.class,
            description = "Warm-up iterations per chain.")
    private @Nullable Integer warmup;

    @Option(
            names = "--draws",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "Draws per chain to try first on the fixed data. More are taken until the chains mix.")
    private @Nullable Integer draws;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        if (replicates < MIN_REPLICATES || replicates > MAX_REPLICATES) {
            throw new InputException(
                    "--replicates: expected from " + MIN_REPLICATES + " to " + MAX_REPLICATES + ", not " + replicates);
        }
        if (line.getParseResult().hasMatchedOption("--keep-draws")) {
            throw new InputException("--keep-draws does not apply to check, which keeps the draws that its tests need");
        }
        Experiment experiment = Experiment.load(name);
        Path folder = out == null
                ? Path.of("results", FileNames.of(experiment.name()) + "-check-" + FileNames.of(label))
                : out;
        Path store = folder.resolve("store");
        if (!Study.preview(folder, List.of()).plans().isEmpty()
                || (!force.given() && Files.exists(folder.resolve("report.html")) && !Files.exists(store))) {
            throw new InputException(folder
                    + " holds other results, whose report a check would overwrite; choose another folder with --out");
        }
        List<String> typed = new ArrayList<>(List.of("dsembench"));
        typed.addAll(line.getParent().getParseResult().originalArgs());
        Check check = new Check(
                new CheckRequest(
                        experiment,
                        factors.fixed(),
                        label,
                        Overrides.ofChains(null, warmup, draws),
                        replicates,
                        seed.seed(),
                        Shell.line(typed)),
                sources.samplers(folder));
        CheckResult result = check.run(store, resources.scheduler(), total -> progress(line.getErr(), total));
        line.getOut().print(CheckReport.write(folder, force.given(), result));
        return result.passed() ? ExitStatus.OK : ExitStatus.FAILED;
    }

    private static Consumer<RunRecord> progress(PrintWriter err, int total) {
        AtomicInteger done = new AtomicInteger();
        return run -> {
            int count = done.incrementAndGet();
            if (count * PROGRESS_LINES / total > (count - 1) * PROGRESS_LINES / total) {
                err.println("[" + count + "/" + total + "] datasets fitted");
            }
        };
    }
}
