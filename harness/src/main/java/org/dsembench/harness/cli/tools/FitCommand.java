package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.options.DataOptions;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.FactorOptions;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.SamplerSources;
import org.dsembench.harness.cli.options.SamplingOptions;
import org.dsembench.harness.cli.options.SeedOption;
import org.dsembench.harness.cli.study.ReportCommand;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.tools.fit.Fit;
import org.dsembench.harness.tools.fit.FitFolder;
import org.dsembench.harness.tools.fit.FitRequest;
import org.dsembench.harness.tools.fit.Interruption;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.page.FitReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench fit}. */
@Command(
        name = "fit",
        abbreviateSynopsis = true,
        description = "Fit a model to one dataset. N and T come from the file.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench fit diary-ar diary.csv --id subject --day day --beep beep --columns happy",
            "  dsembench fit diary-var diary.csv --columns happy,sad --missing 9999 --dry-run",
            "  dsembench fit rowland rowland.tsv --states",
            "  dsembench fit mine.yaml series.dat --names id,time,y1 --sampler nuts-kalman,gibbs"
        })
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class FitCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(index = "0", paramLabel = "EXPERIMENT", description = "A bundled name, or the path of a descriptor.")
    String name;

    @Parameters(
            index = "1",
            paramLabel = "DATA",
            description = "A text, .xlsx or .sav file with one row per person and occasion.")
    Path file;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description =
                    "The fit's folder. If this fit succeeds, it replaces an earlier one there. Default: results/<experiment>-fit.")
    @Nullable
    Path out;

    @Option(names = "--states", description = "Also write the latent states, with intervals, from the Kalman smoother.")
    boolean states;

    @Option(
            names = "--as-stated",
            description =
                    "Fit although the data plainly contradict the scale of a stated prior, or the stated 'initial'.")
    boolean asStated;

    @Option(names = "--dry-run", description = "Only say how the file was read, and check the choice of samplers.")
    boolean dryRun;

    @Option(names = "--quick", description = "Run short chains, for a first look. The results are labelled as quick.")
    boolean quick;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final SamplingOptions sampling = new SamplingOptions();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Mixin
    private final DataOptions data = new DataOptions();

    @Mixin
    private final ForceOption force = new ForceOption();

    @Mixin
    private final ClientOption client = new ClientOption();

    @Override
    public Integer call() {
        CommandLine line = spec.commandLine();
        PrintWriter output = line.getOut();
        Experiment experiment = quick ? Experiment.load(name).quick() : Experiment.load(name);
        List<String> typed = new ArrayList<>(List.of("dsembench"));
        typed.addAll(spec.root().commandLine().getParseResult().originalArgs());
        Fit fit = new Fit(new FitRequest(
                experiment,
                factors.fixed(),
                file,
                Mapping.of(experiment.file(), experiment.data(), data.given()),
                sampling.labels(),
                sampling.overrides(),
                seed.seed(),
                states,
                resources.keptDraws(),
                Shell.line(typed)));
        client.watch();
        fit.understood().forEach(sentence -> output.println(Escape.line(sentence)));
        output.println("Checksum of the data: " + fit.checksum());
        if (!fit.priorsChosen().isEmpty()) {
            output.println("Priors chosen for these data:");
            fit.priorsChosen().forEach(priors -> output.println("  " + Escape.line(priors)));
        }
        if (!dryRun) {
            fit.requirePosterior();
            if (!asStated) {
                fit.requireNoContradiction();
            }
        }
        warn(fit.warnings());
        Path folder = out == null ? Path.of("results", FileNames.of(experiment.name()) + "-fit") : out;
        if (dryRun) {
            fit.cells(sources.samplers(folder));
            return ExitStatus.OK;
        }
        FitFolder target =
                new FitFolder(out == null && client.given() ? FitFolder.unused(folder) : folder, force.given());
        Samplers samplers = sources.samplers(folder);
        Interruption interruption = new Interruption();
        try (interruption) {
            Scheduler scheduler =
                    resources.scheduler().interruptedWhen(() -> interruption.happened() || client.interrupted());
            Fit.Result result = client.given()
                    ? new FitForClient(fit, output).run(target, samplers, scheduler)
                    : show(fit.run(target, samplers, scheduler, FitReport::write));
            return interruption.exitStatus().orElse(result.complete() ? ExitStatus.OK : ExitStatus.FAILED);
        } catch (CancellationException stopped) {
            return interruption.exitStatus().orElse(ExitStatus.STOPPED);
        }
    }

    private Fit.Result show(Fit.Result result) {
        PrintWriter output = spec.commandLine().getOut();
        result.folder().ifPresent(written -> {
            output.println();
            output.println((quick ? "Quick fit, with short chains\n" : "") + result.text());
            if (Files.exists(written.resolve("report.html"))) {
                ReportCommand.point(written, output);
            } else {
                output.println("Results: " + written);
            }
        });
        warn(result.warnings());
        return result;
    }

    private void warn(List<Warning> warnings) {
        spec.commandLine().getOut().flush();
        warnings.forEach(warning -> spec.commandLine()
                .getErr()
                .println((warning.isNote() ? "note: " : "warning: ") + Escape.line(warning.text())));
    }
}
