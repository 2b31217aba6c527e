package org.dsembench.samplers.gibbs.update;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Slice sampling by stepping out (Neal 2003), with JAGS's rules: at most ten steps, and a width that starts at 1 and
 * after 50 adapting sweeps follows a weighted mean of the moves. Its last evaluation is at the new values.
 */
public final class SliceUpdate implements Update {
    private static final int MAX_STEPS = 10;
    private static final int SWEEPS_BEFORE_TUNING = 50;

    /** The limit on shrinking steps, which is far more halvings than a double has bits. */
    private static final int MAX_SHRINKS = 5000;

    private final ScalarFamily scalars;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential exponential;
    private final double[] width;
    private final double[] weightedMoves;
    private final double[] start;
    private final double[] level;
    private final double[] left;
    private final double[] right;
    private final int[] stepsLeft;
    private final int[] stepsRight;

    /** The indices of the unknowns whose search is not finished, kept at the front of the array. */
    private final int[] open;

    private int sweeps;

    public SliceUpdate(ScalarFamily scalars, UniformRandomProvider random) {
        this.scalars = scalars;
        this.random = random;
        exponential = ZigguratSampler.Exponential.of(random);
        int n = scalars.count();
        width = new double[n];
        Arrays.fill(width, 1);
        weightedMoves = new double[n];
        start = new double[n];
        level = new double[n];
        left = new double[n];
        right = new double[n];
        stepsLeft = new int[n];
        stepsRight = new int[n];
        open = new int[n];
    }

    @Override
    public void run(boolean adapting) {
        scalars.evaluate();
        for (int k = 0; k < open.length; k++) {
            start[k] = scalars.get(k);
            level[k] = scalars.logDensity(k) - exponential.sample();
            if (!Double.isFinite(level[k])) {
                throw Update.nonFiniteDensity();
            }
            left[k] = start[k] - width[k] * random.nextDouble();
            right[k] = left[k] + width[k];
            stepsLeft[k] = (int) (MAX_STEPS * random.nextDouble());
            stepsRight[k] = MAX_STEPS - 1 - stepsLeft[k];
        }
        stepOut(left, stepsLeft, -1, scalars.prior.lower());
        stepOut(right, stepsRight, 1, scalars.prior.upper());
        shrink();
        if (adapting) {
            tune();
        }
    }

    private void stepOut(double[] edge, int[] steps, int direction, double bound) {
        int count = 0;
        for (int k = 0; k < open.length; k++) {
            open[count] = k;
            count += tryEdge(k, edge, steps, direction, bound) ? 1 : 0;
        }
        while (count > 0) {
            scalars.evaluate();
            int inside = 0;
            for (int j = 0; j < count; j++) {
                int k = open[j];
                open[inside] = k;
                inside += scalars.logDensity(k) > level[k] ? 1 : 0;
            }
            count = 0;
            for (int j = 0; j < inside; j++) {
                int k = open[j];
                edge[k] += direction * width[k];
                open[count] = k;
                count += tryEdge(k, edge, steps, direction, bound) ? 1 : 0;
            }
        }
    }

    /** Sets up an evaluation at the edge, unless it has reached the prior's bound or used up its steps. */
    private boolean tryEdge(int k, double[] edge, int[] steps, int direction, double bound) {
        if (direction * (edge[k] - bound) >= 0) {
            edge[k] = bound;
            return false;
        }
        scalars.set(k, edge[k]);
        return steps[k]-- > 0;
    }

    private void shrink() {
        int count = open.length;
        Arrays.setAll(open, k -> k);
        for (int round = 0; count > 0; round++) {
            if (round == MAX_SHRINKS) {
                throw new IllegalStateException(
                        "slice sampling found no acceptable value, because a conditional density is narrower than rounding error;"
                                + " look for a variance that is near zero");
            }
            for (int j = 0; j < count; j++) {
                int k = open[j];
                scalars.set(k, left[k] + random.nextDouble() * (right[k] - left[k]));
            }
            scalars.evaluate();
            int outside = 0;
            for (int j = 0; j < count; j++) {
                int k = open[j];
                double x = scalars.get(k);
                // This is written without branches, which the processor could not predict.
                boolean below = x < start[k];
                left[k] = below ? x : left[k];
                right[k] = below ? right[k] : x;
                open[outside] = k;
                outside += scalars.logDensity(k) >= level[k] ? 0 : 1;
            }
            count = outside;
        }
    }

    private void tune() {
        for (int k = 0; k < open.length; k++) {
            weightedMoves[k] += sweeps * Math.abs(scalars.get(k) - start[k]);
            if (sweeps >= SWEEPS_BEFORE_TUNING) {
                width[k] = 2 * weightedMoves[k] / (sweeps + 1) / sweeps;
            }
        }
        sweeps++;
    }
}
