package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.adaptive.coordinates.Knot;
import org.dsembench.samplers.adaptive.coordinates.VarianceRatio;
import org.dsembench.samplers.model.Point;

/**
 * Coordinates for every value of the anchor, interpolated between {@link Knot knots}, and a distribution from which to
 * propose anchors. It is immutable.
 *
 * <p>The logit of the proposal's distribution function is linear between two knots and beyond the outermost ones. The
 * proposal is flatter than the anchor's posterior, so that a thin tail is tried often.
 */
final class Ridge {
    /** The proposal's density is the estimated posterior density to this power. */
    private static final double FLATTENING = 0.7;

    /**
     * The squared relative error of a posterior SD is (kurtosis − 1) / (4 ESS). At this kurtosis, an ESS of 1,000 gives 3.5%.
     */
    private static final double TOLERATED_KURTOSIS = 6;

    private static final double MAX_ESS_FACTOR = 4;

    private final VarianceRatio ratio;
    private final List<Knot> knots;
    private final double[] anchors;
    private final double[] logDensities;

    /** The logit of the proposal's distribution function at each knot. */
    private final double[] logits;

    /**
     * @param knots at least two, by increasing anchor
     * @param logDensities an estimate of the anchor's log posterior density at each, up to a constant
     */
    Ridge(VarianceRatio ratio, List<Knot> knots, double[] logDensities) {
        this.ratio = ratio;
        this.knots = List.copyOf(knots);
        this.logDensities = logDensities.clone();
        anchors = knots.stream().mapToDouble(Knot::anchor).toArray();
        double[] masses = masses(FLATTENING);
        logits = IntStream.range(0, masses.length)
                .mapToDouble(k -> Math.log((StatUtils.sum(masses, 0, k) + masses[k] / 2)
                        / (StatUtils.sum(masses, k, masses.length - k) - masses[k] / 2)))
                .toArray();
    }

    VarianceRatio ratio() {
        return ratio;
    }

    /** The coordinates for an anchor that is drawn from its distribution given a point. */
    Knot drawGiven(Point point, UniformRandomProvider random) {
        return at(ratio.drawAnchor(point, random));
    }

    /** The coordinates for an anchor. */
    Knot at(double anchor) {
        int k = segment(anchors, anchor);
        return knots.get(k).towards(knots.get(k + 1), anchor);
    }

    /** The proposal's distribution function. */
    double probability(double anchor) {
        return 1 / (1 + Math.exp(-logit(anchor)));
    }

    /** The inverse of {@link #probability}. */
    double quantile(double probability) {
        double logit = Math.log(probability / (1 - probability));
        int k = segment(logits, logit);
        return anchors[k] + (logit - logits[k]) / slope(k);
    }

    /** The logarithm of the proposal's density. */
    double logProposalDensity(double anchor) {
        double size = Math.abs(logit(anchor));
        return Math.log(slope(segment(anchors, anchor))) - size - 2 * Math.log1p(Math.exp(-size));
    }

    /** The multiple of the usual ESS that makes up for a thin tail, so that posterior SDs are about as precise as usual. */
    double essFactor() {
        return Math.max(1, Math.min(MAX_ESS_FACTOR, (largestKurtosis() - 1) / (TOLERATED_KURTOSIS - 1)));
    }

    /** Estimates the largest kurtosis of a population coordinate, from a mixture of the knots' normal distributions. */
    private double largestKurtosis() {
        double[] masses = masses(1);
        double[][] means = knots.stream().map(Knot::means).toArray(double[][]::new);
        double[][] variances = knots.stream().map(Knot::variances).toArray(double[][]::new);
        double largest = 0;
        for (int j = 0; j < means[0].length; j++) {
            double mean = 0;
            for (int k = 0; k < masses.length; k++) {
                mean += masses[k] * means[k][j];
            }
            double second = 0;
            double fourth = 0;
            for (int k = 0; k < masses.length; k++) {
                double square = Math.pow(means[k][j] - mean, 2);
                second += masses[k] * (square + variances[k][j]);
                fourth +=
                        masses[k] * (square * square + 6 * square * variances[k][j] + 3 * Math.pow(variances[k][j], 2));
            }
            largest = Math.max(largest, fourth / (second * second));
        }
        return largest;
    }

    /** Each knot's share of a power of the posterior density, by the trapezoidal rule. */
    private double[] masses(double power) {
        double largest = StatUtils.max(logDensities);
        int last = anchors.length - 1;
        double[] masses = IntStream.rangeClosed(0, last)
                .mapToDouble(k -> Math.exp(power * Math.max(-2 * RidgeTracer.NEGLIGIBLE, logDensities[k] - largest))
                        * (anchors[Math.min(last, k + 1)] - anchors[Math.max(0, k - 1)]))
                .toArray();
        return MathArrays.normalizeArray(masses, 1);
    }

    private double logit(double anchor) {
        int k = segment(anchors, anchor);
        return logits[k] + (anchor - anchors[k]) * slope(k);
    }

    private double slope(int segment) {
        return (logits[segment + 1] - logits[segment]) / (anchors[segment + 1] - anchors[segment]);
    }

    /** The first of the two neighbouring elements that enclose a value, or that are nearest to it. */
    private static int segment(double[] sorted, double value) {
        int found = Arrays.binarySearch(sorted, value);
        return Math.max(0, Math.min(sorted.length - 2, found >= 0 ? found : -found - 2));
    }
}
