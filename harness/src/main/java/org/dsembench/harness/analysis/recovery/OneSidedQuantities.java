package org.dsembench.harness.analysis.recovery;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;

/** Finds the quantities that cannot lie on both sides of zero, such as an SD or its square. They have no power. */
final class OneSidedQuantities {
    private static final Prior UNBOUNDED = new Prior.Flat(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final int TRIALS = 500;

    /** Trial values have sizes from 10 to the minus this to 10 to this. */
    private static final double DECADES = 6;

    private OneSidedQuantities() {}

    /** A parameter is judged by its prior's range, and a derived quantity by its signs at random points of that range. */
    static Set<String> of(Scenario scenario) {
        // Under an inverse-Wishart prior, partial_tau is sampled in place of the SD tau, and has its range.
        Map<String, Prior> priors = new HashMap<>();
        scenario.model().parameters().forEach(parameter -> priors.put(parameter.name(), parameter.prior()));
        List<String> names =
                scenario.model().reported().stream().map(Quantity::name).toList();
        List<Prior> ranges = names.stream()
                .map(name -> priors.getOrDefault(name, priors.getOrDefault("partial_" + name, UNBOUNDED)))
                .toList();
        Set<String> oneSided = new HashSet<>(scenario.derived().names());
        Set<String> positive = new HashSet<>();
        Set<String> negative = new HashSet<>();
        UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
        for (int trial = 0; trial < TRIALS && !oneSided.isEmpty(); trial++) {
            double[] values = scenario.derived()
                    .values(ranges.stream()
                            .mapToDouble(range -> inside(range, random))
                            .toArray());
            List<String> derived = scenario.derived().names();
            for (int k = 0; k < values.length; k++) {
                if (Math.abs(values[k]) > 0) {
                    (values[k] > 0 ? positive : negative).add(derived.get(k));
                }
            }
            oneSided.removeIf(name -> positive.contains(name) && negative.contains(name));
        }
        for (int k = 0; k < names.size(); k++) {
            if (ranges.get(k).lower() >= 0 || ranges.get(k).upper() <= 0) {
                oneSided.add(names.get(k));
            }
        }
        return oneSided;
    }

    private static double inside(Prior range, UniformRandomProvider random) {
        double size = Math.pow(10, random.nextDouble(-DECADES, DECADES));
        double signed = random.nextBoolean() ? size : -size;
        return Math.max(range.lower(), Math.min(range.upper(), signed));
    }
}
