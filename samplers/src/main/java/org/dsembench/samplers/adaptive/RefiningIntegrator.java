package org.dsembench.samplers.adaptive;

import java.util.function.IntSupplier;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Integrator;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.State;

/**
 * The harmonic leapfrog, with a step cut into 2, 4, 8, … parts where its energy error would be large (Bou-Rabee et al.
 * 2025, "The within-orbit adaptive leapfrog no-U-turn sampler").
 *
 * <p>The learnt coordinates fit the bulk of the posterior, and its tails can be far stiffer. A step that suits the bulk
 * would diverge there, and so never enter them. To keep the sampler reversible, a step is valid only if the reverse
 * step would be cut into as many parts.
 */
final class RefiningIntegrator implements Integrator {
    /** The largest energy error of a step. It is several times the typical error, so steps in the bulk are not cut. */
    private static final double TOLERANCE = 3;

    private static final int MAX_PARTS = 256;

    private final Leapfrog leapfrog;
    private final IntSupplier gradientsPerStep;
    private final Runnable deadline;
    private final Runnable irreversible;

    /** The end of the trajectory so far. */
    private final State edge;

    private final double[] edgeMomentum;
    private final State trial;
    private final double[] trialMomentum;
    private double edgeEnergy;
    private double stepSize;

    /** Whether the leapfrog is already launched from the edge with the whole step size. */
    private boolean launched;

    /**
     * An integrator for whitened coordinates.
     *
     * @param gradientsPerStep gives the gradients of a step, and of each of its parts, when a trajectory starts
     * @param deadline is run before each part of a refined step, of which there may be hundreds
     * @param irreversible is run when a step ends its trajectory because the reverse step would be cut differently
     */
    RefiningIntegrator(
            Density density,
            DiagonalMetric metric,
            IntSupplier gradientsPerStep,
            Runnable deadline,
            Runnable irreversible) {
        this.gradientsPerStep = gradientsPerStep;
        this.irreversible = irreversible;
        this.deadline = deadline;
        leapfrog = new Leapfrog(density, metric, Leapfrog.Flow.HARMONIC);
        edge = new State(density.dimension());
        trial = new State(density.dimension());
        edgeMomentum = new double[density.dimension()];
        trialMomentum = new double[density.dimension()];
    }

    @Override
    public void launch(State from, double[] momentum, double signedStepSize) {
        stepSize = signedStepSize;
        leapfrog.setGradientsPerStep(gradientsPerStep.getAsInt());
        moveEdge(from, momentum, leapfrog.launchAndMeasure(from, momentum, stepSize));
        launched = true;
    }

    @Override
    public double step(State state, double[] momentum) {
        if (!launched) {
            leapfrog.launch(edge, edgeMomentum, stepSize);
        }
        double energy = leapfrog.step(state, momentum);
        int parts = 1;
        while (!isClose(energy, edgeEnergy)) {
            if (parts == MAX_PARTS) {
                return Double.POSITIVE_INFINITY;
            }
            parts *= 2;
            energy = integrateFromEdge(stepSize, parts, state, momentum);
        }
        moveEdge(state, momentum, energy);
        launched = parts == 1;
        for (int fewer = 1; fewer < parts; fewer *= 2) {
            if (isClose(integrateFromEdge(-stepSize, fewer, trial, trialMomentum), energy)) {
                irreversible.run();
                return Double.NaN;
            }
        }
        return energy;
    }

    @Override
    public long evaluations() {
        return leapfrog.evaluations();
    }

    private double integrateFromEdge(double time, int parts, State end, double[] momentum) {
        leapfrog.launch(edge, edgeMomentum, time / parts);
        double energy = 0;
        for (int part = 0; part < parts && energy != Double.POSITIVE_INFINITY; part++) {
            deadline.run();
            energy = leapfrog.step(end, momentum);
        }
        return energy;
    }

    private void moveEdge(State state, double[] momentum, double energy) {
        edge.copy(state);
        System.arraycopy(momentum, 0, edgeMomentum, 0, momentum.length);
        edgeEnergy = energy;
    }

    private static boolean isClose(double energy, double other) {
        return Math.abs(energy - other) <= TOLERANCE;
    }
}
