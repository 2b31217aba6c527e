package org.dsembench.harness.cli.study;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench pack}. */
@Command(
        name = "pack",
        description = {
            "Let a study be shared or committed without its draws.",
            "It copies each run's summary to summaries/. The study can then be reported, merged and extended without runs/."
        },
        footer = {"", "Example:", "  dsembench pack results/ar1"})
public final class PackCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The study's folder. No run file is changed or removed.")
    private Path folder = Path.of("");

    @Override
    public Integer call() {
        int packed = Study.open(folder).pack();
        Objects.requireNonNull(spec)
                .commandLine()
                .getOut()
                .println("Runs in " + folder.resolve("summaries") + ": " + packed);
        return ExitStatus.OK;
    }
}
