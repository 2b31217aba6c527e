package org.dsembench.samplers.density;

import java.util.List;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;

/**
 * Each participant's log-likelihood, equation (2.7), from one pass of the generated filter. The states are integrated out,
 * the participants' and timepoints' deviates are given, and constants are included. One thread uses it at a time.
 */
public final class Likelihood {
    private final Layout layout;
    private final ConditionalDensity conditional;
    private final List<Parameter> parameters;
    private final int effects;
    private final int participants;
    private final int[] coordinates;
    private final double[] padded;
    private final List<Kernel> kernels;

    Likelihood(CompiledPosterior posterior) {
        posterior.problem().model().requireNormalResponses("a likelihood in closed form");
        layout = posterior.layout();
        conditional = posterior.conditional();
        if (conditional.isJoint()) {
            throw new IllegalStateException("only the marginal posterior has a likelihood for each participant");
        }
        parameters = posterior.problem().model().parameters();
        effects = posterior.problem().model().personEffects().size();
        participants = posterior.problem().data().participants();
        coordinates = posterior.activeCoordinates().toArray();
        padded = new double[layout.dimension()];
        kernels = posterior.kernelsForValue();
    }

    /** Waits until the code for the likelihood runs at full speed, and says whether any of it was new. */
    public boolean warm() {
        return Jit.compile(kernels);
    }

    /** The log-likelihoods at a position of {@link Posterior#density()} or {@link Posterior#paddedDensity()}. */
    public double[] at(double[] position) {
        if (position.length != coordinates.length && position.length != padded.length) {
            throw new IllegalArgumentException(
                    "a position has " + coordinates.length + " coordinates, not " + position.length);
        }
        for (int k = 0; k < coordinates.length; k++) {
            padded[coordinates[k]] = position[position.length == padded.length ? coordinates[k] : k];
        }
        double[] values = new double[parameters.size()];
        for (int k = 0; k < values.length; k++) {
            values[k] = Bounds.constrain(parameters.get(k).prior(), padded[layout.parameter(k)]);
        }
        return evaluate(values);
    }

    /** The log-likelihoods at a point, whose states are ignored. */
    public double[] at(Point point) {
        layout.setDeviates(point, padded);
        return evaluate(point.parameters());
    }

    private double[] evaluate(double[] values) {
        conditional.value(values, padded);
        double[] logLikelihoods = new double[participants];
        for (int person = 0; person < participants; person++) {
            // The kernel's value includes the deviates' log prior, which is taken out again here.
            logLikelihoods[person] = conditional.participantLogDensity(person);
            for (int effect = 0; effect < effects; effect++) {
                double deviate = padded[layout.deviate(Level.PERSON, effect, person)];
                logLikelihoods[person] += deviate * deviate / 2;
            }
        }
        return logLikelihoods;
    }
}
