package org.dsembench.harness.study.plan;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.SamplerEntry;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the command line changes about a descriptor's samplers. Null leaves a value to the descriptor.
 *
 * @param scale a factor on the draws, whether the descriptor or the command line gave them
 */
public record Overrides(
        @Nullable Integer chains,
        @Nullable Integer warmup,
        @Nullable Integer draws,
        double scale,
        Stopping stopping,
        List<Tuning> tunings) {
    /** Changes nothing. */
    public static final Overrides NONE = ofChains(null, null, null);

    /** The first length that a stopping rule tests. Diagnostics mean little on shorter chains. */
    private static final int FIRST_DRAWS = 100;

    /** The first length under a budget, from which the cost of a draw is learnt. */
    private static final int FIRST_DRAWS_UNDER_A_BUDGET = 20;

    /** The draws needed for each effective one. The smallest tail-ESS of independent draws is about a sixth short of their number. */
    private static final double DRAWS_PER_ESS = 1.2;

    /** Changes only the number and length of the chains. */
    public static Overrides ofChains(@Nullable Integer chains, @Nullable Integer warmup, @Nullable Integer draws) {
        return new Overrides(chains, warmup, draws, 1, Stopping.FIXED, List.of());
    }

    /** The cells of some labels. A label with a sweep has a cell for each combination of its values. */
    public List<Cell> cells(Scenario scenario, List<String> labels, Samplers samplers, int replicates) {
        return labels.stream()
                .map(label -> cell(scenario, label, samplers, replicates))
                .flatMap(cell -> Tuning.sweep(cell, tuningsOf(cell.sampler()), samplers.get(cell.algorithm())).stream())
                .toList();
    }

    /**
     * The cell of a fit's only sampler, which samples {@link Stopping#UNTIL_RELIABLE until it is reliable} unless an option
     * or the descriptor states a length. An approximation has no ESS, and so keeps its own length. So does a sampler that
     * is not built in, since it may have to start again for each greater length.
     */
    public Cell withDefaultLength(Cell cell, Scenario scenario, Samplers samplers) {
        Sampler sampler = samplers.get(cell.algorithm());
        SamplerEntry entry = inherited(scenario, scenario.sampler(cell.family()), sampler, samplers);
        boolean lengthIsStated = draws != null
                || scale != 1
                || !stopping.isFixed()
                || tunings.stream().anyMatch(tuning -> tuning.setting().equals("draws"))
                || scenario.experiment().isQuick()
                || entry.settings().containsKey("draws");
        if (lengthIsStated || sampler.approximate() || !BuiltInSamplers.names().contains(sampler.name())) {
            return cell;
        }
        Stopping rule = Stopping.UNTIL_RELIABLE;
        return cell.withStopping(rule, (int) Math.max(FIRST_DRAWS, DRAWS_PER_ESS * rule.amount() / cell.chains()));
    }

    List<Tuning> tuningsOf(String label) {
        return tunings.stream().filter(tuning -> tuning.label().equals(label)).toList();
    }

    /** Throws an {@link InputException} if a tuning names none of the cells. */
    public void requireTuned(List<Cell> cells) {
        List<String> labels = cells.stream()
                .filter(cell -> cell.role() == Role.COMPARED)
                .map(Cell::family)
                .distinct()
                .toList();
        for (Tuning tuning : tunings) {
            if (!labels.contains(tuning.label())) {
                throw new InputException("--tune: '" + tuning.label() + "' is not among the samplers to run, which are "
                        + String.join(", ", labels) + ". --sampler chooses them."
                        + Spelling.hint(tuning.label(), labels));
            }
        }
    }

    /**
     * The cell of the sampler that the scenario lists under this label, or else of the sampler with this name.
     *
     * @throws InputException for an unknown sampler, a bad setting or a model that the sampler refuses
     */
    public Cell cell(Scenario scenario, String label, Samplers samplers, int replicates) {
        Experiment experiment = scenario.experiment();
        SamplerEntry entry = scenario.sampler(label);
        List<String> labels = entry.line() > 0
                ? List.of()
                : scenario.samplers().stream().map(SamplerEntry::label).toList();
        String algorithm = algorithm(scenario, entry, samplers);
        Sampler sampler = samplers.find(algorithm)
                .orElseThrow(() -> fault(experiment, entry.line(), samplers.unknown(entry.sampler(), labels)));
        samplers.refusal(sampler, scenario.model()).ifPresent(reason -> {
            throw new InputException(label + " cannot fit " + experiment.file() + ": " + reason);
        });
        return cell(scenario, label, inherited(scenario, entry, sampler, samplers), algorithm, sampler, replicates);
    }

    /** The name of an entry's sampler. A jar or program that was added under the entry's label takes its place. */
    private static String algorithm(Scenario scenario, SamplerEntry entry, Samplers samplers) {
        String label = entry.label();
        String ownName = samplers.find(label).map(Sampler::name).orElse(label);
        if (ownName.equals(label)) {
            return entry.sampler();
        }
        if (!entry.sampler().equals(label) && !entry.sampler().equals(ownName)) {
            throw fault(
                    scenario.experiment(),
                    entry.line(),
                    "the label '%s' stands for %s here, so give %s another label"
                            .formatted(label, entry.sampler(), ownName));
        }
        return label;
    }

    /** The descriptor's entry for a sampler. If its label is not listed, that is the entry of its own name, or else of the sampler that it is a variant of. */
    private static SamplerEntry inherited(
            Scenario scenario, SamplerEntry entryOfLabel, Sampler sampler, Samplers samplers) {
        SamplerEntry entry = entryOfLabel.line() > 0 ? entryOfLabel : scenario.sampler(sampler.name());
        Set<String> seen = new HashSet<>();
        Optional<String> original = sampler.variantOf();
        while (entry.line() == 0 && original.isPresent() && seen.add(original.get())) {
            entry = scenario.sampler(original.get());
            original = samplers.find(original.get()).flatMap(Sampler::variantOf);
        }
        return entry;
    }

    private Cell cell(
            Scenario scenario, String label, SamplerEntry entry, String algorithm, Sampler sampler, int replicates) {
        Experiment experiment = scenario.experiment();

        List<String> known = sampler.settings().stream().map(Setting::name).toList();
        entry.settings().forEach((name, value) -> {
            try {
                Settings.of(sampler, Map.of(name, value));
            } catch (IllegalArgumentException e) {
                String hint = known.contains(name) ? "" : "." + Spelling.hint(name, known);
                throw fault(experiment, entry.settingLines().getOrDefault(name, entry.line()), e.getMessage() + hint);
            }
        });
        Map<String, Double> described = new HashMap<>(entry.settings());
        described.putIfAbsent("draws", (double)
                scenario.defaultDraws(Settings.of(sampler, Map.of()).draws()));
        int chainCount = chains == null ? experiment.chains() : chains;
        if (stopping.isBudget()) {
            described.put("draws", (double) FIRST_DRAWS_UNDER_A_BUDGET);
        } else if (!stopping.isFixed() && !sampler.approximate()) {
            described.put("draws", Math.max(FIRST_DRAWS, Math.ceil(stopping.amount() / chainCount)));
        }
        return new Cell(
                experiment.name(),
                scenario.condition(),
                label,
                algorithm,
                settings(sampler, described).asMap(),
                entry.ownStart(),
                chainCount,
                replicates,
                Role.COMPARED,
                stopping,
                label);
    }

    private Settings settings(Sampler sampler, Map<String, Double> described) {
        Map<String, Number> given = new HashMap<>(described);
        if (warmup != null) {
            given.put("warmup", warmup);
        }
        int unscaled = draws == null ? Settings.of(sampler, described).draws() : draws;
        given.put("draws", Math.max(1, Math.rint(unscaled * scale)));
        try {
            return Settings.of(sampler, given);
        } catch (IllegalArgumentException e) {
            throw new InputException(sampler.name() + ": " + e.getMessage(), e);
        }
    }

    private static InputException fault(Experiment experiment, int line, String message) {
        return line > 0 ? InputException.at(experiment.file(), line, message) : new InputException(message);
    }
}
