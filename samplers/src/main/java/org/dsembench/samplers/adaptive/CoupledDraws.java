package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.State;

/**
 * Approximate draws from a nearly standard normal density, made with the same random numbers at every call.
 *
 * <p>Each draw is a quarter of an orbit, whose end depends on the momentum and hardly on the start. So similar densities
 * get similar draws, and coordinates that are fitted to them have the same errors, which cancel in a move between them.
 * There is no Metropolis step, since a rejection would break the likeness and a fit needs no exact draws.
 */
final class CoupledDraws {
    /** The gradients of one trajectory lie between these. Many are needed where a first guess is far too wide. */
    private static final int MIN_STEPS = 2;

    private static final int MAX_STEPS = 256;

    /** A trajectory with a larger energy error is made again with twice as many steps. */
    private static final double TOLERANCE = 2;

    /** The first draws are left out. */
    private static final int BURN_IN = 3;

    private final LearntCoordinates density;
    private final Chain chain;
    private final DiagonalMetric unit;
    private final Leapfrog leapfrog;
    private final State end;
    private final double[] momentum;
    private final double[] endMomentum;
    private final long seed;

    CoupledDraws(LearntCoordinates density, Chain chain) {
        this.density = density;
        this.chain = chain;
        unit = new DiagonalMetric(density);
        leapfrog = new Leapfrog(density, unit, Leapfrog.Flow.HARMONIC);
        end = new State(density.dimension());
        momentum = new double[density.dimension()];
        endMomentum = new double[density.dimension()];
        seed = chain.random().nextLong();
    }

    /** Makes a number of draws, beginning at a position. */
    List<Point> draw(double[] start, int count) {
        ZigguratSampler.NormalizedGaussian normal =
                ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_SHI_RO_256_PP.create(seed));
        State state = State.at(density, start);
        List<Point> draws = new ArrayList<>();
        for (int i = -BURN_IN; i < count; i++) {
            unit.drawMomentum(normal, momentum);
            turn(state);
            if (i >= 0) {
                draws.add(density.point(state.position()));
            }
        }
        return draws;
    }

    private void turn(State state) {
        for (int steps = MIN_STEPS; steps <= MAX_STEPS; steps *= 2) {
            chain.checkDeadline();
            chain.addEvaluations(steps);
            leapfrog.setGradientsPerStep(steps);
            double energy = leapfrog.launchAndMeasure(state, momentum, Math.PI / 2);
            if (Math.abs(leapfrog.step(end, endMomentum) - energy) < TOLERANCE) {
                state.swap(end);
                return;
            }
        }
    }
}
