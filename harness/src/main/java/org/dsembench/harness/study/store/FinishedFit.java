package org.dsembench.harness.study.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/**
 * The results of {@code fit}, as the commands that build on them open them.
 *
 * @param run the {@link Health#BY_RELIABILITY most reliable} of the samplers' finished runs
 */
public record FinishedFit(Study study, Plan plan, RunRecord run) {
    /** The beginning of the name of a subfolder in which a fit is put together, and which an incomplete fit leaves. */
    public static final String DRAFT_PREFIX = "unfinished-";

    private static final String EXPECTED = "; expected a folder that 'dsembench fit' wrote.";

    /** Throws an {@link InputException} unless the folder holds a fit with estimates. */
    public static FinishedFit open(Path folder) {
        if (!Study.isIn(folder)) {
            String state = Files.isDirectory(folder)
                    ? " holds no finished fit"
                    : Files.exists(folder) ? " is a file" : " does not exist";
            throw new InputException(folder + state + EXPECTED + pointerToDraft(folder));
        }
        Study study = Study.open(folder);
        Plan plan = study.plans().stream()
                .filter(Plan::isOfAFit)
                .findFirst()
                .orElseThrow(() -> new InputException(folder + " holds a study or a check, and no fit" + EXPECTED));
        RunRecord run = plan.cells().stream()
                .flatMap(study::records)
                .filter(stored -> stored.status() == Status.OK)
                .max(Comparator.comparing(RunRecord::health, Health.BY_RELIABILITY))
                .orElseThrow(() -> new InputException("the fit in " + folder
                        + " has no estimates, because no sampler finished or its run file is gone. Fit the data again."
                        + pointerToDraft(folder)));
        return new FinishedFit(study, plan, run);
    }

    /** Reads the fit's descriptor again, at the size of its data. */
    public Scenario scenario() {
        return Definitions.experiment(plan).scenario(run.key().condition());
    }

    /** A sentence that points to what an interrupted fit has left, or nothing. It starts with a blank. */
    private static String pointerToDraft(Path folder) {
        return Stream.ofNullable(folder.toFile().list())
                .flatMap(Arrays::stream)
                .filter(name -> name.startsWith(DRAFT_PREFIX) && Study.isIn(folder.resolve(name)))
                .sorted()
                .findFirst()
                .map(name -> " To use what an interrupted fit has left, give "
                        + Shell.quote(folder.resolve(name).toString()) + ".")
                .orElse("");
    }
}
