package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.OptionParsers;
import org.dsembench.harness.cli.options.ParameterOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.report.page.FigureStyle;
import org.dsembench.harness.report.page.RunTables;
import org.dsembench.harness.report.study.Finding;
import org.dsembench.harness.report.study.Overview;
import org.dsembench.harness.report.study.StudyReport;
import org.dsembench.harness.study.store.ChosenParameters;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.FitFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code dsembench report}. */
@Command(
        name = "report",
        description = {
            "Rebuild a study's tables and figures from its run files.",
            "It writes runs.csv, parameters.csv, report.html, figures/ and tables/, and may be run while the study goes on."
        },
        footer = {
            "",
            "Examples:",
            "  dsembench report results/ar1",
            "  dsembench report results/power --parameter cross",
            "  dsembench report results/ar1 --sampler mine,nuts-kalman --clock cpu --figures paper"
        })
@SuppressWarnings("NullAway.Init")
// picocli sets the fields.
public final class ReportCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The study's folder.")
    Path folder;

    @Option(
            names = "--baseline",
            paramLabel = "LABEL",
            description =
                    "Judge the others by this sampler where there is no reference posterior, and compare their efficiency with it.")
    @Nullable
    String baseline;

    @Option(
            names = "--sampler",
            split = ",",
            paramLabel = "LABEL",
            description =
                    "Show only these samplers, in this order. That report goes in DIR/selections, and the full one stays.")
    List<String> samplers = new ArrayList<>();

    @Option(
            names = "--target",
            paramLabel = "ESS",
            converter = OptionParsers.Count.class,
            description = "Rank the samplers by their projected CPU seconds to this ESS (default: 1000).")
    int target = ReportSettings.DEFAULT_TARGET;

    @Option(
            names = "--clock",
            paramLabel = "CLOCK",
            converter = ClockValue.class,
            description =
                    "What to divide an ESS by: wall (the slowest chain's time; the default), cpu (all chains') or evaluations. The ranking always uses CPU time.")
    CostClock clock = CostClock.WALL;

    @Option(
            names = "--figures",
            paramLabel = "STYLE",
            converter = StyleValue.class,
            description =
                    "How to draw figures: report (the default), or paper, which leaves out titles and captions and adds PDF files.")
    FigureStyle figures = FigureStyle.REPORT;

    @Mixin
    private final ParameterOption parameters = new ParameterOption();

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        ReportSettings settings = new ReportSettings(Optional.ofNullable(baseline), samplers, clock, target);
        if (FitFolder.holdsFit(folder) && Files.exists(folder.resolve("report.html"))) {
            if (!parameters.names().isEmpty()) {
                throw new InputException(
                        "--parameter is for a power study, but %1$s holds a fit. 'dsembench init --from %1$s' makes a study from it."
                                .formatted(Shell.quote(folder.toString())));
            }
            Study fit = Study.open(folder);
            settings.check(fit.plans());
            List<ExperimentRuns> runs = ExperimentRuns.read(fit, settings);
            new FitFolder(folder, force.given()).output().add(draft -> RunTables.write(runs, draft));
            ExperimentRuns shown = runs.get(0).shown(settings);
            if (RunCounts.of(shown.cells()).ok() > 1) {
                out.print(Overview.table(shown).toText());
                out.println(Escape.line(Finding.of(List.of(shown))));
            }
            spec.commandLine()
                    .getErr()
                    .println(
                            "This folder holds a fit, so only runs.csv and parameters.csv were rebuilt. Its page needs the data: run 'fit' again to renew it.");
            point(folder, out);
        } else {
            if (!parameters.names().isEmpty()) {
                Study study = Study.open(folder);
                settings.check(study.plans());
                new ChosenParameters(study).keep(parameters.names());
            }
            out.print(StudyReport.write(folder, force.given(), settings, figures));
            point(StudyReport.destination(folder, settings), out);
        }
        return ExitStatus.OK;
    }

    /** Writes a study's report, and prints its short table and where the page is. */
    static void write(Path folder, boolean force, PrintWriter out) {
        out.print(StudyReport.write(folder, force, ReportSettings.DEFAULT, FigureStyle.REPORT));
        point(folder, out);
    }

    public static void point(Path folder, PrintWriter out) {
        out.println("Report: " + folder.resolve("report.html"));
    }

    private static <E extends Enum<E>> E choice(String text, E[] values) {
        List<String> names = Stream.of(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        int place = names.indexOf(text.toLowerCase(Locale.ROOT));
        if (place < 0) {
            throw new TypeConversionException("expected one of " + String.join(", ", names) + ", not '" + text + "'."
                    + Spelling.hint(text, names));
        }
        return values[place];
    }

    static final class ClockValue implements CommandLine.ITypeConverter<CostClock> {
        @Override
        public CostClock convert(String text) {
            return choice(text, CostClock.values());
        }
    }

    static final class StyleValue implements CommandLine.ITypeConverter<FigureStyle> {
        @Override
        public FigureStyle convert(String text) {
            return choice(text, FigureStyle.values());
        }
    }
}
