package org.dsembench.samplers.density;

/** A differentiable log density on the whole of real space. One thread uses it at a time. */
public interface Density {
    int dimension();

    /** Fills the gradient and returns the log density, up to a constant. It may be NaN or infinite far out. */
    double evaluate(double[] position, double[] gradient);

    /** Whether a coordinate only pads the vector and must stay at zero. */
    default boolean isIdle(int coordinate) {
        return false;
    }
}
