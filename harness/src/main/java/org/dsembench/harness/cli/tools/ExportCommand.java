package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.stan.export.StanForm;
import org.dsembench.harness.catalog.stan.export.StanProgram;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.ModelOnData;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.tools.fit.Fit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dsembench export}. */
@Command(
        name = "export",
        abbreviateSynopsis = true,
        description = "Write a model as a Stan program, model.stan, and a dataset for it, data.json.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench export ar1 data.csv --to stan-kalman --out stan",
            "  dsembench export arp diary.csv --set p=2 --id subject --columns mood --to stan-joint"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ExportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--to",
            required = true,
            paramLabel = "stan-kalman|stan-joint",
            description = "stan-kalman integrates the latent states out; stan-joint samples them.")
    private String target;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder to write to. Default: results/<experiment>-<target>.")
    private @Nullable Path out;

    @Mixin
    private final ModelOnData input = new ModelOnData();

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        List<String> targets = Stream.of(StanForm.values()).map(StanForm::label).toList();
        StanForm form = Stream.of(StanForm.values())
                .filter(known -> known.label().equals(target))
                .findFirst()
                .orElseThrow(() -> new InputException("--to: expected " + String.join(" or ", targets) + ", not '"
                        + target + "'." + Spelling.hint(target, targets)));
        Fit fit = input.read();
        Scenario scenario = fit.scenario();
        StanProgram.refusal(scenario.model(), form).ifPresent(reason -> {
            throw new InputException(scenario.experiment().name() + " cannot be exported to " + target + ": " + reason);
        });
        StanProgram program = StanProgram.of(fit.model(), fit.input().data(), form);
        PrintWriter output = spec.commandLine().getOut();
        fit.understood().forEach(sentence -> output.println(Escape.line(sentence)));
        fit.warnings().forEach(warning -> warn(warning.text()));
        for (int q = 0; q < program.reported().size(); q++) {
            String name = scenario.model().reported().get(q).name();
            if (!name.equals(program.reported().get(q))) {
                warn("Stan does not allow the name " + name + ", so it is called "
                        + program.reported().get(q) + " there.");
            }
        }
        Path folder = out == null
                ? Path.of("results", FileNames.of(scenario.experiment().name()) + "-" + target)
                : out;
        new OutputFolder(folder, "export", force.given()).add(draft -> {
            AtomicFile.write(draft.resolve("model.stan"), program.source(heading(scenario, form)));
            AtomicFile.write(
                    draft.resolve("data.json"), program.data(fit.input().data()).toJson());
        });
        output.println("Wrote " + folder.resolve("model.stan") + " and " + folder.resolve("data.json"));
        return ExitStatus.OK;
    }

    private static List<String> heading(Scenario scenario, StanForm form) {
        List<String> lines = new ArrayList<>(List.of(
                scenario.experiment().title(),
                "Written by dsembench, with the latent states "
                        + (form == StanForm.KALMAN ? "integrated out by a Kalman filter." : "as parameters."),
                ""));
        lines.addAll(scenario.equations());
        return lines;
    }

    private void warn(String text) {
        spec.commandLine().getErr().println("warning: " + Escape.line(text));
    }
}
