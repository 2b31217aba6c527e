package org.dsembench.samplers.gibbs.update;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.limited.ThresholdPrior;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.ThresholdConditional;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Response;

/**
 * The Metropolis step of Cowles (1996) for all thresholds of one ordinal variable. Each is proposed from a normal distribution
 * around its value, between the new threshold below and the old one above. The latent responses are integrated out, so they
 * must be drawn again before anything else uses them.
 *
 * <p>Latent responses on which other cells depend cannot be integrated out. They keep their places within their intervals instead.
 */
public final class ThresholdUpdate implements Update {
    /** The optimal acceptance rates of a random walk in one dimension and in many. */
    private static final double ACCEPTANCE_OF_ONE = 0.44;

    private static final double ACCEPTANCE_OF_MANY = 0.234;

    private final ThresholdConditional conditional;
    private final GibbsMemory memory;
    private final UniformRandomProvider random;
    private final TruncatedNormal truncated;
    private final NormalDistribution standard = new NormalDistribution(null, 0, 1);
    private final ThresholdPrior laterThresholdsPrior;
    /** The prior of each parameter: the first threshold, and then the increments. */
    private final Prior[] priors;

    private final int totalsLength;
    private final int first;
    private final int count;
    /** For each category, the indices of its latent responses in the chain's memory. */
    private final int[][] responseIndices;
    /** The proposal's SD for each threshold, up to {@link #scale}: a rare category leaves its thresholds less certain. */
    private final double[] widths;

    private double scale = 1;
    private int adaptations;

    public ThresholdUpdate(
            ThresholdConditional conditional, Problem problem, GibbsMemory memory, UniformRandomProvider random) {
        this.conditional = conditional;
        this.memory = memory;
        this.random = random;
        Dataset data = problem.data();
        truncated = new TruncatedNormal(random);
        first = conditional.response().parameters().get(0);
        count = conditional.response().parameters().size();
        laterThresholdsPrior = new ThresholdPrior(problem.model());
        totalsLength = data.occasions() * Lanes.WIDTH;
        int indicator = Arrays.binarySearch(problem.model().indicators(), conditional.variable());
        List<IntStream.Builder> byCategory =
                Stream.generate(IntStream::builder).limit(count + 1L).toList();
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                int category = conditional.response().intervalOf(data.response(person, t, indicator));
                if (category != Response.NO_INTERVAL) {
                    byCategory.get(category).add(memory.cell(conditional.variable(), person, t));
                }
            }
        }
        responseIndices =
                byCategory.stream().map(builder -> builder.build().toArray()).toArray(int[][]::new);
        widths = IntStream.range(0, count)
                .mapToDouble(k ->
                        1 / Math.sqrt(1.0 + Math.min(responseIndices[k].length, responseIndices[k + 1].length)))
                .toArray();
        priors = IntStream.range(first, first + count)
                .mapToObj(k -> problem.model().parameters().get(k).prior())
                .toArray(Prior[]::new);
    }

    @Override
    public void run(boolean adapting) {
        double[] oldParameters = Arrays.copyOfRange(memory.parameters(), first, first + count);
        double[] old = oldParameters.clone();
        for (int k = 1; k < count; k++) {
            old[k] += old[k - 1];
        }
        double[] proposed = new double[count];
        for (int k = 0; k < count; k++) {
            proposed[k] = truncated.sample(
                    old[k], scale * widths[k], thresholdOrInfinity(proposed, k - 1), thresholdOrInfinity(old, k + 1));
        }
        double logRatio = logProposal(proposed, old) - logProposal(old, proposed) - logDensity();
        for (int k = 0; k < count; k++) {
            memory.parameters()[first + k] = proposed[k] - (k == 0 ? 0 : proposed[k - 1]);
        }
        logRatio += moveLatentResponses(old, proposed);
        memory.computeCoefficients();
        logRatio += logDensity();
        double acceptance = Double.isNaN(logRatio) ? 0 : Math.min(1, Math.exp(logRatio));
        if (random.nextDouble() >= acceptance) {
            System.arraycopy(oldParameters, 0, memory.parameters(), first, count);
            moveLatentResponses(proposed, old);
            memory.computeCoefficients();
        }
        if (adapting) {
            double target = ACCEPTANCE_OF_MANY + (ACCEPTANCE_OF_ONE - ACCEPTANCE_OF_MANY) / count;
            scale *= Math.exp((acceptance - target) / Math.sqrt(++adaptations));
        }
    }

    private double logDensity() {
        memory.sumByOccasion(conditional.stretches());
        double total = laterThresholdsPrior.logDensity(memory.parameters())
                - memory.timeTotals().sumOfFirst(totalsLength) / 2;
        for (int k = 0; k < count; k++) {
            double value = memory.parameters()[first + k];
            total += value > priors[k].lower() && value < priors[k].upper()
                    ? priors[k].logDensity(value)
                    : Double.NEGATIVE_INFINITY;
        }
        return total;
    }

    /** The part of a proposal's log density that is not symmetric. A move back may be impossible. */
    private double logProposal(double[] from, double[] to) {
        double total = 0;
        for (int k = 0; k < count; k++) {
            if (to[k] > thresholdOrInfinity(from, k + 1)) {
                return Double.NEGATIVE_INFINITY;
            }
            double sd = scale * widths[k];
            total -= Math.log(standard.cumulativeProbability((thresholdOrInfinity(from, k + 1) - from[k]) / sd)
                    - standard.cumulativeProbability((thresholdOrInfinity(to, k - 1) - from[k]) / sd));
        }
        return total;
    }

    /**
     * Moves the latent responses with the thresholds, and returns the log of the Jacobian. Those of an inner category
     * are rescaled, and those of the outer two are shifted.
     */
    private double moveLatentResponses(double[] from, double[] to) {
        double logJacobian = 0;
        for (int category = 0; category <= count && !conditional.collapsed(); category++) {
            int anchor = Math.max(0, category - 1);
            double factor = category == 0 || category == count
                    ? 1
                    : (to[category] - to[anchor]) / (from[category] - from[anchor]);
            for (int cell : responseIndices[category]) {
                memory.cells().set(cell, to[anchor] + factor * (memory.cells().get(cell) - from[anchor]));
            }
            logJacobian += responseIndices[category].length * Math.log(factor);
        }
        return logJacobian;
    }

    private static double thresholdOrInfinity(double[] thresholds, int k) {
        return k < 0 ? Double.NEGATIVE_INFINITY : k < thresholds.length ? thresholds[k] : Double.POSITIVE_INFINITY;
    }
}
