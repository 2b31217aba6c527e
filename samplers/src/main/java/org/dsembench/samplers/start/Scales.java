package org.dsembench.samplers.start;

import java.util.Collections;
import java.util.List;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * The order of magnitude of a change that matters, for each unknown. Finite differences and the first metric are in
 * proportion to it, so that the data's units do not matter.
 *
 * @param parameters the scale of each population parameter, in its unconstrained coordinate
 */
public record Scales(List<Double> parameters, List<Double> personEffects, List<Double> timeEffects) {
    /** Returns a scale of one for every unknown. */
    public static Scales ones(Model model) {
        return new Scales(
                Collections.nCopies(model.parameters().size(), 1.0),
                Collections.nCopies(model.personEffects().size(), 1.0),
                Collections.nCopies(model.timeEffects().size(), 1.0));
    }

    public double effect(Level level, int effect) {
        return (level == Level.PERSON ? personEffects : timeEffects).get(effect);
    }
}
