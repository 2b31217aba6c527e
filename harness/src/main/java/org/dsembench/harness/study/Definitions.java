package org.dsembench.harness.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;

/** Ties a stored plan to its descriptor. */
public final class Definitions {
    private Definitions() {}

    /** The descriptor as it was frozen in the plan. */
    public static Experiment experiment(Plan plan) {
        Experiment experiment =
                Experiment.parse(plan.experiment(), "the stored descriptor of " + plan.experiment(), plan.descriptor());
        return plan.quick() ? experiment.quick() : experiment;
    }

    /** What a descriptor says under conditions that may come from another version of it. */
    public static Map<String, String> under(Experiment experiment, List<Condition> conditions) {
        Map<String, String> definitions = new LinkedHashMap<>();
        for (Condition condition : conditions) {
            try {
                definitions.put(
                        condition.canonical(), experiment.scenario(condition).canonical());
            } catch (InputException e) {
                definitions.put(
                        condition.canonical(),
                        "no model for the stored condition " + condition + ": " + e.getMessage());
            }
        }
        return definitions;
    }
}
