package org.dsembench.samplers.approximate;

import static org.dsembench.samplers.approximate.Vectors.dot;
import static org.dsembench.samplers.approximate.Vectors.plus;

import org.dsembench.samplers.density.Density;

/** Maximises a log density by limited-memory BFGS, one step at a time (Nocedal and Wright 2006, Algorithm 7.5). */
public final class Lbfgs {
    /** The constants c₁ and c₂ of the strong Wolfe conditions, for sufficient increase and for curvature. */
    private static final double SUFFICIENT_RISE = 1e-4;

    private static final double REMAINING_SLOPE = 0.9;

    /** The optimisation ends when g'Hg is below this share of the log density. It is Stan's {@code tol_rel_grad}. */
    private static final double TOLERANCE = 1e7 * Math.ulp(1.0);

    private static final int MAX_TRIALS = 50;
    private static final double EXPANSION = 4;

    /** An interpolated trial keeps this share of the bracket from either end, so that the bracket shrinks. */
    private static final double MARGIN = 0.1;

    /** A point at some length along the line of search, and the slope of the log density there. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Trial(double length, double[] position, double[] gradient, double logDensity, double slope) {}

    private final Density density;
    private final InverseHessian inverseHessian;
    private Trial current;

    /**
     * Starts from a position at which the density is finite.
     *
     * @param history how many steps shape the estimate of the curvature
     */
    public Lbfgs(Density density, double[] start, int history) {
        this.density = density;
        inverseHessian = new InverseHessian(start.length, history);
        current = trial(start, 0, new double[start.length]);
    }

    /** Moves uphill. Returns false, and stays, at a mode or where no higher point can be found. */
    public boolean step() {
        double[] direction = inverseHessian.direction(current.gradient());
        double slope = dot(direction, current.gradient());
        if (!(slope > TOLERANCE * Math.max(1, Math.abs(current.logDensity())))) {
            return false;
        }
        Trial origin = new Trial(0, current.position(), current.gradient(), current.logDensity(), slope);
        // Before any curvature is known the gradient has no natural length, and far out it is huge.
        double first = inverseHessian.secants().isEmpty() ? Math.min(1, 1 / Math.sqrt(slope)) : 1;
        current = search(origin, direction, first);
        if (current.length() == 0) {
            return false;
        }
        inverseHessian.update(
                plus(current.position(), -1, origin.position()), plus(origin.gradient(), -1, current.gradient()));
        return true;
    }

    /** The highest point so far. The array is not changed by later steps. */
    public double[] position() {
        return current.position();
    }

    public double logDensity() {
        return current.logDensity();
    }

    double[] gradient() {
        return current.gradient();
    }

    InverseHessian inverseHessian() {
        return inverseHessian;
    }

    /** Brackets a point that meets the Wolfe conditions and closes in (Algorithms 3.5 and 3.6), or gives the best seen. */
    private Trial search(Trial origin, double[] direction, double first) {
        Trial best = origin;
        Trial beyond = null;
        double length = first;
        for (int attempt = 0; attempt < MAX_TRIALS; attempt++) {
            Trial trial = trial(origin.position(), length, direction);
            boolean rises = Double.isFinite(trial.logDensity() + trial.slope())
                    && trial.logDensity() > best.logDensity()
                    && trial.logDensity() >= origin.logDensity() + SUFFICIENT_RISE * length * origin.slope();
            if (!rises) {
                beyond = trial;
            } else if (Math.abs(trial.slope()) <= REMAINING_SLOPE * origin.slope()) {
                return trial;
            } else {
                if (trial.slope() * (length - best.length()) < 0) {
                    beyond = best;
                }
                best = trial;
            }
            length = beyond == null ? EXPANSION * length : interpolate(best, beyond);
        }
        return best;
    }

    /** Returns the maximum of the parabola through the best point, with its slope, and the point beyond it. */
    private static double interpolate(Trial best, Trial beyond) {
        double width = beyond.length() - best.length();
        double promised = best.slope() * width;
        double share = promised / (2 * (promised - (beyond.logDensity() - best.logDensity())));
        return best.length() + width * (share > MARGIN ? Math.min(share, 1 - MARGIN) : MARGIN);
    }

    private Trial trial(double[] from, double length, double[] direction) {
        double[] position = plus(from, length, direction);
        double[] gradient = new double[position.length];
        double logDensity = density.evaluate(position, gradient);
        return new Trial(length, position, gradient, logDensity, dot(gradient, direction));
    }
}
