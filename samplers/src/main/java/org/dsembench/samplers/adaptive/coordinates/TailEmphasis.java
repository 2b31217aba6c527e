package org.dsembench.samplers.adaptive.coordinates;

import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dsembench.samplers.diagnostics.Quantiles;

/**
 * A factor g ≥ 1 on the posterior that grows with the population's distance from its centre, in whitened coordinates.
 *
 * <p>A chain on the product spends g times as many iterations in the tails. Keeping each of its states with the
 * probability 1/g leaves a Markov chain on the posterior itself, whose visits to a tail are g times as frequent and as
 * brief. A normal posterior hardly reaches the distance at which g begins to grow, and so pays next to nothing.
 */
final class TailEmphasis {
    /**
     * The factor g starts to grow at a distance of √dimension plus this margin, which 1 to 2% of standard normal draws
     * exceed.
     */
    private static final double MARGIN = 1.5;

    /**
     * The factor starts to grow further out if it would otherwise apply to more than this share of the warm-up's draws.
     */
    private static final double MAX_EMPHASISED_SHARE = 0.1;

    /** The distance over which log g rises, smoothly, to its largest value. */
    private static final double RAMP = 2;

    private final int[] population;
    private final double inner;
    private final double logLargest;

    /** Fits the factor to draws of the {@code population} coordinates, in which the distance is measured. */
    TailEmphasis(int[] population, Stream<double[]> draws, double largest) {
        this.population = population;
        logLargest = Math.log(largest);
        double[] distances = draws.mapToDouble(MathArrays::safeNorm).sorted().toArray();
        double usual = distances.length == 0 ? 0 : Quantiles.ofSorted(distances, 1 - MAX_EMPHASISED_SHARE);
        inner = Math.max(usual, Math.sqrt(population.length) + MARGIN);
    }

    /** A factor of one everywhere. */
    static TailEmphasis none() {
        return new TailEmphasis(new int[0], Stream.empty(), 1);
    }

    double logFactor(double[] position) {
        double s = Math.max(0, Math.min(1, (distance(position) - inner) / RAMP));
        return logLargest * s * s * (3 - 2 * s);
    }

    /** Adds the gradient of {@link #logFactor}. */
    void addGradient(double[] position, double[] gradient) {
        double distance = distance(position);
        double s = (distance - inner) / RAMP;
        if (s > 0 && s < 1) {
            double slope = logLargest * 6 * s * (1 - s) / (RAMP * distance);
            for (int k : population) {
                gradient[k] += slope * position[k];
            }
        }
    }

    private double distance(double[] position) {
        double sum = 0;
        for (int k : population) {
            sum += position[k] * position[k];
        }
        return Math.sqrt(sum);
    }
}
