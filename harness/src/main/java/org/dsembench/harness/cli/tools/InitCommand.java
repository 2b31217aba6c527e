package org.dsembench.harness.cli.tools;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Experiment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench init}. */
@Command(
        name = "init",
        description = "Copy a built-in experiment's YAML descriptor, to start a model of your own from it.",
        footerHeading = "%nExamples:%n",
        footer = {"  dsembench init ar1 --out my-study.yaml", "  dsembench init diary-var --out my-model.yaml"})
public final class InitCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            paramLabel = "EXPERIMENT",
            arity = "0..1",
            description = "The name of a built-in experiment (see 'dsembench list'). Default: ar1.")
    private String name = "ar1";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A new file, or a folder for it. Default: my-<experiment>.yaml.")
    private Path out = Path.of("");

    @Override
    public Integer call() {
        if (!Experiment.BUNDLED.contains(name)) {
            throw new InputException("there is no bundled descriptor '" + name + "'; expected one of "
                    + String.join(", ", Experiment.BUNDLED) + "." + Spelling.hint(name, Experiment.BUNDLED));
        }
        Path file = Files.isDirectory(out) ? out.resolve("my-" + name + ".yaml") : out;
        if (Files.isRegularFile(file)) {
            throw new InputException(file + " exists already; choose another name with --out");
        }
        AtomicFile.write(file, Experiment.load(name).source());
        String example = Experiment.TEMPLATES.contains(name) ? "fit %s DATA --columns NAMES" : "run %s --quick";
        Objects.requireNonNull(spec)
                .commandLine()
                .getErr()
                .println("Wrote " + file + ". Edit it, then try: dsembench "
                        + example.formatted(Shell.quote(file.toString())));
        return ExitStatus.OK;
    }
}
