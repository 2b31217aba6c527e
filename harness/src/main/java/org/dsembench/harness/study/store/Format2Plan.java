package org.dsembench.harness.study.store;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;

/** Rearranges the YAML of a plan of format 1 or 2 into that of {@link PlanFile.Contents}. */
final class Format2Plan {
    private Format2Plan() {}

    /** These formats have the plan's own keys at the top of the file. */
    static boolean wrote(Map<String, Object> yaml) {
        return yaml.containsKey("experiment");
    }

    static Map<String, Object> upgrade(Map<String, Object> yaml) {
        Map<String, Object> plan = new HashMap<>(yaml);
        plan.putIfAbsent("files", List.of());
        plan.put(
                "descriptor",
                Format2Descriptor.upgrade(
                        String.valueOf(yaml.get("descriptor")),
                        !maps(plan, "files").isEmpty()));
        // Format 1 shows a pilot only by the option in its commands.
        plan.putIfAbsent("pilot", String.valueOf(yaml.get("commands")).matches("(?s).* --pilot\\b.*"));
        Map<String, Object> definitions = new LinkedHashMap<>();
        for (Map<String, Object> definition : maps(yaml, "definitions")) {
            definitions.put(condition(definition).canonical(), Objects.requireNonNull(definition.get("text")));
        }
        plan.put("definitions", definitions);
        plan.put(
                "cells",
                maps(yaml, "cells").stream()
                        .map(cell -> upgradeCell(cell, String.valueOf(yaml.get("experiment"))))
                        .toList());
        return Map.of("plan", plan, "superseded", yaml.getOrDefault("replaces", List.of()));
    }

    private static Map<String, Object> upgradeCell(Map<String, Object> yaml, String experiment) {
        Map<String, Object> cell = new HashMap<>(yaml);
        cell.put("experiment", experiment);
        cell.put("condition", condition(yaml));
        cell.put("ownStart", yaml.get("own_start"));
        cell.putIfAbsent("role", Role.COMPARED);
        cell.putIfAbsent("family", yaml.get("sampler"));
        cell.put(
                "stopping",
                yaml.containsKey("stop_by")
                        ? Map.of("measure", yaml.get("stop_by"), "amount", yaml.get("stop_at"))
                        : Stopping.FIXED);
        return cell;
    }

    @SuppressWarnings("unchecked")
    private static Condition condition(Map<String, Object> yaml) {
        return Condition.of((Map<String, Number>) Objects.requireNonNull(yaml.get("factors")))
                .fitting((String) yaml.getOrDefault("fitted", ""));
    }

    @SuppressWarnings("unchecked")
    private static List<Map<String, Object>> maps(Map<String, Object> yaml, String key) {
        return (List<Map<String, Object>>) Objects.requireNonNull(yaml.get(key));
    }
}
