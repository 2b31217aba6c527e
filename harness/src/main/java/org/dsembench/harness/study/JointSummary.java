package org.dsembench.harness.study;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dsembench.samplers.model.Level;
import org.jspecify.annotations.Nullable;

/**
 * What a verdict needs of a run's draws besides each parameter's own summary. Its size is proportional to the number of
 * parameters, and does not grow with the number of participants.
 *
 * @param correlations each parameter's {@link #PARTNERS} strongest correlations, with no pair twice
 * @param chainVariances for each parameter, the variance of the chains' means divided by the number of chains and by the
 *     posterior variance. It estimates one over the ESS, whatever the order of the draws. It is NaN for a single chain.
 * @param copyScore the likeness, in standard errors, of the two stretches of draws that copy each other; 0 if none do
 * @param effects one summary for each effect of the participants and the timepoints
 */
public record JointSummary(
        List<PairCorrelation> correlations, List<Float> chainVariances, double copyScore, List<EffectSummary> effects) {
    /** The number of correlations that are kept for each parameter. */
    public static final int PARTNERS = 4;

    /** The summary of a run that has no draws, or that was stored in format 1 or 2. */
    public static final JointSummary NONE = new JointSummary(List.of(), List.of(), 0, List.of());

    public JointSummary {
        correlations = List.copyOf(correlations);
        chainVariances = List.copyOf(chainVariances);
        effects = List.copyOf(effects);
    }

    /**
     * The posterior correlation of two parameters, each clipped to its 95% interval so that a long tail cannot decide it.
     *
     * @param first the position of one parameter among the run's estimates
     * @param second the position of a later one
     * @param fisherZ the inverse hyperbolic tangent of the correlation
     * @param error the Monte Carlo standard error of {@code fisherZ}
     */
    public record PairCorrelation(int first, int second, float fisherZ, float error) {}

    /**
     * The posterior of one effect's values. The participants or timepoints are dealt in turn into a few groups, and the
     * average of each group is summarised. In a small dataset each of them is a group.
     *
     * @param means the posterior mean of each group; empty if the sampler recorded too few such values
     * @param meanError the root mean square of the means' Monte Carlo standard errors
     * @param logSd the mean of the logarithms of the groups' posterior SDs
     * @param logSdError the Monte Carlo standard error of {@code logSd}
     */
    @SuppressWarnings(
            "ArrayRecordComponent") // A report holds these for thousands of runs, and boxes would be too large.
    public record EffectSummary(
            String name, Level level, double[] means, double meanError, double logSd, double logSdError) {
        public static EffectSummary unrecorded(String name, Level level) {
            return new EffectSummary(name, level, new double[0], Double.NaN, Double.NaN, Double.NaN);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof EffectSummary that
                    && Arrays.equals(means, that.means)
                    && scalars().equals(that.scalars());
        }

        @Override
        public int hashCode() {
            return Objects.hash(Arrays.hashCode(means), scalars());
        }

        private List<Object> scalars() {
            return List.of(name, level, meanError, logSd, logSdError);
        }
    }
}
