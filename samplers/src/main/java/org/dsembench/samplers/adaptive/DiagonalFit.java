package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Corrects each standardised deviate's centre and scale from draws and their gradients. Curvature alone makes a
 * deviate too narrow where its posterior is far from normal, as for the mean of a participant near a unit root.
 */
final class DiagonalFit {
    /** The standard normal that the deviates should already have counts as so many draws. */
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

    /** The variance is the root of the draws' over the gradients', as in {@link MetricFit}. Few draws change nothing. */
    void applyTo(WhitenedDensity density) {
        BitSet shared = new BitSet();
        Arrays.stream(density.shared).forEach(shared::set);
        for (int k = 0; count > PRIOR_DRAWS && k < positions.length; k++) {
            double variance =
                    Math.sqrt(spread(positions[k], positionSquares[k]) / spread(gradients[k], gradientSquares[k]));
            double offset = (positions[k] + variance * gradients[k]) / count;
            if (!density.isIdle(k) && !shared.get(k) && variance > 0 && Double.isFinite(offset)) {
                density.scales[k] = Math.sqrt(variance);
                density.offsets[k] = offset;
            }
        }
    }

    private double spread(double sum, double squares) {
        return squares - sum * sum / count + PRIOR_DRAWS;
    }
}
