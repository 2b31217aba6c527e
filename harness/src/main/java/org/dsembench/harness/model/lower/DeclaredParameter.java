package org.dsembench.harness.model.lower;

import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.model.Parameter;

/**
 * A sampled population parameter with what the descriptor says of it.
 *
 * @param truth the true value for simulation, or NaN if the descriptor gives none
 * @param priorLeftOut whether its prior is a placeholder, which the data will give a mean and an SD
 */
public record DeclaredParameter(Parameter parameter, Kind kind, double truth, SourceLine place, boolean priorLeftOut) {
    /** A parameter whose prior does not depend on the data. */
    public DeclaredParameter(Parameter parameter, Kind kind, double truth, SourceLine place) {
        this(parameter, kind, truth, place, false);
    }

    /** What the parameter is for. */
    public enum Kind {
        MEAN,
        SD,
        PARTIAL_CORRELATION,
        /** The first threshold of an ordinal response, or the step to a later one. */
        THRESHOLD
    }
}
