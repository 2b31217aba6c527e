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
    private final ThresholdPrior ofLater;
    /** The prior of each parameter: the first threshold, and then the increments. */
    private final Prior[] priors;

    private final int totals;
    private final int first;
    private final int count;
    /** For each category, the indices of its latent responses in the chain's memory. */
    private final int[][] cells;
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
        ofLater = new ThresholdPrior(problem.model());
        totals = data.occasions() * Lanes.WIDTH;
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
        cells = byCategory.stream().map(builder -> builder.build().toArray()).toArray(int[][]::new);
        widths = IntStream.range(0, count)
                .mapToDouble(k -> 1 / Math.sqrt(1.0 + Math.min(cells[k].length, cells[k + 1].length)))
                .toArray();
        priors = IntStream.range(first, first + count)
                .mapToObj(k -> problem.model().parameters().get(k).prior())
                .toArray(Prior[]::new);
    }

    @Override
    public void run(boolean adapting) {
        double[] kept = Arrays.copyOfRange(memory.parameters(), first, first + count);
        double[] old = kept.clone();
        for (int k = 1; k < count; k++) {
            old[k] += old[k - 1];
        }
        double[] proposed = new double[count];
        for (int k = 0; k < count; k++) {
            proposed[k] = truncated.sample(old[k], scale * widths[k], at(proposed, k - 1), at(old, k + 1));
        }
        double logRatio = logProposal(proposed, old) - logProposal(old, proposed) - logDensity();
        for (int k = 0; k < count; k++) {
            memory.parameters()[first + k] = proposed[k] - (k == 0 ? 0 : proposed[k - 1]);
        }
        logRatio += carryLatentResponses(old, proposed);
        memory.computeCoefficients();
        logRatio += logDensity();
        double acceptance = Double.isNaN(logRatio) ? 0 : Math.min(1, Math.exp(logRatio));
        if (random.nextDouble() >= acceptance) {
            System.arraycopy(kept, 0, memory.parameters(), first, count);
            carryLatentResponses(proposed, old);
            memory.computeCoefficients();
        }
        if (adapting) {
            double target = ACCEPTANCE_OF_MANY + (ACCEPTANCE_OF_ONE - ACCEPTANCE_OF_MANY) / count;
            scale *= Math.exp((acceptance - target) / Math.sqrt(++adaptations));
        }
    }

    private double logDensity() {
        memory.sumByOccasion(conditional.stretches());
        double total =
                ofLater.logDensity(memory.parameters()) - memory.timeTotals().sumOfFirst(totals) / 2;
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
            if (to[k] > at(from, k + 1)) {
                return Double.NEGATIVE_INFINITY;
            }
            double sd = scale * widths[k];
            total -= Math.log(standard.cumulativeProbability((at(from, k + 1) - from[k]) / sd)
                    - standard.cumulativeProbability((at(to, k - 1) - from[k]) / sd));
        }
        return total;
    }

    /**
     * Moves the latent responses with the thresholds, and returns the log of the Jacobian. Those of an inner category
     * are rescaled, and those of the outer two are shifted.
     */
    private double carryLatentResponses(double[] from, double[] to) {
        double logJacobian = 0;
        for (int category = 0; category <= count && !conditional.collapsed(); category++) {
            int anchor = Math.max(0, category - 1);
            double stretch = category == 0 || category == count
                    ? 1
                    : (to[category] - to[anchor]) / (from[category] - from[anchor]);
            for (int cell : cells[category]) {
                memory.cells().set(cell, to[anchor] + stretch * (memory.cells().get(cell) - from[anchor]));
            }
            logJacobian += cells[category].length * Math.log(stretch);
        }
        return logJacobian;
    }

    private static double at(double[] thresholds, int k) {
        return k < 0 ? Double.NEGATIVE_INFINITY : k < thresholds.length ? thresholds[k] : Double.POSITIVE_INFINITY;
    }
}
