package org.dsembench.samplers.adaptive.coordinates;

import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Level;

/** The marginal likelihood as a function of the parameters and the effects themselves, at a point that can be shifted. */
final class EffectLikelihood {
    private final ConditionalDensity likelihood;
    private final Layout layout;
    private final int occasions;
    private final double[] parameters;
    private final double[] effects;
    private final double[] inputs;

    /** Copies the arrays. The {@code inputs} are the parameters, followed by the mean of each timepoint effect. */
    EffectLikelihood(
            ConditionalDensity likelihood,
            Layout layout,
            int occasions,
            double[] parameters,
            double[] effects,
            double[] inputs) {
        this.likelihood = likelihood;
        this.layout = layout;
        this.occasions = occasions;
        this.parameters = parameters.clone();
        this.effects = effects.clone();
        this.inputs = inputs.clone();
    }

    /** Fills in the gradient, which has the effects where the {@link Layout} has their deviates. */
    void gradient(double[] into) {
        likelihood.evaluate(parameters, effects, into);
    }

    double effect(int index) {
        return effects[index];
    }

    /** An input's value before any shift. */
    double input(int input) {
        return inputs[input];
    }

    void shiftEffect(int index, double step) {
        effects[index] += step;
    }

    /** Shifts a parameter, or a timepoint effect at every timepoint. */
    void shiftInput(int input, double step) {
        if (input < parameters.length) {
            parameters[input] += step;
            return;
        }
        for (int t = 0; t < occasions; t++) {
            effects[layout.deviate(Level.TIME, input - parameters.length, t)] += step;
        }
    }
}
