package org.dsembench.samplers.diagnostics;

/**
 * The posterior summary of one variable, with the diagnostics of its draws. NaN stands for R's {@code NA}: the diagnostics
 * of constant, non-finite or too few draws are undefined.
 *
 * @param kurtosis the fourth standardised moment, which is 3 for a normal distribution
 * @param lower95 the 2.5% quantile
 * @param upper95 the 97.5% quantile
 * @param mcseMean the Monte Carlo standard error of the mean
 * @param mcseSd the Monte Carlo standard error of the SD
 * @param rhat the larger of the rank-normalised split R-hat of the draws and of their distances from the median
 * @param stuck whether some chain kept one value throughout, which ESS and R-hat can miss
 */
public record Summary(
        double mean,
        double sd,
        double kurtosis,
        double lower95,
        double q5,
        double median,
        double q95,
        double upper95,
        double mcseMean,
        double mcseSd,
        double rhat,
        double essBulk,
        double essTail,
        boolean stuck) {

    private static final double NA = Double.NaN;

    /** The summary of a variable that has no draws. */
    public static final Summary UNDEFINED = new Summary(NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, false);

    /** Summarises {@code draws[chain][draw]}. For many variables, one {@link Summariser} is faster. */
    public static Summary of(double[][] draws) {
        return new Summariser(draws.length, draws.length == 0 ? 0 : draws[0].length).summarise(draws);
    }

    /** A copy with other Monte Carlo standard errors. */
    public Summary withErrors(double newMcseMean, double newMcseSd) {
        return new Summary(
                mean,
                sd,
                kurtosis,
                lower95,
                q5,
                median,
                q95,
                upper95,
                newMcseMean,
                newMcseSd,
                rhat,
                essBulk,
                essTail,
                stuck);
    }

    /** A copy in which neither ESS exceeds the limit. */
    public Summary withEssAtMost(double limit) {
        return withConvergence(rhat, Math.min(essBulk, limit), Math.min(essTail, limit), stuck);
    }

    /** A copy without R-hat and ESS, which say nothing about draws from an approximation. */
    public Summary withoutConvergence() {
        return withConvergence(NA, NA, NA, false);
    }

    private Summary withConvergence(double newRhat, double newEssBulk, double newEssTail, boolean newStuck) {
        return new Summary(
                mean,
                sd,
                kurtosis,
                lower95,
                q5,
                median,
                q95,
                upper95,
                mcseMean,
                mcseSd,
                newRhat,
                newEssBulk,
                newEssTail,
                newStuck);
    }
}
