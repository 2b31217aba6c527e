package org.dsembench.harness.analysis.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.study.Estimate;
import org.dsembench.samplers.diagnostics.Summary;

/** Compares the mean, the SD and the 95% interval of each quantity that two runs have. */
final class MarginalComparisons {
    /**
     * The kurtosis assumed for a stored run that lacks the Monte Carlo error of its SD. It is that of an exponential
     * distribution, which errs on the lenient side.
     */
    private static final double ASSUMED_KURTOSIS = 9;

    private static final double TAIL = 0.025;

    /** The standard normal's 97.5% quantile minus its 95% quantile. */
    private static final double NORMAL_GAP = 0.315110;

    /** An interval's limit that lies further inside than the median is treated as if it were the median. */
    private static final double MAX_SHIFT = Comparison.NORMAL_LIMIT;

    private MarginalComparisons() {}

    static List<Comparison> of(List<Estimate> estimates, List<Estimate> reference) {
        Map<String, Summary> byName = byName(reference);
        List<Comparison> comparisons = new ArrayList<>();
        for (Estimate estimate : estimates) {
            Summary other = byName.get(estimate.variable());
            if (other == null) {
                continue;
            }
            comparisons.add(moment(Statistic.MEAN, estimate, other, Summary::mean, Summary::mcseMean));
            comparisons.add(moment(Statistic.SD, estimate, other, Summary::sd, MarginalComparisons::errorOfSd));
            if (!Double.isNaN(estimate.summary().lower95() + other.lower95())) {
                comparisons.add(limit(Statistic.LOWER_LIMIT, estimate, other, Summary::lower95, Summary::q5));
                comparisons.add(limit(Statistic.UPPER_LIMIT, estimate, other, Summary::upper95, Summary::q95));
            }
        }
        return comparisons;
    }

    static Map<String, Summary> byName(List<Estimate> estimates) {
        return estimates.stream().collect(Collectors.toMap(Estimate::variable, Estimate::summary));
    }

    /** The ESS that the Monte Carlo error of the mean implies. Approximate draws have no other. */
    static double essOfMean(Summary summary) {
        return Math.pow(summary.sd() / summary.mcseMean(), 2);
    }

    /** The smallest ESS that is known of a quantity. */
    static double smallestEss(Summary summary) {
        double ess = Math.min(summary.essBulk(), summary.essTail());
        return Double.isNaN(ess) ? essOfMean(summary) : ess;
    }

    private static Comparison moment(
            Statistic statistic,
            Estimate estimate,
            Summary other,
            ToDoubleFunction<Summary> value,
            ToDoubleFunction<Summary> error) {
        double difference = value.applyAsDouble(estimate.summary()) - value.applyAsDouble(other);
        return new Comparison(
                estimate.variable(),
                statistic,
                value.applyAsDouble(estimate.summary()),
                value.applyAsDouble(other),
                difference / Math.hypot(error.applyAsDouble(estimate.summary()), error.applyAsDouble(other)),
                difference / other.sd());
    }

    /**
     * Compares one limit of two 95% intervals. Of the run that reaches further out, 2.5% should lie beyond the other run's
     * limit too. The share that does is read off its own quantiles, taken as linear in their normal scores with the slope
     * that gives the smaller share. The arcsine of a share's root has the variance 1/(4 ESS), whatever the density.
     */
    private static Comparison limit(
            Statistic statistic,
            Estimate estimate,
            Summary other,
            ToDoubleFunction<Summary> limit,
            ToDoubleFunction<Summary> limitOf90) {
        Summary own = estimate.summary();
        double difference = limit.applyAsDouble(own) - limit.applyAsDouble(other);
        Summary outer = (difference < 0) == (statistic == Statistic.LOWER_LIMIT) ? own : other;
        double slope = Math.max(
                Math.abs(limit.applyAsDouble(outer) - limitOf90.applyAsDouble(outer)) / NORMAL_GAP,
                Math.abs(limit.applyAsDouble(outer) - outer.median()) / Comparison.NORMAL_LIMIT);
        double shift = difference == 0 ? 0 : Math.min(MAX_SHIFT, Math.abs(difference) / slope);
        double share = Comparison.NORMAL.cumulativeProbability(shift - Comparison.NORMAL_LIMIT);
        double z = 2
                * (Math.asin(Math.sqrt(share)) - Math.asin(Math.sqrt(TAIL)))
                / Math.sqrt(1 / smallestEss(own) + 1 / smallestEss(other));
        return new Comparison(
                estimate.variable(),
                statistic,
                limit.applyAsDouble(own),
                limit.applyAsDouble(other),
                Math.copySign(z, difference),
                Math.copySign(shift, difference));
    }

    private static double errorOfSd(Summary summary) {
        return Double.isNaN(summary.mcseSd())
                ? summary.sd() * Math.sqrt((ASSUMED_KURTOSIS - 1) / 4 / smallestEss(summary))
                : summary.mcseSd();
    }
}
