package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ParameterOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.tools.power.PilotFit;
import org.dsembench.harness.tools.power.PowerDescriptor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench init}. */
@Command(
        name = "init",
        description = "Copy a built-in experiment's YAML descriptor for you to edit, or turn a fit into a power study.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench init ar1 --out my-study.yaml",
            "  dsembench init diary-var --out my-model.yaml",
            "  dsembench init --from results/diary-var-fit --parameter 'phi[2,1]' --out power.yaml"
        })
public final class InitCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            paramLabel = "EXPERIMENT",
            arity = "0..1",
            description = "The name of a built-in experiment (see 'dsembench list'). Default: ar1.")
    private @Nullable String name;

    @Option(
            names = "--from",
            paramLabel = "DIR",
            description =
                    "A fit's folder. The study gets its model, its estimates as the truth, and its data's design.")
    private @Nullable Path from;

    @Mixin
    private final ParameterOption parameters = new ParameterOption();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description =
                    "A new file, or a folder for it. Default: my-<experiment>.yaml, or with --from <experiment>-power.yaml.")
    private Path out = Path.of("");

    @Override
    public Integer call() {
        PrintWriter err = Objects.requireNonNull(spec).commandLine().getErr();
        if (from != null && name != null) {
            throw new InputException("--from takes the model from the fit, so leave out '" + name + "'");
        } else if (from != null) {
            return fromFit(PilotFit.read(from), err);
        } else if (!parameters.names().isEmpty()) {
            throw new InputException(
                    "--parameter names the effect of a study that is made from a fit; give --from DIR too");
        }
        return copy(Objects.requireNonNullElse(name, "ar1"), err);
    }

    private int copy(String bundled, PrintWriter err) {
        if (!Experiment.BUNDLED.contains(bundled)) {
            throw new InputException("there is no bundled descriptor '" + bundled + "'; expected one of "
                    + String.join(", ", Experiment.BUNDLED) + "." + Spelling.hint(bundled, Experiment.BUNDLED));
        }
        Path file = newFile("my-" + bundled + ".yaml");
        AtomicFile.write(file, Experiment.load(bundled).source());
        String example = Experiment.TEMPLATES.contains(bundled) ? "fit %s DATA --columns NAMES" : "run %s --quick";
        err.println(
                "Wrote " + file + ". Edit it, then try: dsembench " + example.formatted(Shell.quote(file.toString())));
        return ExitStatus.OK;
    }

    private int fromFit(PilotFit fit, PrintWriter err) {
        Path file = newFile(FileNames.of(fit.plan().experiment()) + "-power.yaml");
        PowerDescriptor.Written study = PowerDescriptor.from(fit, parameters.names(), file.toString());
        AtomicFile.write(file, study.text());
        study.notes().forEach(note -> err.println("note: " + Escape.line(note)));
        study.warnings().forEach(warning -> err.println("warning: " + Escape.line(warning)));
        if (study.obstacle().isPresent()) {
            err.println("Wrote " + file + ", but it cannot be run until you edit it: "
                    + Escape.line(study.obstacle().get()));
            return ExitStatus.FAILED;
        }
        err.println("Wrote %1$s. 'dsembench plan %2$s' says how long it takes. Then try: dsembench run %2$s%3$s"
                .formatted(file, Shell.quote(file.toString()), study.namesEffect() ? "" : " --parameter NAME"));
        return ExitStatus.OK;
    }

    private Path newFile(String defaultName) {
        Path file = Files.isDirectory(out) ? out.resolve(defaultName) : out;
        if (Files.isRegularFile(file)) {
            throw new InputException(file + " exists already; choose another name with --out");
        }
        return file;
    }
}
