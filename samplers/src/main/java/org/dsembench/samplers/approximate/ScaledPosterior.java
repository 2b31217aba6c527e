package org.dsembench.samplers.approximate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.PartialCentring;
import org.dsembench.samplers.density.PositionMap;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.FiniteStart;
import org.dsembench.samplers.start.MomentStart;

/**
 * The marginal posterior with its effects centred to one degree and each coordinate in a unit from the data's moments, so
 * that a unit normal distribution and a step of one suit data of any size.
 */
final class ScaledPosterior implements ModelDensity {
    /** The largest random shift of the initial values from the data's moments: see {@link MomentStart}. */
    private static final double JITTER = 0.4;

    private final Posterior posterior;
    private final Chain work;
    private final PartialCentring.CentredDensity density;
    private final double[] units;
    private final double[] unscaled;
    private int starts;

    /** @param work is charged for finding the moments */
    ScaledPosterior(Posterior posterior, PartialCentring.CentredDensity density, Chain work) {
        this.posterior = posterior;
        this.density = density;
        this.work = work;
        unscaled = new double[density.dimension()];
        units = new double[density.dimension()];
        Arrays.fill(units, 1);
        MomentStart moments = moments(posterior.problem().start().draw(work.random()));
        PositionMap map = posterior.map();
        for (int k = 0; k < map.parameters().size(); k++) {
            units[map.parameters().get(k)] = moments.scales().parameters().get(k);
        }
        // An effect's unit is the change in its coordinate that moves its deviate by one.
        double[] position = posterior.position(moments.point(), work.random());
        double[] centred = density.centre(position);
        for (PositionMap.RandomEffect effect : map.effects()) {
            double[] moved = position.clone();
            effect.deviates().forEach(k -> moved[k] += 1);
            double[] after = density.centre(moved);
            effect.deviates().forEach(k -> units[k] = after[k] - centred[k]);
        }
    }

    /** A random position with parameters near the data's moments, at which the density is finite. */
    @Override
    public double[] start(UniformRandomProvider random) {
        return FiniteStart.firstFinite(
                () -> candidate(random), position -> Double.isFinite(evaluateWithoutGradient(position)));
    }

    @Override
    public void record(double[] position, Chain chain) {
        density.record(unscale(position), chain);
    }

    @Override
    public int dimension() {
        return unscaled.length;
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        double logDensity = density.evaluate(unscale(position), gradient);
        for (int k = 0; k < units.length; k++) {
            gradient[k] *= units[k];
        }
        return logDensity;
    }

    @Override
    public double evaluateWithoutGradient(double[] position) {
        return density.evaluateWithoutGradient(unscale(position));
    }

    private MomentStart moments(Point given) {
        Problem problem = posterior.problem();
        return new MomentStart(problem.model(), problem.data(), given, JITTER, work);
    }

    private double[] candidate(UniformRandomProvider random) {
        Point given = posterior.problem().start().draw(random);
        Point point = moments(given).point();
        // Every other start has random deviates. With deviates from the moments, L-BFGS may leave the posterior's bulk
        // before it has learnt any curvature. With random ones, a large SD may collapse.
        Point deviates = starts++ % 2 == 0 ? point : given;
        double[] position = density.centre(posterior.position(
                new Point(point.parameters(), deviates.deviates(Level.PERSON), deviates.deviates(Level.TIME)), random));
        return IntStream.range(0, units.length)
                .mapToDouble(k -> position[k] / units[k])
                .toArray();
    }

    private double[] unscale(double[] position) {
        for (int k = 0; k < units.length; k++) {
            unscaled[k] = position[k] * units[k];
        }
        return unscaled;
    }
}
