package org.dsembench.harness.study;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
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
    public static Map<Condition, String> under(Experiment experiment, Set<Condition> conditions) {
        Map<Condition, String> definitions = new LinkedHashMap<>();
        for (Condition condition : conditions) {
            try {
                definitions.put(condition, experiment.scenario(condition).canonical());
            } catch (InputException e) {
                definitions.put(condition, "no model for the stored condition " + condition + ": " + e.getMessage());
            }
        }
        return definitions;
    }
}
