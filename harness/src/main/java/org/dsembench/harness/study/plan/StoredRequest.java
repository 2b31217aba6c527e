package org.dsembench.harness.study.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.DataFile;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.run.DataFolder;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The study that a command line asks for when it names a stored study. The stored cells are taken as they are, so
 * the result does not depend on the commands that planned them, or on today's defaults.
 *
 * @param experiments the names of the stored experiments to run, or none for all
 * @param fixed the design factors after {@code --set}, which choose among the stored conditions
 * @param labels the samplers to run, or none for all stored ones. One that the study lacks is added.
 * @param replicates the datasets per condition, or null for each cell's stored number
 * @param overrides new settings for the samplers that the command names, or null to keep their stored ones
 * @param seed another master seed, or null for the stored one
 * @param command what to type to ask for the same again
 * @param reference whether each dataset gets a reference posterior, if it has none
 * @param replaced labels of samplers whose stored runs are to be made again
 * @param data the folder that now holds the study's data files and perhaps more, or null
 */
public record StoredRequest(
        Study stored,
        List<String> experiments,
        Map<String, Double> fixed,
        List<String> labels,
        @Nullable Integer replicates,
        @Nullable Overrides overrides,
        @Nullable Long seed,
        String command,
        boolean reference,
        List<String> replaced,
        @Nullable Path data) {
    private static final int CONDITIONS_SHOWN = 12;

    /** Throws an {@link InputException} if the folder holds a fit or a check, or lacks what the options name. */
    public StoredRequest {
        for (Plan plan : stored.plans()) {
            if (!plan.isOfAStudy()) {
                throw new InputException(stored.folder() + " holds a fit or a check, and not a study. To make it"
                        + " again, repeat its command:\n  " + String.join("\n  ", plan.commands()));
            }
        }
        List<String> held = stored.plans().stream().map(Plan::experiment).toList();
        for (String name : experiments) {
            if (!held.contains(name)) {
                throw new InputException(
                        "%s has no experiment '%s'; expected one of %s.%s To add an experiment, name it alone and give the folder as --out."
                                .formatted(stored.folder(), name, String.join(", ", held), Spelling.hint(name, held)));
            }
        }
        List<String> factors = stored.cells().stream()
                .flatMap(cell -> cell.condition().factors().keySet().stream())
                .distinct()
                .toList();
        requireAmong("--set", "factor", fixed.keySet(), factors);
        requireAmong(
                "--replace",
                "sampler",
                replaced,
                stored.cells().stream().map(Cell::family).distinct().toList());
        if (data != null
                && stored.plans().stream().allMatch(plan -> plan.files().isEmpty())) {
            throw new InputException(
                    "--data: " + stored.folder() + " simulates its data. Start a new study from the descriptor.");
        }
    }

    /** The names of the stored samplers that the command runs. */
    public List<String> algorithms() {
        return chosenPlans()
                .flatMap(plan -> {
                    List<Condition> conditions = conditions(plan);
                    return plan.cells().stream()
                            .filter(cell -> isChosen(cell) && conditions.contains(cell.condition()));
                })
                .map(Cell::algorithm)
                .distinct()
                .toList();
    }

    /**
     * Checks everything that can be checked before sampling, and writes nothing.
     *
     * @param folder where the runs go: the stored study's folder, or another
     * @throws InputException for a bad request, or one that contradicts what that folder holds
     */
    public List<Plan> plans(Path folder, Samplers samplers) {
        List<Plan> plans = chosenPlans()
                .filter(plan -> !conditions(plan).isEmpty())
                .map(plan -> plan(plan, samplers))
                .filter(plan -> !plan.cells().isEmpty())
                .toList();
        if (plans.isEmpty()) {
            List<String> conditions = chosenPlans()
                    .flatMap(plan -> plan.cells().stream())
                    .filter(this::isChosen)
                    .map(cell -> cell.condition().toString())
                    .distinct()
                    .toList();
            if (conditions.isEmpty()) {
                throw new InputException("--sampler chooses among the stored samplers, and none of those that it names"
                        + " has run on " + String.join(" or ", experiments) + ".");
            }
            throw new InputException("--set chooses among the stored conditions, and matches none of them:\n  "
                    + ShortList.of(conditions, CONDITIONS_SHOWN, "\n  ")
                    + "\nTo add a condition, run the descriptor with --out and this folder.");
        }
        if (overrides != null) {
            overrides.requireTuned(
                    plans.stream().flatMap(plan -> plan.cells().stream()).toList());
        }
        Request.requireRoom(folder, plans, replaced, samplers);
        return plans;
    }

    private Stream<Plan> chosenPlans() {
        return stored.plans().stream().filter(plan -> experiments.isEmpty() || experiments.contains(plan.experiment()));
    }

    private Plan plan(Plan plan, Samplers samplers) {
        Experiment experiment = Definitions.experiment(plan);
        List<DataFile> files = files(plan, experiment);
        List<Cell> cells = new ArrayList<>();
        for (Condition condition : conditions(plan)) {
            cells.addAll(cells(plan, experiment.scenario(condition), samplers));
        }
        Map<String, String> definitions = new LinkedHashMap<>(plan.definitions());
        definitions.putAll(Definitions.under(experiment, plan.conditions()));
        Plan asked = new Plan(
                plan.experiment(),
                plan.title(),
                plan.descriptor(),
                definitions,
                plan.seed(),
                plan.quick(),
                plan.scale(),
                Stream.concat(plan.commands().stream(), Stream.of(command))
                        .distinct()
                        .toList(),
                cells,
                plan.pilot(),
                files);
        List<String> changes = plan.conflicts(asked, cell -> true);
        if (!changes.isEmpty()) {
            throw new InputException(stored.folder() + " was made with another model or other data:\n  "
                    + ShortList.of(changes, CONDITIONS_SHOWN, "\n  ") + "\nStart a new study from the descriptor.");
        }
        requireData(asked, experiment);
        return seed == null ? asked : asked.withSeed(seed);
    }

    private List<Cell> cells(Plan plan, Scenario scenario, Samplers samplers) {
        List<Cell> present = plan.cells().stream()
                .filter(cell -> cell.condition().equals(scenario.condition()))
                .toList();
        List<Cell> cells = new ArrayList<>();
        for (Cell cell : present) {
            if (isChosen(cell) && (overrides == null || cell.role() != Role.COMPARED)) {
                requireRunnable(cell, scenario, samplers);
                cells.add(replicates == null ? cell : cell.withReplicates(replicates));
            }
        }
        int count = replicates != null
                ? replicates
                : present.stream().mapToInt(Cell::replicates).max().orElseThrow();
        for (String label :
                Stream.concat(labels.stream(), replaced.stream()).distinct().toList()) {
            boolean isStored = present.stream().anyMatch(cell -> isNamed(cell, label));
            if (overrides != null ? isStored || labels.contains(label) : !isStored && isNew(label)) {
                Overrides settings = like(present.get(0), plan.scale());
                Cell cell = settings.cell(scenario, label, samplers, count);
                List<Tuning> tunings =
                        plan.pilot() ? Pilot.tunings(cell, settings, plan.quick()) : settings.tuningsOf(label);
                cells.addAll(Tuning.sweep(cell, tunings, samplers.get(cell.algorithm())));
            }
        }
        if (reference && present.stream().allMatch(cell -> cell.role() == Role.COMPARED)) {
            cells.addAll(References.cells(scenario, samplers, count));
        }
        Request.requireDistinctLabels(cells);
        return cells;
    }

    /** The command's settings, with a stored cell's chains and stopping rule where the command gives none. */
    private Overrides like(Cell cell, double scale) {
        Overrides given = overrides == null ? Overrides.NONE : overrides;
        boolean hasRule = !given.stopping().isFixed() || given.draws() != null || cell.role() != Role.COMPARED;
        return new Overrides(
                given.chains() == null ? cell.chains() : given.chains(),
                given.warmup(),
                given.draws(),
                scale,
                hasRule ? given.stopping() : cell.stopping(),
                given.tunings());
    }

    /** The plan's conditions that {@code --set} allows. A factor applies to the experiments that have it. */
    private List<Condition> conditions(Plan plan) {
        List<Condition> all = plan.conditions();
        Map<String, Double> values = new HashMap<>(fixed);
        values.keySet()
                .removeIf(factor -> all.stream().noneMatch(one -> one.factors().containsKey(factor)));
        return all.stream()
                .filter(condition -> values.entrySet().stream()
                        .allMatch(value ->
                                value.getValue().equals(condition.factors().getOrDefault(value.getKey(), 0.0))))
                .toList();
    }

    private boolean isChosen(Cell cell) {
        return (labels.isEmpty() && overrides == null)
                || (reference && cell.role() != Role.COMPARED)
                || replaced.contains(cell.family())
                || labels.stream().anyMatch(label -> isNamed(cell, label));
    }

    private boolean isNew(String label) {
        return stored.cells().stream().noneMatch(cell -> isNamed(cell, label));
    }

    private static boolean isNamed(Cell cell, String label) {
        return cell.family().equals(label) || cell.sampler().equals(label);
    }

    /** The stored data files, after those in {@code --data} have taken their places. */
    private List<DataFile> files(Plan plan, Experiment experiment) {
        if (data == null || plan.files().isEmpty()) {
            return plan.files();
        }
        Map<String, Double> factors = new HashMap<>(plan.conditions().get(0).factors());
        factors.keySet().removeAll(List.of("N", "T"));
        List<DataFile> found = DataFolder.of(data, experiment, factors).files();
        return Stream.concat(found.stream(), plan.files().stream().skip(found.size()))
                .toList();
    }

    private void requireData(Plan asked, Experiment experiment) {
        if (asked.files().isEmpty()) {
            return;
        }
        int count = asked.cells().stream().mapToInt(Cell::replicates).max().orElse(0);
        if (count > asked.files().size()) {
            throw new InputException("--replicates is %d, but %s has %d datasets. Give a folder with more as --data."
                    .formatted(count, stored.folder(), asked.files().size()));
        }
        Scenario scenario = experiment.scenario(conditions(asked).get(0));
        asked.files().subList(0, count).forEach(file -> DataFolder.dataset(scenario, file));
    }

    private static void requireRunnable(Cell cell, Scenario scenario, Samplers samplers) {
        Sampler sampler = samplers.get(cell.algorithm());
        String advice = " To go on without " + cell.family() + ", name the others with --sampler.";
        samplers.refusal(sampler, scenario.model()).ifPresent(reason -> {
            throw new InputException(
                    cell.sampler() + " cannot fit " + cell.experiment() + ": " + reason + "." + advice);
        });
        try {
            Settings.of(sampler, cell.settings());
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "the stored settings of " + cell.sampler() + " do not suit its code: " + e.getMessage() + "."
                            + advice,
                    e);
        }
    }

    private static void requireAmong(String option, String noun, Collection<String> names, List<String> valid) {
        for (String name : names) {
            if (!valid.contains(name)) {
                throw new InputException("%s: the study has no %s '%s'; expected one of %s.%s"
                        .formatted(option, noun, name, String.join(", ", valid), Spelling.hint(name, valid)));
            }
        }
    }
}
