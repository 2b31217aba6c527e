package org.dsembench.samplers.adaptive;

import java.util.Collections;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.start.Scales;

/** Gives every unknown a scale of one, for tests that fit coordinates without initial values from the data. */
public final class UnitScales {
    private UnitScales() {}

    public static Scales of(Model model) {
        return new Scales(
                Collections.nCopies(model.parameters().size(), 1.0),
                Collections.nCopies(model.personEffects().size(), 1.0),
                Collections.nCopies(model.timeEffects().size(), 1.0));
    }
}
