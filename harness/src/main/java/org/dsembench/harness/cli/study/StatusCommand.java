package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.cluster.BatchSystem;
import org.dsembench.harness.study.cluster.ClusterException;
import org.dsembench.harness.study.cluster.QueuedJobs;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench status}. */
@Command(
        name = "status",
        description = "Show a study's planned, done, failed and timed-out runs. It changes nothing.",
        footerHeading = "%nExamples:%n",
        footer = {"  dsembench status results/ar1", "  dsembench status results/paper-run --verify"})
public final class StatusCommand implements Callable<Integer> {
    private static final int FAULTS_SHOWN = 20;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The study's folder.")
    private Path folder = Path.of("");

    @Option(names = "--verify", description = "Read each stored file whole, and compare it with its checksum.")
    private boolean verify;

    /** The columns of the table. */
    private enum Count {
        PLANNED,
        DONE,
        FAILED,
        TIMEOUT,
        MISSING
    }

    private final List<String> faults = new ArrayList<>();
    private int faultCount;
    private int runsThatWaitedForACore;

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        Study study = Study.open(folder);
        Table table =
                new Table("experiment", "condition", "sampler", "planned", "done", "failed", "timeout", "missing");
        Map<Count, Integer> totals = zeros();
        for (Plan plan : study.plans()) {
            String name = plan.experiment() + (plan.quick() ? " (quick)" : "");
            for (Cell cell : plan.cells()) {
                Map<Count, Integer> counts = count(study, cell);
                table.add(name, cell.condition(), cell.sampler(), counts.values());
                counts.forEach((column, count) -> totals.merge(column, count, Integer::sum));
            }
        }
        out.println(table.toText());
        out.println(String.format(
                Locale.ROOT,
                "%d planned, %d done, %d failed, %d timed out, %d missing",
                totals.values().toArray()));
        for (BatchSystem system : BatchSystem.values()) {
            showQueue(system, study, out);
        }
        faults.forEach(fault -> out.println("  " + Escape.line(fault)));
        if (faultCount > faults.size()) {
            out.println("  and " + (faultCount - faults.size()) + " more");
        }
        if (runsThatWaitedForACore > 0) {
            out.println(
                    runsThatWaitedForACore + " of the runs had to wait for a core, so their wall times are too long.");
        }
        return ExitStatus.OK;
    }

    private static void showQueue(BatchSystem system, Study study, PrintWriter out) {
        try {
            QueuedJobs queued = system.queued(study);
            if (!queued.jobs().isEmpty()) {
                out.println(system.title() + " still has jobs of this study: " + queued.describe());
            }
        } catch (ClusterException e) {
            LoggerFactory.getLogger(StatusCommand.class).warn("{}", e.getMessage());
        }
    }

    private static Map<Count, Integer> zeros() {
        Map<Count, Integer> counts = new EnumMap<>(Count.class);
        EnumSet.allOf(Count.class).forEach(column -> counts.put(column, 0));
        return counts;
    }

    private Map<Count, Integer> count(Study study, Cell cell) {
        Map<Count, Integer> counts = zeros();
        counts.put(Count.PLANNED, cell.replicates());
        study.storedRuns(cell)
                .forEach(
                        found -> counts.merge(classify(verify ? study.verified(found.key()) : found), 1, Integer::sum));
        return counts;
    }

    private Count classify(StoredRun found) {
        if (found instanceof StoredRun.Stored stored) {
            RunRecord run = stored.run();
            if (stored.isOk()) {
                runsThatWaitedForACore += run.cost().disturbed() ? 1 : 0;
                return Count.DONE;
            }
            note(run.key() + ": " + run.status().label() + ": " + run.reason());
            return run.status() == Status.FAILED ? Count.FAILED : Count.TIMEOUT;
        } else if (found instanceof StoredRun.Damaged damaged) {
            note(damaged.file() + " counts as missing: " + damaged.reason());
        }
        return Count.MISSING;
    }

    private void note(String fault) {
        if (faultCount++ < FAULTS_SHOWN) {
            faults.add(fault);
        }
    }
}
