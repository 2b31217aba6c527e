package org.dsembench.harness.cli.tools;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.catalog.program.bridge.Clients;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.io.files.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dsembench clients}. */
@Command(
        name = "clients",
        description =
                "Write dsembench.py and dsembench.R, with which Python and R can fit a data frame, or evaluate a model's log density and gradient.",
        footerHeading = "%nExamples:%n",
        footer = {"  dsembench clients", "  dsembench clients --out notebooks"})
public final class ClientsCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write to. Default: the current folder.")
    private Path out = Path.of(".");

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        // The start script gives its own path.
        String program = System.getenv().getOrDefault("DSEMBENCH_SCRIPT", "");
        new OutputFolder(out, "clients", force.given()).add(draft -> Clients.writeTo(draft, program));
        Objects.requireNonNull(spec)
                .commandLine()
                .getOut()
                .println("Wrote " + out.resolve(Clients.PYTHON) + " and " + out.resolve(Clients.R));
        return ExitStatus.OK;
    }
}
