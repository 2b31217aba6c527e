package org.dsembench.harness.study;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;

/**
 * One sampler on one condition, with its planned number of replicates.
 *
 * @param sampler the label under which results are shown
 * @param algorithm the sampler's own name, which differs from the label when one sampler is listed twice
 * @param settings all of the sampler's settings, after every option was applied
 * @param ownStart whether it ignores the descriptor's initial values
 * @param family the label that the user gave. The variants in a sweep share it, and each has its own {@code sampler}.
 */
public record Cell(
        String experiment,
        Condition condition,
        String sampler,
        String algorithm,
        Map<String, Double> settings,
        boolean ownStart,
        int chains,
        int replicates,
        Role role,
        Stopping stopping,
        String family) {
    public Cell {
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
    }

    /** The draws per chain. Under a stopping rule, this is the first length at which the rule is tested. */
    public int draws() {
        return (int) setting("draws");
    }

    /** A setting's value, or 0 if the sampler has no such setting. */
    public double setting(String name) {
        return settings.getOrDefault(name, 0.0);
    }

    /** The run of one replicate, counted from 1. */
    public RunKey run(int replicate) {
        return new RunKey(experiment, condition, replicate, sampler);
    }

    public Cell withReplicates(int count) {
        return new Cell(
                experiment, condition, sampler, algorithm, settings, ownStart, chains, count, role, stopping, family);
    }

    public Cell withCondition(Condition other) {
        return new Cell(
                experiment, other, sampler, algorithm, settings, ownStart, chains, replicates, role, stopping, family);
    }

    /** This cell under another stopping rule, which is first tested at the given length. */
    public Cell withStopping(Stopping rule, int firstDraws) {
        Map<String, Double> changed = new LinkedHashMap<>(settings);
        changed.put("draws", (double) firstDraws);
        return new Cell(
                experiment, condition, sampler, algorithm, changed, ownStart, chains, replicates, role, rule, family);
    }

    /** A variant of this cell in a sweep, with its own label and settings. */
    public Cell variant(String label, Map<String, Double> newSettings) {
        return new Cell(
                experiment,
                condition,
                label,
                algorithm,
                newSettings,
                ownStart,
                chains,
                replicates,
                role,
                stopping,
                family);
    }

    /** Whether the two would make the same runs of a dataset. */
    public boolean hasSettingsOf(Cell other) {
        return unchangeable().equals(other.unchangeable());
    }

    /** What must not change between two runs of this cell. */
    Map<String, String> unchangeable() {
        Map<String, String> unchangeable =
                new TreeMap<>(Map.of("algorithm", algorithm, "chains", Integer.toString(chains)));
        unchangeable.put("start", ownStart ? "its own" : "the descriptor's");
        settings.forEach((name, value) -> unchangeable.put(name, Numbers.plain(value)));
        if (role != Role.COMPARED) {
            unchangeable.put("its role", role.label());
        }
        if (!stopping.isFixed()) {
            unchangeable.put("its length", stopping.toString());
        }
        return unchangeable;
    }
}
