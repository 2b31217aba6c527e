package org.dsembench.harness.schedule;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.dsembench.harness.descriptor.Condition;
import org.dsembench.harness.descriptor.Experiment;
import org.dsembench.harness.input.InputException;
import org.dsembench.harness.store.Factors;
import org.dsembench.harness.store.Plan;

/** Ties a stored plan to its descriptor. */
final class Definitions {
    private Definitions() {}

    /** The descriptor as it was frozen in the plan. */
    static Experiment experiment(Plan plan) {
        Experiment experiment =
                Experiment.parse(plan.experiment(), "the stored descriptor of " + plan.experiment(), plan.descriptor());
        return plan.quick() ? experiment.quick() : experiment;
    }

    /** What a descriptor says under conditions that may come from another version of it. */
    static Map<Factors, String> under(Experiment experiment, Set<Factors> conditions) {
        Map<Factors, String> definitions = new LinkedHashMap<>();
        for (Factors factors : conditions) {
            try {
                definitions.put(
                        factors,
                        experiment.scenario(new Condition(factors.values())).canonical());
            } catch (InputException e) {
                definitions.put(factors, "no model for the stored condition " + factors + ": " + e.getMessage());
            }
        }
        return definitions;
    }
}
