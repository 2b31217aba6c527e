package org.dsembench.harness.study.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.YamlEditor;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.study.Plan;

/**
 * Spells out the defaults under which a descriptor was stored in format 1 or 2, so that it keeps its model, its
 * simulated data and its reading of files.
 */
final class Format2Descriptor {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    private final YamlEditor descriptor;

    /** The value to state at each path of keys. */
    private final Map<List<String>, Object> spellings = new LinkedHashMap<>();

    private Format2Descriptor(String text, boolean readsFiles) {
        descriptor = new YamlEditor("the stored descriptor", text);
        YamlNode.Section root = descriptor.original();
        spellInitial(List.of(), root.list("initial"));
        spellDefault(List.of("restart"), "initial");
        spellCovariates(List.of(), root);
        for (YamlNode.Entry fitted : root.child("fitted").entries()) {
            if (fitted.value() instanceof YamlNode.Section changes) {
                List<String> path = List.of("fitted", fitted.key().value());
                changes.get("initial").ifPresent(initial -> spellInitial(path, initial.items()));
                spellCovariates(path, changes);
            }
        }
        // Simulation took beeps and night for factors like any other, and ignored the days of the data section.
        if (root.list("design").stream().anyMatch(part -> mentionsAny(part, "beeps", "night"))
                || (!readsFiles && mentionsAny(root.child("data"), "day", "beep", "beeps", "night"))) {
            spellDefault(List.of("simulate_nights"), "false");
        }
        if (readsFiles) {
            spellDefault(List.of("data", "night"), "none");
            spellDefault(List.of("data", "align"), "auto");
        }
    }

    static String upgrade(String text, boolean readsFiles) {
        Format2Descriptor old = new Format2Descriptor(text, readsFiles);
        old.spellings.forEach(old.descriptor::set);
        return old.descriptor.text();
    }

    /** The spellings that the stored plan has and the later one lacks, each as a line for its user to add. */
    static List<String> linesToAdd(Plan stored, Plan later) {
        if (stored.descriptor().equals(later.descriptor())) {
            return List.of();
        }
        YamlEditor storedDescriptor = new YamlEditor("the stored descriptor", stored.descriptor());
        return new Format2Descriptor(later.descriptor(), !later.files().isEmpty())
                .spellings.entrySet().stream()
                        .filter(spelling ->
                                storedDescriptor.get(spelling.getKey()).equals(Optional.of(spelling.getValue())))
                        .map(spelling -> line(spelling.getKey(), spelling.getValue()))
                        .toList();
    }

    private static String line(List<String> path, Object value) {
        boolean isItem = value instanceof List;
        int parents = isItem ? path.size() : path.size() - 1;
        return (isItem ? "- zero" : path.get(parents) + ": " + value)
                + (parents == 0 ? "" : "    # under " + String.join(" > ", path.subList(0, parents)));
    }

    private void spellDefault(List<String> path, String value) {
        if (descriptor.get(path).isEmpty()) {
            spellings.put(path, value);
        }
    }

    /** Whatever had no initial equation started at zero, and a stationary start held the covariates' first values. */
    private void spellInitial(List<String> parent, List<YamlNode> initial) {
        List<String> lines =
                new ArrayList<>(initial.stream().map(YamlNode::text).toList());
        lines.removeIf(NULLS::contains);
        List<String> path = append(parent, "initial");
        if (lines.isEmpty()) {
            spellings.put(path, "zero");
        } else if (lines.contains("stationary")) {
            spellings.put(path, "stationary_held");
        } else if (!lines.contains("zero") && !lines.contains("stationary_held")) {
            lines.add("zero");
            spellings.put(path, lines);
        }
    }

    private void spellCovariates(List<String> parent, YamlNode.Section model) {
        if (model.get("covariates").orElse(null) instanceof YamlNode.Section covariates) {
            for (YamlNode.Entry covariate : covariates.entries()) {
                YamlNode.Section keys = covariate.value().section();
                boolean within = keys.get("level").map(YamlNode::text).equals(Optional.of("within"));
                if (within && keys.get("simulate").isEmpty()) {
                    spellDefault(append(parent, "covariates", covariate.key().value(), "known"), "true");
                }
            }
        }
    }

    private static boolean mentionsAny(YamlNode section, String... keys) {
        return Stream.of(keys).anyMatch(key -> section.section().get(key).isPresent());
    }

    private static List<String> append(List<String> path, String... keys) {
        return Stream.concat(path.stream(), Stream.of(keys)).toList();
    }
}
