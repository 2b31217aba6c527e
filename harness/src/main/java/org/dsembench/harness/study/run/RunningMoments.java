package org.dsembench.harness.study.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Estimate;
import org.dsembench.samplers.Chain;

/** The means and SDs that a run had reached at each checkpoint. */
final class RunningMoments {
    private RunningMoments() {}

    /** Computes the checkpoints, given the final estimates from all of the attempt's draws. */
    static List<Checkpoint> checkpoints(RunAttempt attempt, List<Estimate> estimates) {
        int[] lengths = TimedChain.checkpoints(attempt.draws());
        List<Chain> chains = attempt.chains();
        // Sums over the chains of their means of x and x², with x the distance from the final mean.
        double[][] firstMoments = new double[lengths.length][estimates.size()];
        double[][] secondMoments = new double[lengths.length][estimates.size()];
        for (Chain chain : chains) {
            for (int k = 0; k < lengths.length; k++) {
                double[] weights = weights(chain, lengths[k]);
                for (int q = 0; q < estimates.size(); q++) {
                    double[] draws = chain.draws(q);
                    double centre = estimates.get(q).summary().mean();
                    for (int i = 0; i < weights.length; i++) {
                        firstMoments[k][q] += weights[i] * (draws[i] - centre);
                        secondMoments[k][q] += weights[i] * (draws[i] - centre) * (draws[i] - centre);
                    }
                }
            }
        }
        List<Checkpoint> checkpoints = new ArrayList<>();
        for (int k = 0; k < lengths.length; k++) {
            List<Checkpoint.Moments> moments = new ArrayList<>();
            for (int q = 0; q < estimates.size(); q++) {
                double shift = firstMoments[k][q] / chains.size();
                double sd = Math.sqrt(Math.max(0, secondMoments[k][q] / chains.size() - shift * shift));
                moments.add(Checkpoint.Moments.of(
                        estimates.get(q).summary().mean() + shift,
                        sd,
                        estimates.get(q).summary()));
            }
            TimedChain.CostSoFar cost = attempt.costAt(lengths[k]);
            checkpoints.add(new Checkpoint(lengths[k], cost.cpuSeconds(), cost.evaluations(), moments));
        }
        return checkpoints;
    }

    /** The weights of a chain's first draws, which add up to one. */
    private static double[] weights(Chain chain, int length) {
        double[] logWeights = chain.statistics().get(Chain.LOG_WEIGHT);
        double[] weights = new double[length];
        if (logWeights == null) {
            Arrays.fill(weights, 1.0 / length);
            return weights;
        }
        double largest = Arrays.stream(logWeights, 0, length).max().orElseThrow();
        Arrays.setAll(weights, i -> Math.exp(logWeights[i] - largest));
        double total = Arrays.stream(weights).sum();
        Arrays.setAll(weights, i -> weights[i] / total);
        return weights;
    }
}
