package org.dsembench.samplers.nuts;

/** Follows one trajectory of Hamiltonian dynamics in one direction, reversibly and preserving volume. */
public interface Integrator {
    /** Starts a trajectory. A negative step size goes back in time. The arguments are not kept. */
    void launch(State from, double[] momentum, double signedStepSize);

    /**
     * Takes one step and overwrites the arguments with its end.
     *
     * @return the energy at the end, which is infinite where the density is not finite, and NaN if the trajectory
     *     cannot go on reversibly
     */
    double step(State state, double[] momentum);

    /** The gradients computed so far. */
    long evaluations();
}
