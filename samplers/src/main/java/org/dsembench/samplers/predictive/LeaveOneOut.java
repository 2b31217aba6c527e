package org.dsembench.samplers.predictive;

import java.util.Arrays;
import org.dsembench.samplers.approximate.ParetoSmoothing;
import org.dsembench.samplers.diagnostics.Summariser;

/**
 * Leave-one-participant-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry 2017).
 * Weights w ∝ 1/L turn the draws into those of the posterior without a participant, whose predictive density is then Σ w L.
 *
 * @param logDensities each participant's log predictive density, given all the others
 * @param paretoKs the tail shape of each participant's weights
 * @param monteCarloError the Monte Carlo standard error of the sum of the log densities
 */
@SuppressWarnings("ArrayRecordComponent")
public record LeaveOneOut(double[] logDensities, double[] paretoKs, double monteCarloError) {
    /** Every likelihood must be {@link IntegratedLikelihood#isFinite finite}. */
    public static LeaveOneOut of(IntegratedLikelihood likelihood, int participants) {
        double[][] values = likelihood.logValues();
        int length = values[0].length / participants;
        double[] logDensities = new double[participants];
        double[] paretoKs = new double[participants];
        double[] logRatios = new double[values.length * length];
        // To first order, the total's error is that of the mean of these sums of weights. So it includes the
        // correlations between participants and between draws, and the noise of the integrals.
        double[][] influences = new double[values.length][length];
        for (int person = 0; person < participants; person++) {
            for (int s = 0; s < logRatios.length; s++) {
                logRatios[s] = -values[s / length][s % length * participants + person];
            }
            ParetoSmoothing smoothing = ParetoSmoothing.of(logRatios);
            double smallest = Arrays.stream(logRatios).min().orElseThrow();
            double density = 0;
            for (int s = 0; s < logRatios.length; s++) {
                density += smoothing.weights()[s] * Math.exp(smallest - logRatios[s]);
                influences[s / length][s % length] += smoothing.weights()[s] * logRatios.length;
            }
            logDensities[person] = Math.log(density) - smallest;
            paretoKs[person] = smoothing.k();
        }
        return new LeaveOneOut(
                logDensities,
                paretoKs,
                new Summariser(values.length, length).summarise(influences).mcseMean());
    }
}
