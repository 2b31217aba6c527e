package org.dsembench.harness.study.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.PowerParameters;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;

/**
 * The effects that a study's report gives the power for. Those that {@code --parameter} names are kept in the study, and
 * take the place of its descriptors' {@code power_for} until that is changed.
 */
public record ChosenParameters(Study study) {
    /** The names as results spell them. Throws an {@link InputException} for one that no model of the study has. */
    public List<String> resolve(List<String> typed) {
        return PowerParameters.resolveOption(typed, () -> study.plans().stream().flatMap(ChosenParameters::scenarios));
    }

    /** Keeps the names for this and later reports. Without any, an earlier choice stays. */
    public void keep(List<String> typed) {
        if (!typed.isEmpty()) {
            AtomicFile.write(file(), firstLine() + "\n" + String.join("\n", resolve(typed)) + "\n");
        }
    }

    /** The names that were chosen for an experiment. If the study has several, some may be another's. */
    public List<String> of(Plan plan) {
        try {
            List<String> lines = Files.exists(file()) ? Files.readAllLines(file()) : List.of();
            return lines.indexOf(firstLine()) == 0 ? lines.subList(1, lines.size()) : inDescriptor(plan);
        } catch (IOException e) {
            throw AtomicFile.refused("read", file(), e);
        }
    }

    private Path file() {
        return new StudyPaths(study.folder()).plans().resolve("parameter");
    }

    /** The file's first line states what the descriptors named at the time, so that a later change to them shows. */
    private String firstLine() {
        return "# In place of " + PowerParameters.KEY + ": "
                + study.plans().stream()
                        .flatMap(plan -> inDescriptor(plan).stream())
                        .toList();
    }

    private static List<String> inDescriptor(Plan plan) {
        try {
            return Definitions.experiment(plan).powerParameters();
        } catch (InputException unreadable) {
            // The runs of a descriptor that this version cannot read are still reported.
            return List.of();
        }
    }

    private static Stream<Scenario> scenarios(Plan plan) {
        Experiment experiment = Definitions.experiment(plan);
        return plan.conditions().stream().map(experiment::scenario);
    }
}
