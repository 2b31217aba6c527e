package org.dsembench.samplers.adaptive.coordinates;

import java.util.List;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;

/**
 * The logarithm of a residual variance's mean over people and timepoints, up to a constant. The data determine it far
 * better than they do the variance at the population's location.
 *
 * <p>If log σ² is rate · b for an effect b with the location μ and the SD τ, it is rate · (μ + rate · τ²/2). The second
 * term is the {@link #excess}.
 *
 * @param location the parameter μ, or the SD itself, whose unconstrained value then stands for μ
 * @param spreads the parameter τ of each effect that enters the variance
 */
record MeanVariance(int location, Prior prior, double rate, List<Integer> spreads) {
    /**
     * A few people make up the mean of widely spread variances, so beyond this SD of log σ² the excess grows only linearly.
     */
    private static final double WIDE_SPREAD = 3;

    /** The mean of the variance whose logarithm changes at this rate with a parameter's unconstrained value. */
    static MeanVariance of(Model model, int location, double rate) {
        Prior prior = model.parameters().get(location).prior();
        // Only an unbounded location can be moved by the excess.
        List<Integer> spreads = Stream.of(Level.PERSON, Level.TIME)
                .flatMap(level -> model.effects(level).stream())
                .filter(effect -> prior.lower() != 0
                        && effect.location().leaves().contains(new Expression.ParameterValue(location)))
                .flatMap(effect -> effect.scale().leaves().stream())
                .flatMap(leaf -> leaf instanceof Expression.ParameterValue sd ? Stream.of(sd.index()) : Stream.empty())
                .filter(k -> model.parameters().get(k).prior().lower() == 0)
                .distinct()
                .toList();
        return new MeanVariance(location, prior, rate, spreads);
    }

    double log(double[] parameters) {
        return rate * (Bounds.unconstrain(prior, parameters[location]) + excess(parameters));
    }

    /** The derivative of {@link #log} with respect to the location. */
    double slope(double[] parameters) {
        return rate / Bounds.slope(prior, parameters[location]);
    }

    /** How far the location would have to move to give the same mean variance without any spread. */
    double excess(double[] parameters) {
        double sum = 0;
        for (int spread : spreads) {
            sum += WIDE_SPREAD * WIDE_SPREAD * (hyperbola(parameters[spread]) - 1) / rate;
        }
        return sum;
    }

    /** Adds a multiple of the gradient of {@link #excess} with respect to the parameters. */
    void addExcessGradient(double factor, double[] parameters, double[] gradient) {
        for (int spread : spreads) {
            gradient[spread] += factor * rate * parameters[spread] / hyperbola(parameters[spread]);
        }
    }

    /** The parameters with the location moved so that {@link #log} changes by some amount. */
    double[] shifted(double[] parameters, double change) {
        double[] moved = parameters.clone();
        moved[location] = Bounds.constrain(prior, Bounds.unconstrain(prior, parameters[location]) + change / rate);
        return moved;
    }

    /** The log prior density of the location's unconstrained value. */
    double logPrior(double[] parameters) {
        return Bounds.logDensity(prior, Bounds.unconstrain(prior, parameters[location]), parameters[location]);
    }

    private double hyperbola(double sd) {
        double ratio = rate * sd / WIDE_SPREAD;
        return Math.sqrt(1 + ratio * ratio);
    }
}
