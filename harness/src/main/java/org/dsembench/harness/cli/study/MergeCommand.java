package org.dsembench.harness.cli.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.store.FrozenSamplers;
import org.dsembench.harness.study.store.Merger;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench merge}. */
@Command(
        name = "merge",
        description = "Join studies that were run in separate folders, and report on the whole.",
        footerHeading = "%nExamples:%n",
        footer = {"  dsembench merge from-laptop from-server --out results/ar1"})
public final class MergeCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(MergeCommand.class);

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "DIR", description = "The studies to join. They are not changed.")
    private List<Path> sources = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "A new folder, or a study to add to.")
    private Path out = Path.of("");

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        List<FrozenSamplers> added =
                sources.stream().map(Study::open).map(FrozenSamplers::new).toList();
        FrozenSamplers target = new FrozenSamplers(Study.preview(out, List.of()));
        for (FrozenSamplers source : added) {
            target.requireAlike(source);
            added.forEach(source::requireAlike);
        }
        Merger merger = Merger.of(sources, out);
        try {
            Merger.Merged merged = merger.merge();
            added.forEach(target::adopt);
            merged.damaged().forEach(damaged -> LOG.warn("{} is left out: {}", damaged.file(), damaged.reason()));
            line.getErr().println("Runs copied to " + out + ": " + merged.copied());
            ReportCommand.write(out, force.given(), line.getOut());
        } catch (InputException e) {
            // Writing has begun, so the status for bad input, which promises that nothing was written, would be wrong.
            line.getErr().println("error: " + e.getMessage());
            return ExitStatus.FAILED;
        }
        return ExitStatus.OK;
    }
}
