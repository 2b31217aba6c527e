package org.dsembench.samplers.nuts;

import java.util.Arrays;
import org.dsembench.samplers.density.Density;

/** A position with its log density and gradient. Samplers swap the arrays rather than copy them. */
public final class State {
    double[] position;
    double[] gradient;
    double logDensity;

    /** Allocates a state, without evaluating it. */
    public State(int dimension) {
        position = new double[dimension];
        gradient = new double[dimension];
    }

    /** Evaluates the density at a copy of the position. */
    public static State at(Density density, double[] position) {
        State state = new State(density.dimension());
        System.arraycopy(position, 0, state.position, 0, position.length);
        state.logDensity = density.evaluate(state.position, state.gradient);
        return state;
    }

    /** The position. The array is valid only until the state next changes. */
    public double[] position() {
        return position;
    }

    /** The gradient. The array is valid only until the state next changes. */
    public double[] gradient() {
        return gradient;
    }

    public double logDensity() {
        return logDensity;
    }

    /** Whether the density and its gradient are finite here. */
    public boolean isFinite() {
        return Double.isFinite(logDensity) && Arrays.stream(gradient).allMatch(Double::isFinite);
    }

    /** Takes on the contents of another state. */
    public void copy(State other) {
        System.arraycopy(other.position, 0, position, 0, position.length);
        System.arraycopy(other.gradient, 0, gradient, 0, gradient.length);
        logDensity = other.logDensity;
    }

    /** Exchanges contents with another state. */
    public void swap(State other) {
        double[] otherPosition = other.position;
        double[] otherGradient = other.gradient;
        double otherLogDensity = other.logDensity;
        other.position = position;
        other.gradient = gradient;
        other.logDensity = logDensity;
        position = otherPosition;
        gradient = otherGradient;
        logDensity = otherLogDensity;
    }
}
