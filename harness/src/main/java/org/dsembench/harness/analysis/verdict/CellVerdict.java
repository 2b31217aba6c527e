package org.dsembench.harness.analysis.verdict;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * One sampler under one condition, judged over its replicates. It disagrees if half of its judged runs do, or more than
 * chance allows, or if a shift that is too small for any one run recurs in them (Stouffer's sum of z).
 */
public final class CellVerdict {
    /**
     * A recurring shift of at most this many posterior SDs is ignored. Finite chains have such biases, and enough
     * replicates would always find them.
     */
    private static final double NEGLIGIBLE_SHIFT = 0.03;

    private final Map<List<String>, Sums> sums = new LinkedHashMap<>();
    private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);

    private static final class Sums {
        int runs;
        double value;
        double reference;
        double z;
        double shift;
    }

    public void add(RunVerdict run) {
        counts.merge(run.verdict(), 1, Integer::sum);
        for (Comparison comparison : run.comparisons()) {
            Sums total =
                    sums.computeIfAbsent(List.of(comparison.quantity(), comparison.statistic()), absent -> new Sums());
            total.runs++;
            total.value += comparison.value();
            total.reference += comparison.reference();
            total.z += comparison.z();
            total.shift += comparison.shift();
        }
    }

    private int count(Verdict verdict) {
        return counts.getOrDefault(verdict, 0);
    }

    /**
     * The verdict on the cell.
     *
     * @param conditionCount the number of conditions under which the sampler is judged, which share one chance of a
     *     false alarm
     */
    public Verdict verdict(int conditionCount) {
        int wrong = count(Verdict.DISAGREES);
        int judged = wrong + count(Verdict.AGREES);
        double byChance =
                1 - new BinomialDistribution(null, judged, RunVerdict.FALSE_ALARMS).cumulativeProbability(wrong - 1);
        boolean often = wrong > 0 && (2 * wrong >= judged || byChance < RunVerdict.FALSE_ALARMS / 2 / conditionCount);
        double limit = Comparison.limit(sums.size(), RunVerdict.NOMINAL_FALSE_ALARMS / conditionCount);
        boolean recurs = pooled().anyMatch(
                        comparison -> !comparison.passes(limit) && !(Math.abs(comparison.shift()) <= NEGLIGIBLE_SHIFT));
        return often || recurs ? Verdict.DISAGREES : judged > 0 ? Verdict.AGREES : Verdict.UNKNOWN;
    }

    /** The statistic that is the most standard errors off over all runs, with its average shift. */
    public Optional<Comparison> worst() {
        return pooled().max(Comparator.comparingDouble(comparison -> Math.abs(comparison.z())));
    }

    private Stream<Comparison> pooled() {
        return sums.entrySet().stream().map(entry -> {
            Sums total = entry.getValue();
            return new Comparison(
                    entry.getKey().get(0),
                    entry.getKey().get(1),
                    total.value / total.runs,
                    total.reference / total.runs,
                    total.z / Math.sqrt(total.runs),
                    total.shift / total.runs);
        });
    }
}
