package org.dsembench.samplers.adaptive.coordinates;

import java.util.function.IntPredicate;

/**
 * Corrects each standardised deviate's centre and scale from draws and their gradients. Curvature alone makes a
 * deviate too narrow where its posterior is far from normal, as for the mean of a participant near a unit root.
 */
final class DiagonalFit {
    /** The estimate is shrunk towards the standard normal distribution, with the weight of this many draws. */
    private static final double PRIOR_DRAWS = 10;

    private final double[] positions;
    private final double[] gradients;
    private final double[] positionSquares;
    private final double[] gradientSquares;
    private int count;

    DiagonalFit(int dimension) {
        positions = new double[dimension];
        gradients = new double[dimension];
        positionSquares = new double[dimension];
        gradientSquares = new double[dimension];
    }

    void add(double[] position, double[] gradient) {
        count++;
        for (int k = 0; k < position.length; k++) {
            positions[k] += position[k];
            gradients[k] += gradient[k];
            positionSquares[k] += position[k] * position[k];
            gradientSquares[k] += gradient[k] * gradient[k];
        }
    }

    /**
     * Estimates the offset and scale of each fitted coordinate. The others get 0 and 1, as all do if there are few
     * draws. As in {@link MetricFit}, the variance is √(variance of the draws / variance of the gradients).
     */
    Whitening.Diagonal estimate(IntPredicate isFitted) {
        Whitening.Diagonal diagonal = Whitening.Diagonal.identity(positions.length);
        for (int k = 0; count > PRIOR_DRAWS && k < positions.length; k++) {
            double variance = Math.sqrt(
                    sumOfSquares(positions[k], positionSquares[k]) / sumOfSquares(gradients[k], gradientSquares[k]));
            double offset = (positions[k] + variance * gradients[k]) / count;
            if (isFitted.test(k) && variance > 0 && Double.isFinite(offset)) {
                diagonal.scales()[k] = Math.sqrt(variance);
                diagonal.offsets()[k] = offset;
            }
        }
        return diagonal;
    }

    private double sumOfSquares(double sum, double squares) {
        return squares - sum * sum / count + PRIOR_DRAWS;
    }
}
