package org.dsembench.harness.analysis.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.TDistribution;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Estimate;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * One posterior mean or SD, by a sampler and by a reference on the same data. It is the one definition of agreement, for
 * studies, fits and checks.
 *
 * @param statistic {@code mean} or {@code SD}
 * @param z their difference in Monte Carlo standard errors
 * @param shift their difference in the reference's posterior SDs
 */
public record Comparison(String quantity, String statistic, double value, double reference, double z, double shift) {
    /**
     * The degrees of freedom of z. The standard errors are themselves estimates, good to about 7% at an ESS of 1,000.
     */
    private static final double DEGREES = 100;

    /**
     * The kurtosis assumed for a stored run that lacks the Monte Carlo error of its SD. It is that of an exponential
     * distribution, which errs on the lenient side.
     */
    private static final double ASSUMED_KURTOSIS = 9;

    /** Compares the mean and the SD of each quantity that both runs have. */
    public static List<Comparison> of(List<Estimate> estimates, List<Estimate> reference) {
        Map<String, Summary> byName = byName(reference);
        List<Comparison> comparisons = new ArrayList<>();
        for (Estimate estimate : estimates) {
            Summary other = byName.get(estimate.variable());
            if (other != null) {
                comparisons.add(of("mean", estimate, other, Summary::mean, Summary::mcseMean));
                comparisons.add(of("SD", estimate, other, Summary::sd, Comparison::errorOfSd));
            }
        }
        return comparisons;
    }

    /**
     * The limit on |z| that at least one of the comparisons exceeds with at most this chance, by Bonferroni's
     * inequality.
     */
    public static double limit(int comparisons, double chance) {
        return new TDistribution(null, DEGREES).inverseCumulativeProbability(1 - chance / 2 / Math.max(1, comparisons));
    }

    /** An undefined z does not pass. */
    public boolean passes(double limit) {
        return Math.abs(z) <= limit;
    }

    /** The discrepancy in words, such as "the SD of phi is 20% too small". */
    public String describe() {
        String amount = statistic.equals("SD")
                ? Numbers.fixed(100 * Math.abs(shift), 0) + "% too " + (shift < 0 ? "small" : "large")
                : Numbers.fixed(Math.abs(shift), 2) + " posterior SDs too " + (shift < 0 ? "low" : "high");
        return "the " + statistic + " of " + quantity + " is " + amount;
    }

    static Map<String, Summary> byName(List<Estimate> estimates) {
        return estimates.stream().collect(Collectors.toMap(Estimate::variable, Estimate::summary));
    }

    private static Comparison of(
            String statistic,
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

    private static double errorOfSd(Summary summary) {
        return Double.isNaN(summary.mcseSd())
                ? summary.sd() * Math.sqrt((ASSUMED_KURTOSIS - 1) / 4 / Math.min(summary.essBulk(), summary.essTail()))
                : summary.mcseSd();
    }
}
