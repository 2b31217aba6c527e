package org.dsembench.samplers.compile.layout;

import org.dsembench.samplers.model.Prior;

/** The map from the real line onto a prior's support. */
public final class Bounds {
    private Bounds() {}

    public static double constrain(Prior prior, double free) {
        boolean below = Double.isFinite(prior.lower());
        boolean above = Double.isFinite(prior.upper());
        if (below && above) {
            return prior.lower() + (prior.upper() - prior.lower()) / (1 + Math.exp(-free));
        }
        return below ? prior.lower() + Math.exp(free) : above ? prior.upper() - Math.exp(free) : free;
    }

    public static double unconstrain(Prior prior, double value) {
        double up = value - prior.lower();
        double down = prior.upper() - value;
        boolean below = Double.isFinite(prior.lower());
        boolean above = Double.isFinite(prior.upper());
        return below && above ? Math.log(up / down) : below ? Math.log(up) : above ? Math.log(down) : value;
    }

    /**
     * The log prior density of the unconstrained coordinate {@code free}, with the Jacobian. The {@code value} is its
     * constrained value.
     */
    public static double logDensity(Prior prior, double free, double value) {
        boolean below = Double.isFinite(prior.lower());
        boolean above = Double.isFinite(prior.upper());
        double logJacobian = below && above ? Math.log(distanceProduct(prior, value)) : below || above ? free : 0;
        return prior.logDensity(value) + logJacobian;
    }

    /**
     * The derivative of {@link #logDensity} plus the log-likelihood with respect to the unconstrained coordinate, given
     * the log-likelihood's derivative with respect to the constrained value.
     */
    public static double gradient(Prior prior, double value, double likelihoodGradient) {
        double inValue = likelihoodGradient + prior.slope(value);
        boolean below = Double.isFinite(prior.lower());
        boolean above = Double.isFinite(prior.upper());
        if (below && above) {
            double width = prior.upper() - prior.lower();
            return (inValue * distanceProduct(prior, value) + prior.upper() + prior.lower() - 2 * value) / width;
        }
        return below ? inValue * (value - prior.lower()) + 1 : above ? inValue * (value - prior.upper()) + 1 : inValue;
    }

    /** The derivative of the constrained value with respect to its unconstrained coordinate. */
    public static double slope(Prior prior, double value) {
        boolean below = Double.isFinite(prior.lower());
        boolean above = Double.isFinite(prior.upper());
        if (below && above) {
            return distanceProduct(prior, value) / (prior.upper() - prior.lower());
        }
        return below ? value - prior.lower() : above ? value - prior.upper() : 1;
    }

    /** The product of the distances to both bounds. */
    private static double distanceProduct(Prior prior, double value) {
        return (value - prior.lower()) * (prior.upper() - value);
    }
}
