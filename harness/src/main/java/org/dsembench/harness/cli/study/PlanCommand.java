package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.dsembench.harness.cli.options.CheckedRequest;
import org.dsembench.harness.cli.options.ClusterOptions;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.StudyOptions;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.cluster.TaskPacking;
import org.dsembench.harness.study.plan.Forecast;
import org.dsembench.harness.study.plan.Forecaster;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code dsembench plan}. */
@Command(
        name = "plan",
        description =
                "Show the runs that are missing, and estimate their core-hours and disk from run files or a short trial. It writes nothing.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench plan paper",
            "  dsembench plan var1 --replicates 20 --scale 0.25",
            "  dsembench plan results/paper --replicates 100"
        })
public final class PlanCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private final StudyOptions options = new StudyOptions();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Override
    public Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        PrintWriter out = line.getOut();
        CheckedRequest request = options.check(line.getCommandSpec());
        Study study = request.preview();
        List<PlannedRun> planned = request.runs();
        List<PlannedRun> runs =
                MissingRuns.of(study, planned, options.retry, false).pending();
        request.warn(runs);
        request.announceReplacement(out);
        if (runs.isEmpty()) {
            out.println("All " + planned.size() + " runs are stored in " + study.folder() + ".");
            return ExitStatus.OK;
        }
        Map<Cell, Long> counts = runs.stream().collect(Collectors.groupingBy(PlannedRun::cell, Collectors.counting()));
        List<Cell> cells =
                PlannedRun.cells(planned).stream().filter(counts::containsKey).toList();
        int threads = resources.scheduler().threads();
        Workload workload = new Workload(study, request.samplers(), resources.keptDraws(), threads);
        long largestRun = cells.stream().mapToLong(workload::bytes).max().orElse(0);

        Map<Cell, Forecast> forecasts = new Forecaster(workload).forecast(cells, threads);

        Table table =
                new Table("experiment", "condition", "sampler", "runs", "chain time", "core-hours", "disk", "based on");
        double seconds = 0;
        double bytes = 0;
        for (Map.Entry<Cell, Forecast> entry : forecasts.entrySet()) {
            Cell cell = entry.getKey();
            Forecast one = entry.getValue();
            long count = counts.getOrDefault(cell, 0L);
            table.add(
                    cell.experiment(),
                    cell.condition(),
                    cell.sampler(),
                    count,
                    Durations.text(one.chainSeconds()),
                    count * one.coreSeconds() / 3600,
                    Memory.text(count * one.diskBytes()),
                    one.basis());
            seconds += count * one.coreSeconds();
            bytes += count * one.diskBytes();
        }
        out.println(table.toText());
        out.println(String.format(
                Locale.ROOT,
                "%d of %d runs to do: about %s core-hours and %s of disk.",
                runs.size(),
                planned.size(),
                Numbers.rounded(seconds / 3600),
                Memory.text(bytes)));
        out.println(String.format(
                Locale.ROOT,
                "Here, on %d %s: about %s.",
                threads,
                threads == 1 ? "thread" : "threads",
                Durations.text(seconds / threads)));
        TaskPacking packing = TaskPacking.byTime(runs, forecasts, 1, 0);
        out.println(String.format(
                Locale.ROOT,
                "On a cluster: %d one-core %s, the longest about %s. Ask for --time %dm --mem %dM.",
                packing.tasks().size(),
                packing.tasks().size() == 1 ? "task" : "tasks",
                Durations.text(packing.longestSeconds()),
                packing.minutesToAsk(),
                ClusterOptions.usualMegabytes(1, largestRun)));
        return ExitStatus.OK;
    }
}
