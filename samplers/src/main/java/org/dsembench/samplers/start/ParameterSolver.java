package org.dsembench.samplers.start;

import java.util.Arrays;
import java.util.function.Supplier;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.model.Prior;

/** Moves one parameter to where some residuals are least, by Gauss–Newton in its unconstrained coordinate. */
final class ParameterSolver {
    /**
     * The residuals have the weight of this many responses, so the prior does little but keep the parameter off its
     * bounds.
     */
    private static final double WEIGHT = 400;

    /** The finite difference, and the step at which the search ends, in the parameter's units. */
    private static final double DIFFERENCE = 1e-4;

    private static final double TOLERANCE = 0.01;

    /** Below this information, relative to the prior's, the residuals do not depend on the parameter. */
    private static final double NO_INFORMATION = 1e-8;

    /** The longest step of a logarithm or a logit. */
    private static final double LONGEST_BOUNDED_STEP = 2;

    private static final int MAX_STEPS = 40;

    /** The scale that is assumed for a flat prior, until the data give a unit. */
    private static final double FLAT_SCALE = 1e4;

    private final Prior prior;
    private final double[] parameters;
    private final int index;
    private double unit;

    /** Puts the parameter at its prior's centre, unless it has a value. */
    ParameterSolver(Prior prior, double[] parameters, int index) {
        this.prior = prior;
        this.parameters = parameters;
        this.index = index;
        unit = priorUnit();
        if (Double.isNaN(parameters[index])) {
            parameters[index] = centre();
        }
    }

    /**
     * The parameter's natural unit: roughly the posterior SD of its unconstrained coordinate, given a single response.
     */
    double unit() {
        return unit;
    }

    /**
     * Updates the parameter's {@link #unit} from the residuals' derivatives, and says whether the residuals depend on
     * it.
     */
    boolean measureInfluence(Supplier<double[]> residuals) {
        return squares(derivatives(residuals)) * priorUnit() * priorUnit() > NO_INFORMATION;
    }

    /**
     * Minimises the residuals. They must be scaled so that their squares sum to about one for an error of one
     * {@link #unit}.
     */
    void solve(Supplier<double[]> residuals) {
        for (int iteration = 0; iteration < MAX_STEPS; iteration++) {
            double x = Bounds.unconstrain(prior, parameters[index]);
            double[] derivatives = derivatives(residuals);
            double[] current = residuals.get();
            double gradient = Bounds.gradient(prior, parameters[index], 0);
            for (int k = 0; k < current.length; k++) {
                gradient -= WEIGHT * current[k] * derivatives[k];
            }
            double step = gradient / (WEIGHT * squares(derivatives) + 1 / (priorUnit() * priorUnit()));
            if (isBounded()) {
                step = Math.max(-LONGEST_BOUNDED_STEP, Math.min(LONGEST_BOUNDED_STEP, step));
            }
            double before = loss(x, residuals);
            while (isLong(step) && !(loss(x + step, residuals) < before)) {
                step /= 2;
            }
            if (!isLong(step)) {
                moveTo(x);
                return;
            }
        }
    }

    private boolean isLong(double step) {
        return Double.isFinite(step) && Math.abs(step) > TOLERANCE * unit;
    }

    private double loss(double x, Supplier<double[]> residuals) {
        moveTo(x);
        return WEIGHT / 2 * squares(residuals.get()) - Bounds.logDensity(prior, x, parameters[index]);
    }

    /**
     * Differentiates the residuals by finite differences. A wide prior on the slope of a large covariate can make the
     * first difference overflow, so a shorter one follows.
     */
    private double[] derivatives(Supplier<double[]> residuals) {
        double[] derivatives = differences(residuals, DIFFERENCE * unit);
        if (!Double.isFinite(squares(derivatives))) {
            derivatives = differences(residuals, DIFFERENCE * DIFFERENCE * DIFFERENCE * unit);
        }
        double information = squares(derivatives);
        if (Double.isFinite(information)) {
            unit = 1 / Math.sqrt(information + 1 / (priorUnit() * priorUnit()));
        }
        return derivatives;
    }

    private double[] differences(Supplier<double[]> residuals, double step) {
        double value = parameters[index];
        double x = Bounds.unconstrain(prior, value);

        moveTo(x + step);
        double[] derivatives = residuals.get();
        moveTo(x - step);
        double[] below = residuals.get();
        parameters[index] = value;
        Arrays.setAll(derivatives, k -> (derivatives[k] - below[k]) / (2 * step));
        return derivatives;
    }

    private void moveTo(double x) {
        parameters[index] = Bounds.constrain(prior, x);
    }

    private boolean isBounded() {
        return Double.isFinite(prior.lower()) || Double.isFinite(prior.upper());
    }

    private double priorUnit() {
        return isBounded() ? 1 : priorScale();
    }

    private double priorScale() {
        double width = prior.upper() - prior.lower();
        if (prior instanceof Prior.Normal normal) {
            return Math.min(width, normal.sd());
        } else if (prior instanceof Prior.StudentT student) {
            return Math.min(width, student.scale());
        } else if (prior instanceof Prior.InverseGamma inverse) {
            return inverse.typical();
        } else if (prior instanceof Prior.Flat) {
            return Math.min(width, isBounded() ? 1 : FLAT_SCALE);
        }
        return prior instanceof Prior.Gamma gamma ? gamma.shape() / gamma.rate() : width;
    }

    /** The prior's location, but half of its scale away from any bound. */
    private double centre() {
        double location = prior instanceof Prior.Normal normal
                ? normal.mean()
                : prior instanceof Prior.StudentT student ? student.location() : 0;
        double margin = priorScale() / 2;
        return Math.max(prior.lower() + margin, Math.min(prior.upper() - margin, location));
    }

    private static double squares(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return sum;
    }
}
