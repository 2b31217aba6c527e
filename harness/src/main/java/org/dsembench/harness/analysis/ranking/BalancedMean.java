package org.dsembench.harness.analysis.ranking;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.study.RunKey;

/**
 * A mean over datasets in which every condition has the same weight, so that extending some conditions makes it more
 * precise without moving it towards them. NaN is left out. With equally many datasets in each condition, this is the
 * ordinary mean with its ordinary standard error.
 */
final class BalancedMean {
    private final List<NumberSample> conditions;

    private BalancedMean(List<NumberSample> conditions) {
        this.conditions = conditions;
    }

    static <T> BalancedMean of(Map<RunKey, T> byDataset, ToDoubleFunction<T> value) {
        Map<RunKey, List<T>> byCondition = byDataset.entrySet().stream()
                .collect(Collectors.groupingBy(
                        entry -> entry.getKey().withReplicate(0),
                        LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        return new BalancedMean(byCondition.values().stream()
                .map(items -> NumberSample.of(items, value))
                .filter(sample -> sample.size() > 0)
                .toList());
    }

    int conditions() {
        return conditions.size();
    }

    int datasets() {
        return conditions.stream().mapToInt(NumberSample::size).sum();
    }

    /** The mean, which is NaN without a dataset. */
    double mean() {
        return conditions.stream().mapToDouble(NumberSample::mean).average().orElse(Double.NaN);
    }

    /** The number of equally weighted datasets that would be as precise, by Kish's formula. */
    double effectiveSize() {
        return 1 / sumWithSquaredWeights(NumberSample::size);
    }

    /** The linearised standard error of a weighted mean, which needs two datasets. */
    double standardError() {
        double mean = mean();
        double squares = sumWithSquaredWeights(sample ->
                Arrays.stream(sample.values()).map(x -> (x - mean) * (x - mean)).sum());
        return Math.sqrt(squares / (1 - 1 / effectiveSize()));
    }

    private double sumWithSquaredWeights(ToDoubleFunction<NumberSample> total) {
        return conditions.stream()
                .mapToDouble(sample -> total.applyAsDouble(sample) / Math.pow((double) conditions() * sample.size(), 2))
                .sum();
    }
}
