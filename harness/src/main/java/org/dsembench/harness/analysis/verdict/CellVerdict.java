package org.dsembench.harness.analysis.verdict;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * One sampler under one condition, judged over its replicates. It disagrees if half of its runs do, or more than chance
 * allows, or if a shift that is too small for any one run recurs in them (Stouffer's sum of z). All three rules count a
 * run that could not be judged as one without a discrepancy. So the same evidence bars any sampler, however many of its
 * other runs were judged.
 */
public final class CellVerdict {
    /**
     * One run's discrepancy does not show that a shift recurs, since an exact sampler may miss a thin tail. So the largest z
     * in a sum counts only up to its run's limit, unless it is more than this many times that limit.
     */
    private static final double GROSS = 3;

    private final Map<Subject, Sums> sums = new LinkedHashMap<>();
    private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    private final Set<String> notCompared = new LinkedHashSet<>();
    private int runs;

    private record Subject(String quantity, Statistic statistic) {}

    /** The totals of one statistic over the runs in which it was compared. */
    private static final class Sums {
        int runs;
        double value;
        double reference;
        double z;
        double shift;

        /** The most by which one z that is not gross exceeds its limit, with its sign. */
        double largestExcess;
    }

    /** Adds a run that has ended, whether or not it could be judged. */
    public void add(RunVerdict run) {
        runs++;
        counts.merge(run.verdict(), 1, Integer::sum);
        notCompared.addAll(run.notCompared());
        for (Comparison comparison : run.comparisons()) {
            Sums total = sums.computeIfAbsent(
                    new Subject(comparison.quantity(), comparison.statistic()), absent -> new Sums());
            total.runs++;
            total.value += comparison.value();
            total.reference += comparison.reference();
            total.z += comparison.z();
            total.shift += comparison.shift();
            double excess = comparison.severity() - run.limit();
            if (excess > Math.abs(total.largestExcess) && comparison.passes(GROSS * run.limit())) {
                total.largestExcess = Math.copySign(excess, comparison.z());
            }
        }
    }

    /**
     * The verdict on the cell.
     *
     * @param conditionCount the number of conditions under which the sampler is judged, which share one chance of a
     *     false alarm
     */
    public Verdict verdict(int conditionCount) {
        int wrong = counts.getOrDefault(Verdict.DISAGREES, 0);
        double byChance =
                1 - new BinomialDistribution(null, runs, RunVerdict.FALSE_ALARMS).cumulativeProbability(wrong - 1);
        boolean often = wrong > 0 && (2 * wrong >= runs || byChance < RunVerdict.FALSE_ALARMS / 2 / conditionCount);
        double limit = Comparison.limit(sums.size(), RunVerdict.NOMINAL_FALSE_ALARMS / conditionCount);
        if (often
                || worst().filter(comparison -> matters(comparison) && !comparison.passes(limit))
                        .isPresent()) {
            return Verdict.DISAGREES;
        }
        return counts.getOrDefault(Verdict.AGREES, 0) > wrong ? Verdict.AGREES : Verdict.UNKNOWN;
    }

    /** The statistic that is the most standard errors off over all runs, with its average shift. A negligible one is last. */
    public Optional<Comparison> worst() {
        return sums.entrySet().stream()
                .map(entry -> {
                    Sums total = entry.getValue();
                    return new Comparison(
                            entry.getKey().quantity,
                            entry.getKey().statistic,
                            total.value / total.runs,
                            total.reference / total.runs,
                            (total.z - total.largestExcess) / Math.sqrt(runs),
                            total.shift / total.runs);
                })
                .max(Comparator.comparing(this::matters).thenComparingDouble(Comparison::severity));
    }

    /** The parts of the posterior that could not be compared in some run that was judged, in words. */
    public List<String> notCompared() {
        return List.copyOf(notCompared);
    }

    private boolean matters(Comparison pooled) {
        Sums total = sums.get(new Subject(pooled.quantity(), pooled.statistic()));
        return total != null
                && !(Math.abs(total.shift) / runs <= pooled.statistic().negligibleShift());
    }
}
