package org.dsembench.samplers.approximate;

import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.FiniteStart;
import org.dsembench.samplers.start.MomentStart;

/**
 * The marginal posterior with each parameter in units of its {@link Scales scale}, so that a unit normal distribution and a
 * step of one suit data of any size. It heeds a chain's deadline, and counts evaluations with or without a gradient.
 */
final class ScaledPosterior implements Density {
    /** The largest random shift of the initial values from the data's moments: see {@link MomentStart}. */
    private static final double JITTER = 0.4;

    private final Posterior posterior;
    private final Chain chain;
    private final ModelDensity density;
    private final double[] scales;
    private final double[] unscaled;
    private int starts;

    /** @param scales the unit of each population parameter; these are a position's first coordinates */
    ScaledPosterior(Posterior posterior, double[] scales, Chain chain) {
        this.posterior = posterior;
        this.scales = scales;
        this.chain = chain;
        density = posterior.density();
        unscaled = new double[density.dimension()];
    }

    static double[] scales(Problem problem, Chain chain) {
        return moments(problem, problem.start().draw(chain.random()), chain).scales().parameters().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** A random position with parameters near the data's moments, at which the density is finite. */
    double[] start() {
        return FiniteStart.firstFinite(this::candidate, position -> Double.isFinite(evaluateWithoutGradient(position)));
    }

    void record(double[] position) {
        density.record(unscale(position), chain);
    }

    @Override
    public int dimension() {
        return unscaled.length;
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        countEvaluation();
        double logDensity = density.evaluate(unscale(position), gradient);
        for (int k = 0; k < scales.length; k++) {
            gradient[k] *= scales[k];
        }
        return logDensity;
    }

    @Override
    public double evaluateWithoutGradient(double[] position) {
        countEvaluation();
        return density.evaluateWithoutGradient(unscale(position));
    }

    private static MomentStart moments(Problem problem, Point given, Chain chain) {
        return new MomentStart(problem.model(), problem.data(), given, JITTER, chain);
    }

    private double[] candidate() {
        Problem problem = posterior.problem();
        Point given = problem.start().draw(chain.random());
        Point point = moments(problem, given, chain).point();
        // Every other start has random deviates. With deviates from the moments, L-BFGS may leave the posterior's bulk
        // before it has learnt any curvature. With random ones, a large SD may collapse.
        Point deviates = starts++ % 2 == 0 ? point : given;
        double[] position = posterior.position(
                new Point(point.parameters(), deviates.deviates(Level.PERSON), deviates.deviates(Level.TIME)),
                chain.random());
        for (int k = 0; k < scales.length; k++) {
            position[k] /= scales[k];
        }
        return position;
    }

    private double[] unscale(double[] position) {
        System.arraycopy(position, 0, unscaled, 0, unscaled.length);
        for (int k = 0; k < scales.length; k++) {
            unscaled[k] *= scales[k];
        }
        return unscaled;
    }

    private void countEvaluation() {
        chain.checkDeadline();
        chain.addEvaluations(1);
    }
}
