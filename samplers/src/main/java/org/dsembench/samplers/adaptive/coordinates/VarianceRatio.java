package org.dsembench.samplers.adaptive.coordinates;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/**
 * The logarithm s of the ratio of two residual variances that can stand in for each other. It says where a point lies along
 * their ridge. If one variance is poorly determined by itself, s is its logarithm.
 *
 * <p>An <i>anchor</i> a is an auxiliary unknown with the distribution N(s, {@link #ANCHOR_SD}²). It leaves the posterior
 * of the other unknowns as it is, but given the anchor they are confined to a short piece of the ridge.
 */
public final class VarianceRatio {
    /** The ratio of no variances. It is zero, so with an anchor of zero it changes no density. */
    static final VarianceRatio NONE = new VarianceRatio(List.of());

    /** Over a few times this distance a ridge is nearly straight, and of nearly constant width. */
    private static final double ANCHOR_SD = 0.1;

    /** A variance whose logarithm is this much below a probable value is negligible, and so no longer affects the likelihood. */
    private static final double PLATEAU_DISTANCE = 9;

    /** A prior leaves room for a plateau if its log density falls by less than this over that distance. */
    private static final double PLATEAU_FALL = 4;

    /** The numerator, and then any denominator. */
    private final List<MeanVariance> variances;

    VarianceRatio(List<MeanVariance> variances) {
        this.variances = List.copyOf(variances);
    }

    /** The value of s at a point. */
    public double log(Point point) {
        return log(point.parameters());
    }

    /** Draws an anchor from its distribution given a point. */
    public double drawAnchor(Point point, UniformRandomProvider random) {
        return log(point)
                + ANCHOR_SD * ZigguratSampler.NormalizedGaussian.of(random).sample();
    }

    /** For each variance that its prior allows to be negligible, a point like the given one at which it is. */
    public List<Point> plateaus(Point from) {
        List<Point> points = new ArrayList<>();
        for (MeanVariance variance : variances) {
            double[] far = variance.shifted(from.parameters(), -PLATEAU_DISTANCE);
            if (variance.logPrior(far) > variance.logPrior(from.parameters()) - PLATEAU_FALL) {
                points.add(new Point(far, from.deviates(Level.PERSON), from.deviates(Level.TIME)));
            }
        }
        return points;
    }

    /** The parameters that locate the variances. */
    IntStream locations() {
        return variances.stream().mapToInt(MeanVariance::location);
    }

    private double log(double[] parameters) {
        double sum = 0;
        for (int k = 0; k < variances.size(); k++) {
            sum += sign(k) * variances.get(k).log(parameters);
        }
        return sum;
    }

    /** The log density of an anchor given the parameters, up to a constant. */
    double logDensity(double anchor, double[] parameters) {
        double z = (anchor - log(parameters)) / ANCHOR_SD;
        return -z * z / 2;
    }

    /** Adds the gradient of {@link #logDensity} with respect to the parameters. */
    void addGradient(double anchor, double[] parameters, double[] gradient) {
        double pull = (anchor - log(parameters)) / (ANCHOR_SD * ANCHOR_SD);
        for (int k = 0; k < variances.size(); k++) {
            MeanVariance variance = variances.get(k);
            gradient[variance.location()] += sign(k) * pull * variance.slope(parameters);
            variance.addExcessGradient(sign(k) * pull * variance.rate(), parameters, gradient);
        }
    }

    /**
     * Moves each location by a multiple of its variance's excess. With 1 this gives the coordinates in which s is linear,
     * and with −1 it undoes that. The Jacobian is one.
     */
    void shear(double multiple, double[] parameters) {
        for (MeanVariance variance : variances) {
            parameters[variance.location()] += multiple * variance.excess(parameters);
        }
    }

    /** Turns the gradient of the log-likelihood with respect to the parameters into that for the sheared ones. */
    void shearGradient(double[] parameters, double[] gradient) {
        for (MeanVariance variance : variances) {
            int location = variance.location();
            double slope = gradient[location] + variance.prior().slope(parameters[location]);
            variance.addExcessGradient(-slope, parameters, gradient);
        }
    }

    /** The weights of the coordinates in s, which is linear in them once they are sheared and under Stan's transforms. */
    double[] shearedWeights(int coordinates) {
        double[] weights = new double[coordinates];
        for (int k = 0; k < variances.size(); k++) {
            weights[variances.get(k).location()] = sign(k) * variances.get(k).rate();
        }
        return weights;
    }

    private static int sign(int place) {
        return place == 0 ? 1 : -1;
    }
}
