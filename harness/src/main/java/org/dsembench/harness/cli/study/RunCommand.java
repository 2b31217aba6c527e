package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.cli.options.CheckedRequest;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.ResourceOptions;
import org.dsembench.harness.cli.options.StudyOptions;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.plan.Shard;
import org.dsembench.harness.study.plan.TimeLeft;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code dsembench run}. */
@Command(
        name = "run",
        description = "Simulate, sample, store and report. If you repeat the command, it makes only the missing runs.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench run ar1 --quick",
            "  dsembench run var1 --set K=2 --sampler nuts-kalman,gibbs --replicates 10",
            "  dsembench run paper --replicates 1 --scale 0.05 --out results/trial",
            "  dsembench run results/paper ar1 --replicates 100",
            "  dsembench run my-model.yaml --shard 3/8 --time-limit 30m"
        })
public final class RunCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private final StudyOptions options = new StudyOptions();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            converter = ShardValue.class,
            description = "Do only part I of N, counted from 1. The part that ends last writes the report.")
    private Shard shard = new Shard(1, 1);

    @Option(names = "--verify", description = "First read each stored file whole, and redo any that has changed.")
    private boolean verify;

    @Mixin
    private final ForceOption force = new ForceOption();

    @Option(names = "--no-report", description = "Make the runs, and leave the report to 'dsembench report'.")
    private boolean noReport;

    @Override
    public Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        CheckedRequest request = options.check(line.getCommandSpec());
        if (shard.count() > 1 && !options.replaced().isEmpty()) {
            throw new InputException(
                    "--replace cannot be combined with --shard, because one shard could move away the runs that another has just made. Use submit, or leave out --shard.");
        }
        Study preview = request.preview();
        MissingRuns missing = MissingRuns.of(preview, shard.of(request.runs()), options.retry, verify);
        Scheduler scheduler = resources.scheduler();
        Function<Study, Workload> workload =
                study -> new Workload(study, request.samplers(), resources.keptDraws(), scheduler.threads());
        workload.apply(preview).requireMemory(PlannedRun.cells(missing.pending()));
        request.warn(missing.pending());

        Study study = request.store();
        int unsuccessful = work(new Runner(workload.apply(study), scheduler), missing, line.getErr());

        String folder = Shell.quote(study.folder().toString());
        if (shard.count() > 1 && !isComplete(study, request)) {
            line.getErr()
                    .println("Other shards have runs to do. 'dsembench report " + folder + "' reports on those done.");
        } else if (!noReport) {
            ReportCommand.write(study.folder(), force.given(), line.getOut());
        }
        if (unsuccessful > 0) {
            line.getErr()
                    .println(unsuccessful + (unsuccessful == 1 ? " run" : " runs")
                            + " failed or timed out. 'dsembench status " + folder
                            + "' says why, and --retry runs them again.");
        }
        return unsuccessful == 0 ? ExitStatus.OK : ExitStatus.FAILED;
    }

    /** Makes the pending runs and shows the progress. Returns how many runs, earlier ones included, failed or timed out. */
    static int work(Runner runner, MissingRuns missing, PrintWriter err) {
        int pending = missing.pending().size();
        int threads = runner.scheduler().threads();
        err.println(String.format(
                Locale.ROOT,
                "%s: %,d %s to do%s, %,d stored already.",
                runner.workload().study().folder(),
                pending,
                pending == 1 ? "run" : "runs",
                pending == 0
                        ? ""
                        : " on " + threads + (threads == 1 ? " thread" : " threads") + " (" + ThisMachine.kernels()
                                + ")",
                missing.ok() + missing.unsuccessful()));
        TimeLeft timeLeft = new TimeLeft(missing.pending(), runner.workload()::size);
        try (Progress progress = new Progress(err, pending, timeLeft)) {
            return runner.run(missing, progress);
        }
    }

    private static boolean isComplete(Study study, CheckedRequest request) {
        return request.plans().stream()
                .flatMap(plan -> plan.cells().stream())
                .allMatch(cell -> IntStream.rangeClosed(1, cell.replicates()).allMatch(study.listed(cell)));
    }

    static final class ShardValue implements CommandLine.ITypeConverter<Shard> {
        @Override
        public Shard convert(String text) {
            Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text.strip());
            Shard shard = parts.matches()
                    ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
                    : new Shard(0, 0);
            if (shard.index() < 1 || shard.index() > shard.count()) {
                throw new TypeConversionException("expected I/N with I from 1 to N, such as 3/8, not '" + text + "'");
            }
            return shard;
        }
    }
}
