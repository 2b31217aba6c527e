package org.dsembench.samplers.adaptive.coordinates;

import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.model.Prior;

/** The map from an unconstrained coordinate x to one population parameter. */
sealed interface ParameterTransform {
    Prior prior();

    double constrain(double x);

    double unconstrain(double value);

    /** The log of the prior density of x. */
    double logDensity(double x, double value);

    /**
     * The derivative of {@link #logDensity} plus the log-likelihood with respect to x, given the log-likelihood's
     * derivative with respect to the parameter's value.
     */
    double gradient(double x, double value, double likelihoodGradient);

    /** The transform that lies a fraction of the way to another. Only an {@link EffectSd} differs along a ridge. */
    default ParameterTransform towards(ParameterTransform other, double fraction) {
        return this;
    }

    /** Stan's transform, in which x is the parameter itself, its logarithm or its logit. */
    record Bijection(Prior prior) implements ParameterTransform {
        @Override
        public double constrain(double x) {
            return Bounds.constrain(prior, x);
        }

        @Override
        public double unconstrain(double value) {
            return Bounds.unconstrain(prior, value);
        }

        @Override
        public double logDensity(double x, double value) {
            return Bounds.logDensity(prior, x, value);
        }

        @Override
        public double gradient(double x, double value, double likelihoodGradient) {
            return Bounds.gradient(prior, value, likelihoodGradient);
        }
    }

    /**
     * A parameter v in proportion to the logarithm of a variance σ² = exp(rate · (v − origin)) that may be near zero.
     *
     * <p>The likelihood is nearly normal in y = log(1 + σ²), but flat in v once σ² is smaller than its standard error,
     * and there the prior alone is left. With y = knee · log(1 + exp(stretch · x)), x is linear in y above the knee and
     * in v below it.
     */
    record LogVariance(Prior prior, double rate, double origin, double knee, double stretch)
            implements ParameterTransform {
        @Override
        public double constrain(double x) {
            return origin + Math.log(Math.expm1(knee * softplus(stretch * x))) / rate;
        }

        @Override
        public double unconstrain(double value) {
            double softplus = softplus(rate * (value - origin)) / knee;
            return (softplus + Math.log(-Math.expm1(-softplus))) / stretch;
        }

        /** Here dv/dx is in proportion to logistic(stretch · x) / (1 − exp(−y)). */
        @Override
        public double logDensity(double x, double value) {
            return prior.logDensity(value) - softplus(-stretch * x) + softplus(-rate * (value - origin));
        }

        @Override
        public double gradient(double x, double value, double likelihoodGradient) {
            double logistic = 1 / (1 + Math.exp(-stretch * x));
            double inverseVariance = Math.exp(-rate * (value - origin));
            double rateOfY = knee * stretch * logistic;
            return (likelihoodGradient + prior.slope(value)) * rateOfY * (1 + inverseVariance) / rate
                    + stretch * (1 - logistic)
                    - rateOfY * inverseVariance;
        }

        private static double softplus(double x) {
            return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
        }
    }

    /**
     * The SD τ of effects that the data measure with a given precision H. It suits a residual SD near zero as well.
     *
     * <p>The information on y = log(1 + τ²H) does not depend on τ, so y is nearly normal, but cut off at zero. With
     * h = (x + √(x² + 4))/2, y = unit · h · exp(−1/(2h²)) is linear in a large x, and gives x a normal tail where τ goes
     * to zero. A logarithm would have a long tail there, and a wall on the other side.
     *
     * @param unit the standard error of y
     */
    record EffectSd(Prior prior, double precision, double unit) implements ParameterTransform {
        /** This many steps of Newton's method give full precision from the starting value in {@link #unconstrain}. */
        private static final int NEWTON_STEPS = 12;

        @Override
        public double constrain(double x) {
            return Math.sqrt(Math.expm1(y(h(x))) / precision);
        }

        @Override
        public double unconstrain(double value) {
            // log h − 1/(2h²) is concave and rising in log h, so Newton's method converges to the root from below.
            double target = Math.log(Math.log1p(value * value * precision) / unit);
            double logH = Math.max(target, -0.5 * Math.log(2 * Math.abs(target) + 1));
            for (int iteration = 0; iteration < NEWTON_STEPS; iteration++) {
                double inverseSquare = Math.exp(-2 * logH);
                logH -= (logH - inverseSquare / 2 - target) / (1 + inverseSquare);
            }
            return 2 * Math.sinh(logH);
        }

        /** Here dy/dx = y/h, so dτ/dx = e^y y / (2Hτh). The factor H is kept, since it differs along a ridge. */
        @Override
        public double logDensity(double x, double value) {
            double h = h(x);
            double y = y(h);
            return prior.logDensity(value) + y + Math.log(y / (2 * precision * h * value));
        }

        @Override
        public double gradient(double x, double value, double likelihoodGradient) {
            double h = h(x);
            double rate = y(h) / h;
            double stretch = rate * (1 + value * value * precision) / (2 * precision * value);
            return (likelihoodGradient + prior.slope(value) - 1 / value) * stretch + rate + 1 / h - h / (h * h + 1);
        }

        @Override
        public ParameterTransform towards(ParameterTransform other, double fraction) {
            return other instanceof EffectSd sd
                    ? new EffectSd(prior, precision * Math.pow(sd.precision / precision, fraction), unit)
                    : this;
        }

        private static double h(double x) {
            return (x + Math.sqrt(x * x + 4)) / 2;
        }

        private double y(double h) {
            return unit * h * Math.exp(-0.5 / (h * h));
        }
    }
}
