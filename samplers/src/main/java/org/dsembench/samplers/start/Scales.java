package org.dsembench.samplers.start;

import java.util.List;
import org.dsembench.samplers.model.Level;

/**
 * The order of magnitude of a change that matters, for each unknown. Finite differences and the first metric are in
 * proportion to it, so that the data's units do not matter.
 *
 * @param parameters the scale of each population parameter, in its unconstrained coordinate
 */
public record Scales(List<Double> parameters, List<Double> personEffects, List<Double> timeEffects) {

    public double effect(Level level, int effect) {
        return (level == Level.PERSON ? personEffects : timeEffects).get(effect);
    }
}
