package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.CheckedRequest;
import org.dsembench.harness.cli.options.ClusterOptions;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.StudyOptions;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.cluster.BatchSystem;
import org.dsembench.harness.study.cluster.QueuedJobs;
import org.dsembench.harness.study.cluster.Slurm;
import org.dsembench.harness.study.cluster.Submission;
import org.dsembench.harness.study.cluster.TaskPacking;
import org.dsembench.harness.study.cluster.TaskResources;
import org.dsembench.harness.study.plan.Forecast;
import org.dsembench.harness.study.plan.Forecaster;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dsembench submit}. */
@Command(
        name = "submit",
        description =
                "Run a study as job arrays on a cluster. If you repeat the command, it sends only the runs that are neither stored nor queued.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench submit paper --scheduler slurm --account nn1234k --throttle 200",
            "  dsembench submit ar1 --scheduler slurm --setup 'module load Java/17' --dry-run",
            "  dsembench submit ar1 --scheduler pbs --runs-per-task 20 --time 2h",
            "",
            "For submit, --threads is the number of cores of each task, by default 1."
        })
public final class SubmitCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(SubmitCommand.class);
    private static final String STORE_ONLY = "--store-only";

    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = "--scheduler",
            paramLabel = "NAME",
            description = "slurm (the default), pbs, sge or lsf. For the last three the scripts are only written.")
    private BatchSystem system = BatchSystem.SLURM;

    @Option(
            names = "--dry-run",
            description = "Write the plan and the scripts, but submit nothing and move no stored run.")
    private boolean dryRun;

    @Option(names = STORE_ONLY, hidden = true, description = "Store the plan and carry out --replace, and no more.")
    private boolean storeOnly;

    @Mixin
    private final StudyOptions options = new StudyOptions();

    @Mixin
    private final ResourceOptions perTask = new ResourceOptions();

    @Mixin
    private final ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        PrintWriter out = line.getOut();
        CheckedRequest request = options.check(line.getCommandSpec());
        boolean slurm = system == BatchSystem.SLURM && Slurm.isInstalled();
        if (system == BatchSystem.SLURM && !slurm && !dryRun) {
            throw new InputException(
                    "sbatch is not on the PATH. Submit from a login node, or write the scripts with --dry-run.");
        }
        Study preview = request.preview();
        // The queue is read before the disk, so a task that ends in between is seen in one of them.
        QueuedJobs queued = system.queued(preview);
        requireNoneQueuedForReplacement(request, queued);
        if (storeOnly) {
            request.store();
            return ExitStatus.OK;
        }
        MissingRuns missing = MissingRuns.of(preview, request.runs(), options.retry, false);
        List<PlannedRun> runs = missing.pending().stream()
                .filter(run -> !queued.contains(preview, run))
                .toList();
        out.println(String.format(
                Locale.ROOT,
                "%d done, %d failed or timed out, %d still queued, %d to submit.",
                missing.ok(),
                missing.unsuccessful(),
                missing.pending().size() - runs.size(),
                runs.size()));
        request.warn(runs);
        if (runs.isEmpty() && (queued.jobs().isEmpty() || queued.report())) {
            if (queued.jobs().isEmpty() && !dryRun) {
                ReportCommand.write(request.store().folder(), false, out);
            }
            return ExitStatus.OK;
        }

        int cpus = perTask.threads().orElse(1);
        Workload workload = new Workload(preview, request.samplers(), perTask.keptDraws(), cpus);

        long largestRun =
                PlannedRun.cells(runs).stream().mapToLong(workload::bytes).max().orElse(0);
        // Bad options are refused before the trial takes its time.
        long statedMinutes = cluster.resources(system, cpus, largestRun, 0).minutes();
        Path jar = ThisMachine.jar();
        TaskPacking packing = pack(runs, workload, cpus, statedMinutes);
        TaskResources resources = cluster.resources(system, cpus, largestRun, packing.minutesToAsk());
        int arraySize = cluster.arraySize > 0
                ? cluster.arraySize
                : (slurm ? Slurm.arraySize(resources) : OptionalInt.empty()).orElse(BatchSystem.USUAL_ARRAY_SIZE);

        // A dry run must move nothing, so it leaves the replacement to the script that submits the jobs.
        boolean deferred = dryRun && request.replacement().altersStudy();
        if (deferred) {
            request.announceReplacement(out);
        }
        Study study = deferred ? preview : request.store();
        Path folder = new Submission(study, system, resources, jar, taskArguments(request, study))
                .write(packing.tasks(), arraySize, deferred ? storingCommand(line) : List.of());
        out.println(String.format(
                Locale.ROOT,
                "Tasks: %d, each with %d CPU, %d MB and %s. Scripts and logs: %s",
                packing.tasks().size(),
                cpus,
                resources.megabytes(),
                resources.minutes() == 0 ? "the site's default time" : resources.clock(),
                folder));
        List<String> inherited = system == BatchSystem.SLURM ? Slurm.inheritedVariables(resources) : List.of();
        if (!inherited.isEmpty()) {
            out.println("Slurm will also act on " + String.join(", ", inherited) + " in your environment.");
        }
        if (slurm && !dryRun) {
            out.println(Slurm.submit(folder, resources, queued));
            out.println("Follow it with: dsembench status "
                    + Shell.quote(study.folder().toString()));
        } else {
            // The report's job is to wait for the jobs that are still queued, too.
            String earlier = String.join(":", queued.jobs().getOrDefault("", Set.of()));
            out.println(("Nothing was submitted. To submit: bash "
                            + Shell.quote(folder.resolve("submit.sh").toString()) + " " + earlier)
                    .strip());
        }
        return ExitStatus.OK;
    }

    /** A task that is still queued would store a run of the old code or settings after the replacement. */
    private void requireNoneQueuedForReplacement(CheckedRequest request, QueuedJobs queued) {
        if (request.replacement().isRepeat()) {
            return;
        }
        Study stored = Study.preview(request.folder(), List.of());
        if (PlannedRun.of(stored.plans()).stream()
                .anyMatch(run -> request.replacement().concerns(run.cell()) && queued.contains(stored, run))) {
            throw new InputException("--replace: " + system.title() + " still has jobs that make runs of this sampler ("
                    + queued.describe() + "). Cancel them or let them end, and then repeat the command.");
        }
    }

    /** The arguments that repeat this command, but only as far as storing its plan. */
    private static List<String> storingCommand(CommandLine line) {
        List<String> words = new ArrayList<>(line.getParent().getParseResult().originalArgs());
        words.add(words.indexOf(line.getCommandName()) + 1, STORE_ONLY);
        return words;
    }

    private TaskPacking pack(List<PlannedRun> runs, Workload workload, int cpus, long statedMinutes) {
        if (cluster.runsPerTask > 0) {
            return TaskPacking.byCount(runs, cluster.runsPerTask);
        }
        // One thread, because this is often a login node.
        Map<Cell, Forecast> forecasts = new Forecaster(workload).forecast(PlannedRun.cells(runs), 1);
        TaskPacking packing = TaskPacking.byTime(runs, forecasts, cpus, statedMinutes);
        if (statedMinutes > 0 && packing.longestSeconds() > 60.0 * statedMinutes) {
            LOG.warn(
                    "The longest run is expected to take {}, which is more than the time limit. Give a longer --time.",
                    Durations.text(packing.longestSeconds()));
        }
        return packing;
    }

    private List<String> taskArguments(CheckedRequest request, Study study) {
        List<String> words = new ArrayList<>(List.of("--keep-draws", Integer.toString(perTask.keptDraws())));
        if (Double.isFinite(perTask.timeLimit())) {
            words.addAll(List.of("--time-limit", Numbers.plain(perTask.timeLimit())));
        }
        if (options.retry) {
            words.add("--retry");
        }
        words.addAll(request.samplerOptionsOfTasks(study));
        return words;
    }
}
