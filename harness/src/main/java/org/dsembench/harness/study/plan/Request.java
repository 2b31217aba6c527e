package org.dsembench.harness.study.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.SamplerEntry;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.DataFile;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Seeds;
import org.dsembench.harness.study.run.DataFolder;
import org.dsembench.harness.study.store.Replacement;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.model.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * The study that a command line asks for.
 *
 * @param fixed the design factors after {@code --set}; each applies to the experiments that have it
 * @param labels the labels of the samplers to run, or none for those that each descriptor lists
 * @param replicates the datasets per condition, or null for each descriptor's own number
 * @param command what to type to ask for the same again
 * @param reference whether each dataset gets a reference posterior
 * @param pilot whether to run the paper's pilot of each experiment in its place
 * @param replaced labels of samplers whose stored runs are to be made again
 * @param data a folder of datasets, or null to simulate them
 */
public record Request(
        List<Experiment> experiments,
        Map<String, Double> fixed,
        List<String> labels,
        @Nullable Integer replicates,
        Overrides overrides,
        boolean quick,
        long seed,
        String command,
        boolean reference,
        boolean pilot,
        List<String> replaced,
        @Nullable Path data) {
    private static final long MAX_RUNS = 1_000_000;

    /** The most values that are simulated in advance, to find a design that gives no data before anything is written. */
    private static final long TRIAL_VALUES = 500_000;

    /**
     * Checks everything that can be checked before sampling, and writes nothing.
     *
     * @param folder where the study is or will be
     * @throws InputException for a bad request, or one that contradicts what the folder holds
     */
    public List<Plan> plans(Path folder, Samplers samplers) {
        fixed.keySet().forEach(this::requireFactor);
        List<Plan> stored = Study.preview(folder, List.of()).plans();
        List<Plan> plans = new ArrayList<>();
        for (Experiment described : experiments) {
            Experiment experiment = pilot ? Pilot.of(described) : described;
            if (plans.stream().anyMatch(plan -> plan.experiment().equals(experiment.name()))) {
                throw new InputException(
                        "two experiments are called '" + experiment.name() + "'; rename " + experiment.file());
            }
            plans.add(plan(quick ? experiment.quick() : experiment, stored, samplers));
        }
        overrides.requireTuned(
                plans.stream().flatMap(plan -> plan.cells().stream()).toList());
        requireRoom(folder, plans, replaced, samplers);
        return plans;
    }

    /** Throws an {@link InputException} if the plans contradict what the folder holds, or make the study too large. */
    static void requireRoom(Path folder, List<Plan> plans, List<String> replaced, Samplers samplers) {
        long runs =
                Study.preview(folder, plans, Replacement.of(folder, plans, replaced, samplers::revision))
                        .plans()
                        .stream()
                        .mapToLong(Plan::runs)
                        .sum();
        if (runs > MAX_RUNS) {
            throw new InputException(
                    String.format(Locale.ROOT, "the study would have %,d runs, and the limit is %,d", runs, MAX_RUNS));
        }
    }

    static void requireDistinctLabels(List<Cell> cells) {
        if (cells.stream().map(cell -> cell.run(1)).distinct().count() < cells.size()) {
            throw new InputException("two samplers of " + cells.get(0).experiment()
                    + " have one label. With --reference, the labels 'reference' and 'confirmation' are taken.");
        }
    }

    private Plan plan(Experiment experiment, List<Plan> stored, Samplers samplers) {
        Map<String, Double> factorValues = new LinkedHashMap<>(fixed);
        factorValues.keySet().removeIf(factor -> !experiment.accepts(factor));
        // The stored conditions count too, or a changed model could enter the study under a new condition.
        Map<String, String> definitions = new LinkedHashMap<>();
        stored.stream()
                .filter(plan -> plan.experiment().equals(experiment.name()))
                .forEach(plan -> definitions.putAll(Definitions.under(experiment, plan.conditions())));
        List<Cell> cells = new ArrayList<>();
        Optional<DataFolder> dataFolder =
                Optional.ofNullable(data).map(folder -> DataFolder.of(folder, experiment, factorValues));
        List<DataFile> files = dataFolder.map(DataFolder::files).orElse(List.of());
        List<Condition> conditions = dataFolder
                .map(folder -> List.of(conditionOf(folder, experiment, stored)))
                .orElseGet(() -> simulable(experiment, factorValues));
        int described = files.isEmpty() ? experiment.replicates() : files.size();
        int count = replicates != null ? replicates : pilot ? Math.min(Pilot.REPLICATES, described) : described;
        List<Cell> replacedCells = stored.stream()
                .filter(plan -> plan.experiment().equals(experiment.name()))
                .flatMap(plan -> plan.cells().stream())
                .filter(cell -> replaced.contains(cell.family()))
                .toList();
        if (dataFolder.isPresent() && count > files.size()) {
            throw new InputException(
                    "--replicates is " + count + ", but " + data + " holds " + files.size() + " datasets");
        }
        for (Condition condition : conditions.stream()
                .flatMap(one -> experiment.fittedUnder(one).stream())
                .toList()) {
            Scenario scenario = experiment.scenario(condition);
            definitions.put(condition.canonical(), scenario.canonical());
            for (String label : labels(scenario)) {
                cells.addAll(cells(scenario, label, samplers, replicatesOf(label, condition, count, replacedCells)));
            }
            if (reference) {
                cells.addAll(References.cells(scenario, samplers, count));
            }
        }
        cells.addAll(replacedOutsideTheDesign(experiment, replacedCells, cells, samplers));
        requireDistinctLabels(cells);
        return new Plan(
                experiment.name(),
                (pilot ? "Pilot: " : "") + experiment.title(),
                experiment.source(),
                definitions,
                seed,
                quick,
                overrides.scale(),
                List.of(command),
                cells,
                pilot,
                files);
    }

    /** The design's conditions. Throws an {@link InputException} if one of them can give no data. */
    private List<Condition> simulable(Experiment experiment, Map<String, Double> factorValues) {
        List<Condition> conditions = experiment.conditions(factorValues);
        long simulated = 0;
        for (Condition condition : conditions) {
            Scenario scenario = experiment.scenario(condition).generating();
            scenario.requireSimulable();
            long values = (long) condition.participants()
                    * condition.occasions()
                    * scenario.model().variables().size();
            if (simulated + values <= TRIAL_VALUES) {
                simulated += values;
                Dataset data = Generator.simulate(scenario, Seeds.data(seed, experiment.name(), condition, 1));
                experiment
                        .fittedUnder(condition)
                        .forEach(fitted -> experiment.scenario(fitted).select(scenario.model(), data));
            }
        }
        return conditions;
    }

    /** The condition of a folder's datasets. A stored study keeps its N and T, or added files would redo all its runs. */
    private static Condition conditionOf(DataFolder folder, Experiment experiment, List<Plan> stored) {
        Map<String, Double> factors = new LinkedHashMap<>(folder.condition().factors());
        stored.stream()
                .filter(plan -> plan.experiment().equals(experiment.name())
                        && !plan.files().isEmpty())
                .map(plan -> plan.cells().get(0).condition())
                .forEach(earlier -> List.of("N", "T").forEach(size -> factors.put(size, earlier.value(size))));
        return new Condition(factors);
    }

    /** The cells of one label: the sampler itself, or its variants in a sweep. */
    private List<Cell> cells(Scenario scenario, String label, Samplers samplers, int count) {
        Cell cell = overrides.cell(scenario, label, samplers, count);
        List<Tuning> tunings = pilot ? Pilot.tunings(cell, overrides, quick) : overrides.tuningsOf(label);
        return Tuning.sweep(cell, tunings, samplers.get(cell.algorithm()));
    }

    /** Unless the command gives a number, a replaced sampler gets at least as many replicates as it had. */
    private int replicatesOf(String label, Condition condition, int usual, List<Cell> replacedCells) {
        return replicates != null
                ? replicates
                : replacedCells.stream()
                        .filter(cell ->
                                cell.family().equals(label) && cell.condition().equals(condition))
                        .mapToInt(Cell::replicates)
                        .reduce(usual, Math::max);
    }

    /** New cells for the replaced samplers under the stored conditions that the design lacks and --set allows. */
    private List<Cell> replacedOutsideTheDesign(
            Experiment experiment, List<Cell> replacedCells, List<Cell> asked, Samplers samplers) {
        Set<Condition> covered = asked.stream().map(Cell::condition).collect(Collectors.toSet());
        return replacedCells.stream()
                .filter(cell -> !covered.contains(cell.condition()) && agreesWithSet(experiment, cell.condition()))
                .flatMap(cell -> cells(
                        experiment.scenario(cell.condition()),
                        cell.family(),
                        samplers,
                        replicatesOf(cell.family(), cell.condition(), 1, replacedCells))
                        .stream())
                .distinct()
                .toList();
    }

    private boolean agreesWithSet(Experiment experiment, Condition condition) {
        return fixed.entrySet().stream()
                .filter(factor -> experiment.accepts(factor.getKey()))
                .allMatch(factor -> factor.getValue().equals(condition.factors().get(factor.getKey())));
    }

    private List<String> labels(Scenario scenario) {
        List<String> chosen = labels.isEmpty()
                ? scenario.samplers().stream().map(SamplerEntry::label).toList()
                : labels;
        if (chosen.isEmpty() && replaced.isEmpty()) {
            throw new InputException(
                    scenario.experiment().file() + " lists no samplers; add a 'samplers' section or give --sampler");
        }
        return Stream.concat(chosen.stream(), replaced.stream()).distinct().toList();
    }

    private void requireFactor(String factor) {
        if (experiments.stream().noneMatch(experiment -> experiment.accepts(factor))) {
            List<String> valid = experiments.stream()
                    .flatMap(experiment -> experiment.factors().stream())
                    .distinct()
                    .toList();
            throw new InputException("--set: there is no factor '" + factor + "'; expected one of "
                    + String.join(", ", valid) + "." + Spelling.hint(factor, valid));
        }
    }
}
