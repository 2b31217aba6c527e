package org.dsembench.samplers.predictive;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * One participant's importance weights w, summed over mirrored pairs of points. One pair is picked in proportion to its weight.
 * The integral is estimated as Σw / Σc, where each pair's control c has the mean one.
 */
final class PairWeights {
    /** The sums are rescaled when a log weight exceeds their scale by this much. */
    private static final double HEADROOM = 50;

    private final double[] picked;
    private double logScale;
    private double sum;
    private double sumOfSquares;
    private double sumOfControls;
    private double sumOfSquaredControls;
    private double sumOfProducts;
    private int pairs;

    PairWeights(int size) {
        picked = new double[size];
        clear();
    }

    /** Forgets the weights, but not the picked pair. */
    void clear() {
        logScale = -Double.MAX_VALUE;
        sum = 0;
        sumOfSquares = 0;
        sumOfControls = 0;
        sumOfSquaredControls = 0;
        sumOfProducts = 0;
        pairs = 0;
    }

    /** Adds the log weights of a point and of its mirror image. One that is not finite stands for a weight of zero. */
    void add(double[] point, double logWeight, double mirroredLogWeight, double control, UniformRandomProvider random) {
        double first = Double.isFinite(logWeight) ? logWeight : Double.NEGATIVE_INFINITY;
        double second = Double.isFinite(mirroredLogWeight) ? mirroredLogWeight : Double.NEGATIVE_INFINITY;
        double larger = Math.max(first, second);
        if (larger > logScale + HEADROOM) {
            double shrinkage = Math.exp(logScale - larger);
            sum *= shrinkage;
            sumOfProducts *= shrinkage;
            sumOfSquares *= shrinkage * shrinkage;
            logScale = larger;
        }
        double weight = (Math.exp(first - logScale) + Math.exp(second - logScale)) / 2;
        pairs++;
        sum += weight;
        sumOfSquares += weight * weight;
        sumOfControls += control;
        sumOfSquaredControls += control * control;
        sumOfProducts += weight * control;
        if (random.nextDouble() * sum < weight) {
            System.arraycopy(point, 0, picked, 0, picked.length);
        }
    }

    /** One point of the pair that was picked last, not copied. It is zero at first. */
    double[] picked() {
        return picked;
    }

    double logMean() {
        return logScale + Math.log(sum / sumOfControls);
    }

    /** Estimates the variance of {@link #logMean} from Σ(w / Σw − c / Σc)², by the delta method. */
    double variance() {
        double squares = sumOfSquares / (sum * sum)
                - 2 * sumOfProducts / (sum * sumOfControls)
                + sumOfSquaredControls / (sumOfControls * sumOfControls);
        return sum > 0 ? Math.max(0, squares) * pairs / (pairs - 1) : 1;
    }
}
