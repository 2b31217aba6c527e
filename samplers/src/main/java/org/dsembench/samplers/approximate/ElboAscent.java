package org.dsembench.samplers.approximate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.density.Density;

/**
 * Stochastic gradient ascent on the ELBO, with the step sizes of Kucukelbir et al. (2017), equations 10 and 11. A gradient is
 * scaled by the earlier ones alone: scaling a skewed estimate by itself would bias the variances upwards.
 */
final class ElboAscent {
    /** The weight of the latest squared gradient in its running mean. */
    private static final double LATEST_WEIGHT = 0.1;

    /** The longest move of one parameter, in step sizes. Kucukelbir et al.'s rule implies the same bound. */
    private static final double LONGEST_MOVE = 1 / Math.sqrt(LATEST_WEIGHT);

    private final Density target;
    private final UniformRandomProvider random;
    private final double eta;
    private final int gradientDraws;
    private final double[] parameters;
    private final double[] elboGradient;
    private final double[] meanSquares;
    private final double[] noise;
    private final double[] position;
    private final double[] gradient;
    private int steps;

    /** An ascent from the unit normal distribution around a position. */
    ElboAscent(
            Density target,
            double[] start,
            boolean fullRank,
            double eta,
            int gradientDraws,
            UniformRandomProvider random) {
        this.target = target;
        this.random = random;
        this.eta = eta;
        this.gradientDraws = gradientDraws;
        long size = VariationalNormal.size(start.length, fullRank);
        if (size > Integer.MAX_VALUE) {
            throw new IllegalStateException(
                    start.length + " unknowns are too many for a full-rank approximation; set full_rank to 0");
        }
        parameters = Arrays.copyOf(start, (int) size);
        elboGradient = new double[parameters.length];
        meanSquares = new double[parameters.length];
        noise = new double[start.length];
        position = new double[start.length];
        gradient = new double[start.length];
    }

    /**
     * Takes {@code count} steps, and returns the average of their iterates, which is far less noisy than the last
     * iterate.
     */
    VariationalNormal advance(int count) {
        double[] average = count == 0 ? parameters.clone() : new double[parameters.length];
        for (int k = 0; k < count; k++) {
            step();
            Vectors.add(average, 1.0 / count, parameters);
        }
        return new VariationalNormal(noise.length, average);
    }

    private void step() {
        if (!estimateGradient()) {
            return;
        }
        double rate = eta / Math.sqrt(++steps);
        // A row of B has up to one element per dimension, whose noise adds up in the variance.
        double mixingRate = rate / Math.sqrt(noise.length);
        for (int k = 0; k < parameters.length; k++) {
            double unit = 1 + Math.sqrt(meanSquares[k]);
            double move = Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, elboGradient[k] / unit));
            parameters[k] += (k < 2 * noise.length ? rate : mixingRate) * move;
            meanSquares[k] += LATEST_WEIGHT * (move * unit * move * unit - meanSquares[k]);
        }
    }

    /** Estimates the ELBO's gradient, and says whether it is finite. If it is not, only this one step is skipped. */
    private boolean estimateGradient() {
        VariationalNormal current = new VariationalNormal(noise.length, parameters);
        Arrays.fill(elboGradient, 0);
        for (int draw = 0; draw < gradientDraws; draw++) {
            NormalApproximation.fillWithNoise(random.nextLong(), noise);
            System.arraycopy(noise, 0, position, 0, noise.length);
            current.transform(position);
            if (!Double.isFinite(target.evaluate(position, gradient))) {
                return false;
            }
            current.addElboGradient(noise, position, gradient, 1.0 / gradientDraws, elboGradient);
        }
        return Double.isFinite(Vectors.dot(elboGradient, elboGradient));
    }
}
