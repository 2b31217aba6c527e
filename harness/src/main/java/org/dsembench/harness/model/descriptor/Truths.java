package org.dsembench.harness.model.descriptor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dsembench.harness.model.lower.ChangedMeanings;
import org.dsembench.harness.model.lower.DeclaredParameter;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * The true values of a model's reported and derived quantities. A fitted model takes those of the generating model for
 * the quantities that have the same name and meaning in both. Any other has only the value that its own entry gives.
 *
 * @param generating for a fitted model, the true values of the model that makes its data
 */
record Truths(
        Specification specification,
        DerivedQuantities derived,
        @Nullable Truths generating) {

    Map<String, Double> byMeaning() {
        return values(changedMeanings());
    }

    /** The true values, together with the generating model's values of the names whose meaning has changed. */
    Map<String, Double> byName() {
        Map<String, Double> values = values(Set.of());
        values.putAll(byMeaning());
        return values;
    }

    /** The parameters and random effects that the generating model has too, but with another meaning. */
    Set<String> changedMeanings() {
        return generating == null ? Set.of() : ChangedMeanings.between(generating.specification, specification);
    }

    private Map<String, Double> values(Set<String> changed) {
        Map<String, Double> generated = generating == null ? Map.of() : generating.byMeaning();
        List<Quantity> reported = specification.model().reported();
        Map<String, Double> truths = new LinkedHashMap<>();
        double[] comparable = new double[reported.size()];
        for (Quantity quantity : reported) {
            boolean hasChanged = changed.contains(quantity.name());
            double truth = hasChanged
                    ? stated(quantity, declared -> !isInherited(declared))
                    : generated.getOrDefault(quantity.name(), stated(quantity, declared -> true));
            comparable[truths.size()] = hasChanged ? Double.NaN : truth;
            truths.put(quantity.name(), truth);
        }
        double[] values = derived.values(
                truths.values().stream().mapToDouble(Double::doubleValue).toArray());
        double[] comparableValues = derived.values(comparable);
        for (int k = 0; k < values.length; k++) {
            String name = derived.names().get(k);
            // A formula that the fitted model restates says how to get the same quantity from its own parameters.
            boolean hasChanged = generating != null
                    && !changed.isEmpty()
                    && Double.isNaN(comparableValues[k])
                    && derived.hasFormulaOf(generating.derived, name);
            truths.put(name, hasChanged ? values[k] : generated.getOrDefault(name, values[k]));
        }
        truths.values().removeIf(truth -> !Double.isFinite(truth));
        return truths;
    }

    /** A quantity's value at the true values of those entries that count, or NaN if it needs any other. */
    private double stated(Quantity quantity, Predicate<DeclaredParameter> counts) {
        return quantity.value().evaluate(leaf -> {
            DeclaredParameter declared =
                    specification.sampledParameters().get(((Expression.ParameterValue) leaf).index());
            return counts.test(declared) ? declared.truth() : Double.NaN;
        });
    }

    /** Whether a fitted model has this parameter from the generating model's entry, and not from one of its own. */
    private boolean isInherited(DeclaredParameter declared) {
        return generating != null
                && generating.specification.sampledParameters().stream()
                        .anyMatch(other -> other.place().equals(declared.place()));
    }
}
