package org.dsembench.harness.analysis.ranking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.Contender.Charge;
import org.dsembench.harness.study.RunKey;

/**
 * One sampler's CPU seconds to the target divided by another's: the {@linkplain BalancedMean balanced} geometric
 * mean of the ratios on the datasets that they share, with a 95% t interval on the logarithms. Where a cost is known
 * only between bounds, each end of the interval takes the bounds that widen it.
 */
public final class CostRatio {
    /** Costs that differ by less than this factor count as equal. */
    public static final double MARGIN = 1.1;

    /**
     * One dataset gives no interval, so there a ratio must exceed this. In {@code results/paper}, under 5% of the pairs of
     * converged runs within a cell differ by more, although their datasets differ too.
     */
    public static final double SINGLE_RUN_MARGIN = 3;

    /** The most replicates that {@link #replicatesToSettle} considers. */
    public static final int MAX_REPLICATES = 1000;

    /** The SD of the logarithm of one ratio that is assumed for planning, until two datasets give an estimate. */
    private static final double ASSUMED_SD = 0.5;

    /** The standard normal quantile for a power of 80%. */
    private static final double POWER_QUANTILE = 0.84;

    /** The logarithm of the ratio on each dataset, and the lowest and highest that the bounds allow. */
    private final BalancedMean logs;

    private final BalancedMean lowest;
    private final BalancedMean highest;

    private record Pair(Charge numerator, Charge denominator) {
        /** Times from different processors do not compare, and two lost runs say nothing of which sampler is faster. */
        boolean isComparable() {
            boolean bothFinished = !numerator.isLost() && !denominator.isLost();
            boolean informative = bothFinished
                    ? numerator.run().hasSameDataAs(denominator.run())
                    : numerator.isLost() != denominator.isLost();
            return informative && processor(numerator).equals(processor(denominator));
        }

        /** A lost run never counts as faster than its rival, because its dataset may be a hard one. */
        double logRatio(ToDoubleFunction<Charge> above, ToDoubleFunction<Charge> below) {
            double log = Math.log(above.applyAsDouble(numerator) / below.applyAsDouble(denominator));
            return numerator.isLost() ? Math.max(0, log) : denominator.isLost() ? Math.min(0, log) : log;
        }

        private static String processor(Charge charge) {
            return charge.run().stored().machine().cpu();
        }
    }

    public CostRatio(Contender numerator, Contender denominator) {
        // Models that are fitted to the same dataset are not independent, so their ratios count as one.
        Map<RunKey, List<Pair>> byDataset = new LinkedHashMap<>();
        numerator.charges().forEach((key, charge) -> {
            Charge other = denominator.charges().get(key);
            if (other != null && new Pair(charge, other).isComparable()) {
                RunKey dataset = new RunKey(key.experiment(), key.condition().fitting(""), key.replicate(), "");
                byDataset.computeIfAbsent(dataset, absent -> new ArrayList<>()).add(new Pair(charge, other));
            }
        });
        logs = logRatios(byDataset, Charge::seconds, Charge::seconds);
        lowest = logRatios(byDataset, Charge::leastSeconds, Charge::seconds);
        highest = logRatios(byDataset, Charge::seconds, Charge::leastSeconds);
    }

    /** The number of datasets on which the two are compared. */
    public int datasets() {
        return logs.datasets();
    }

    /** The geometric mean, which is NaN without a dataset. */
    public double value() {
        return Math.exp(logs.mean());
    }

    /** The interval's lower end, which is NaN with fewer than two datasets. */
    public double low() {
        return Math.exp(lowest.mean() - halfWidth(lowest));
    }

    public double high() {
        return Math.exp(highest.mean() + halfWidth(highest));
    }

    /** Whether the numerator's sampler is shown to be slower by more than the margin. */
    public boolean showsSlower() {
        return datasets() == 1 ? exceedsSingleRunMargin() : Math.exp(lowest.mean()) > MARGIN && low() > MARGIN;
    }

    boolean exceedsSingleRunMargin() {
        return Math.exp(lowest.mean()) > SINGLE_RUN_MARGIN;
    }

    /** Whether the two are shown to differ by less than the margin. */
    public boolean showsEqual() {
        return low() > 1 / MARGIN && high() < MARGIN;
    }

    /**
     * The replicates that would give an 80% chance of an interval that lies wholly on one side of the margin, if the
     * ratio and its scatter are as estimated. Empty if {@link #MAX_REPLICATES} would not do.
     */
    public OptionalInt replicatesToSettle() {
        double sd = datasets() < 2 ? ASSUMED_SD : logs.standardError() * Math.sqrt(logs.effectiveSize());
        double distance = Math.abs(Math.abs(logs.mean()) - Math.log(MARGIN));
        return IntStream.rangeClosed((int) Math.round(logs.effectiveSize()) / logs.conditions() + 1, MAX_REPLICATES)
                .filter(replicates -> {
                    double size = (double) replicates * logs.conditions();
                    return (quantile(size) + POWER_QUANTILE) * sd / Math.sqrt(size) < distance;
                })
                .findFirst();
    }

    private static BalancedMean logRatios(
            Map<RunKey, List<Pair>> datasets, ToDoubleFunction<Charge> above, ToDoubleFunction<Charge> below) {
        return BalancedMean.of(
                datasets,
                pairs -> NumberSample.of(pairs, pair -> pair.logRatio(above, below))
                        .mean());
    }

    private static double halfWidth(BalancedMean sample) {
        return sample.datasets() < 2 ? Double.NaN : quantile(sample.effectiveSize()) * sample.standardError();
    }

    private static double quantile(double sampleSize) {
        return new TDistribution(null, sampleSize - 1).inverseCumulativeProbability(0.975);
    }
}
