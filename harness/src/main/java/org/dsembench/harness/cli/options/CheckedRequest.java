package org.dsembench.harness.cli.options;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.ChosenParameters;
import org.dsembench.harness.study.store.Replacement;
import org.dsembench.harness.study.store.Study;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A study that a command asks for, after every check. Nothing is written until {@link #store} is called. */
public final class CheckedRequest {
    private static final Logger LOG = LoggerFactory.getLogger(CheckedRequest.class);

    private final List<Plan> plans;
    private final List<String> replacedLabels;
    private final Samplers samplers;
    private final SamplerSources sources;
    private final Replacement replacement;
    private final Study preview;
    private final List<String> effects;

    CheckedRequest(
            Path folder,
            List<Plan> plans,
            List<String> replacedLabels,
            Samplers samplers,
            SamplerSources sources,
            List<String> effects) {
        this.plans = plans;
        this.replacedLabels = replacedLabels;
        this.samplers = samplers;
        this.sources = sources;
        replacement = Replacement.of(folder, plans, replacedLabels, samplers::revision);
        preview = Study.preview(folder, plans, replacement);
        sources.requireUnchanged(preview);
        this.effects = new ChosenParameters(preview).resolve(effects);
    }

    public Path folder() {
        return preview.folder();
    }

    public List<Plan> plans() {
        return plans;
    }

    /** The runs that the command asks for, stored or not. */
    public List<PlannedRun> runs() {
        return PlannedRun.of(plans);
    }

    public Samplers samplers() {
        return samplers;
    }

    public Replacement replacement() {
        return replacement;
    }

    /** The study as it will be once it is stored. */
    public Study preview() {
        return preview;
    }

    /** Writes the plans and the effects of interest, sets the replaced runs aside and keeps copies of the added samplers. */
    public Study store() {
        Study study = Study.extend(folder(), plans, replacement);
        sources.freeze(study);
        new ChosenParameters(study).keep(effects);
        return study;
    }

    /** The options that give a cluster's task the added samplers that the study uses. */
    public List<String> samplerOptionsOfTasks(Study study) {
        return sources.optionsOfTasks(study);
    }

    /** For a command that only looks ahead: says how many runs the replacement would set aside. */
    public void announceReplacement(PrintWriter out) {
        if (replacement.altersStudy()) {
            out.println("Nothing has been moved. Stored runs that --replace will set aside: " + replacement.size());
        }
    }

    /** Logs the consequences that a user may not expect, given the runs that are about to be made. */
    public void warn(List<PlannedRun> pending) {
        if (replacement.isRepeat()) {
            replacedLabels.forEach(label -> LOG.info(
                    "{} has already been replaced with this code and these settings, so its new runs are kept."
                            + " To replace them as well, first delete the folder {}.",
                    label,
                    replacement.receiptsOf(label)));
        }
        sources.labels().stream()
                .filter(label -> preview.cells().stream()
                        .noneMatch(cell -> cell.algorithm().equals(label)))
                .forEach(label ->
                        LOG.warn("{} is not run, because neither --sampler nor the descriptor names it.", label));
        warnOfRunsNotMadeAgain();
        pending.stream().map(run -> run.cell().algorithm()).distinct().forEach(this::warnOfOtherCode);
    }

    private void warnOfRunsNotMadeAgain() {
        if (!replacement.altersStudy()) {
            return;
        }
        Set<RunKey> asked = runs().stream().map(PlannedRun::key).collect(Collectors.toSet());
        long leftMissing = PlannedRun.of(preview.plans()).stream()
                .map(PlannedRun::key)
                .filter(run -> replacement.setsAside(run) && !asked.contains(run))
                .count();
        if (leftMissing > 0) {
            LOG.warn(
                    "--replace also sets aside the runs beyond --replicates ({} of them), because other code or settings"
                            + " made them. They stay planned, and the same command without --replicates makes them.",
                    leftMissing);
        }
        List<String> dropped = replacement.withdrawn().stream()
                .filter(cell -> !asked.contains(cell.run(1)))
                .map(Cell::sampler)
                .distinct()
                .toList();
        if (!dropped.isEmpty()) {
            LOG.warn(
                    "--replace also sets aside the runs of {} and takes them out of the plan, because this command's"
                            + " --tune does not ask for them.",
                    String.join(", ", dropped));
        }
    }

    private void warnOfOtherCode(String algorithm) {
        List<String> labels = preview.cells().stream()
                .filter(cell -> cell.algorithm().equals(algorithm))
                .filter(cell -> preview.records(cell)
                        .anyMatch(run ->
                                run.status() == Status.OK && !run.revision().equals(samplers.revision(algorithm))))
                .map(Cell::family)
                .distinct()
                .toList();
        if (!labels.isEmpty()) {
            LOG.warn(
                    "{} has runs that another revision of {} made. The new runs will be stored with them, and the report"
                            + " will say that revisions are mixed. --replace {} makes the older runs again.",
                    folder(),
                    algorithm,
                    Shell.quote(String.join(",", labels)));
        }
    }
}
