package org.dsembench.samplers.approximate;

import java.util.Arrays;

/**
 * ADVI's family: x = μ + exp(ω) ∘ (u + Bu) with standard normal u. B is zero in the mean-field form, and strictly lower
 * triangular in the full-rank one. Unlike a Cholesky factor's, its elements have no units, so one step size suits them all.
 */
final class VariationalNormal implements NormalApproximation {
    private final int dimension;

    /** The variational parameters: μ, ω, and then the rows of B if it has any. */
    private final double[] parameters;

    private final double[] scale;

    /** Wraps an array of variational parameters, without copying it. */
    VariationalNormal(int dimension, double[] parameters) {
        this.dimension = dimension;
        this.parameters = parameters;
        scale = new double[dimension];
        Arrays.setAll(scale, k -> Math.exp(parameters[dimension + k]));
    }

    /** The number of variational parameters. */
    static long size(long dimension, boolean fullRank) {
        return 2 * dimension + (fullRank ? dimension * (dimension - 1) / 2 : 0);
    }

    @Override
    public void transform(double[] noise) {
        // The rows go from last to first, so that no noise is overwritten before it has been used.
        for (int i = dimension - 1; i >= 0; i--) {
            double mixed = noise[i];
            for (int j = 0, row = row(i), length = rowLength(i); j < length; j++) {
                mixed += parameters[row + j] * noise[j];
            }
            noise[i] = parameters[i] + scale[i] * mixed;
        }
    }

    @Override
    public double logDeterminant() {
        return Arrays.stream(parameters, dimension, 2 * dimension).sum();
    }

    /** Adds a share of one draw's estimate of the ELBO's gradient, given its noise, the draw and log p's gradient there. */
    void addElboGradient(double[] noise, double[] position, double[] gradient, double share, double[] sum) {
        for (int i = 0; i < dimension; i++) {
            sum[i] += share * gradient[i];
            sum[dimension + i] += share * (gradient[i] * (position[i] - parameters[i]) + 1);
            double scaled = share * gradient[i] * scale[i];
            for (int j = 0, row = row(i), length = rowLength(i); j < length; j++) {
                sum[row + j] += scaled * noise[j];
            }
        }
    }

    /** The largest difference in a parameter, the means being measured in units of exp(ω). */
    double distanceTo(VariationalNormal other) {
        double largest = 0;
        for (int k = 0; k < parameters.length; k++) {
            double change = Math.abs(parameters[k] - other.parameters[k]);
            largest = Math.max(largest, k < dimension ? change / scale[k] : change);
        }
        return largest;
    }

    private int row(int i) {
        return (int) size(dimension, false) + (int) ((long) i * (i - 1) / 2);
    }

    private int rowLength(int i) {
        return parameters.length > 2 * dimension ? i : 0;
    }
}
