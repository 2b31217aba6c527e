package org.dsembench.harness.cli.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.SamplerSources;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.cluster.TaskList;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench task}, which the scripts of {@code submit} call. */
@Command(name = "task", hidden = true, description = "Make the runs of one task of a submission.")
public final class TaskCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The study's folder.")
    private Path folder = Path.of("");

    @Option(names = "--list", required = true, paramLabel = "FILE", description = "The submission's tasks.tsv.")
    private Path list = Path.of("");

    @Option(names = "--number", required = true, paramLabel = "N", description = "The task, counted from 1.")
    private int number;

    @Option(names = "--retry", description = "Also redo the runs that failed or timed out.")
    private boolean retry;

    @Option(
            names = SamplerSources.TRUSTED_COPY,
            paramLabel = "PATH",
            description = "A jar or program within the study's folder that the task may run.")
    private List<Path> trusted = new ArrayList<>();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Override
    public Integer call() {
        Study study = Study.open(folder);
        MissingRuns missing = MissingRuns.of(study, TaskList.read(list).runs(study, number), retry, false);
        Scheduler scheduler = resources.scheduler();
        List<String> needed =
                missing.pending().stream().map(run -> run.cell().algorithm()).toList();
        Samplers samplers = sources.samplers(folder, study, needed, this::requireTrusted);
        Workload workload = new Workload(study, samplers, resources.keptDraws(), scheduler.threads());
        sources.requireUnchanged(study);
        Runner runner = new Runner(workload, scheduler);
        return RunCommand.work(
                                runner,
                                missing,
                                Objects.requireNonNull(spec).commandLine().getErr())
                        == 0
                ? ExitStatus.OK
                : ExitStatus.FAILED;
    }

    private void requireTrusted(List<Path> copies) {
        if (!trusted.stream().map(folder::resolve).toList().containsAll(copies)) {
            throw new InputException("the code of a sampler has changed since this task was submitted. Submit again.");
        }
    }
}
