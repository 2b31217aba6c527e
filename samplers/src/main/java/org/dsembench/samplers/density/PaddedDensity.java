package org.dsembench.samplers.density;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.start.FiniteStart;

/** A posterior in the coordinates of its {@link Layout}, which kernels read and write without copying. */
final class PaddedDensity implements ModelDensity {
    /** Stan draws unconstrained initial values from this far on either side of zero. */
    static final double START_RADIUS = 2;

    private final CompiledPosterior posterior;
    private final Layout layout;
    private final ConditionalDensity conditional;
    private final Prior[] priors;
    private final double[] parameters;

    PaddedDensity(CompiledPosterior posterior) {
        this.posterior = posterior;
        layout = posterior.layout();
        conditional = posterior.conditional();
        priors = posterior.problem().model().parameters().stream()
                .map(Parameter::prior)
                .toArray(Prior[]::new);
        parameters = new double[priors.length];
    }

    @Override
    public int dimension() {
        return layout.dimension();
    }

    @Override
    public boolean isIdle(int coordinate) {
        return !posterior.isActive(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        constrain(position);
        double total = conditional.evaluate(parameters, position, gradient);
        for (int k = 0; k < priors.length; k++) {
            int at = layout.parameter(k);
            total += Bounds.logDensity(priors[k], position[at], parameters[k]);
            gradient[at] = Bounds.gradient(priors[k], parameters[k], gradient[at]);
        }
        return total;
    }

    @Override
    public double evaluateWithoutGradient(double[] position) {
        if (conditional.isJoint()) {
            return ModelDensity.super.evaluateWithoutGradient(position);
        }
        constrain(position);
        double total = conditional.value(parameters, position);
        for (int k = 0; k < priors.length; k++) {
            total += Bounds.logDensity(priors[k], position[layout.parameter(k)], parameters[k]);
        }
        return total;
    }

    @Override
    public double[] start(UniformRandomProvider random) {
        double[] gradient = new double[dimension()];
        return FiniteStart.firstFiniteNarrowing(
                spread -> position(posterior, posterior.problem().start().draw(random), spread * START_RADIUS, random),
                position -> Double.isFinite(evaluate(position, gradient))
                        && Arrays.stream(gradient).allMatch(Double::isFinite));
    }

    /** The position of a point, with uniform numbers within the radius for what the point leaves open. */
    static double[] position(CompiledPosterior posterior, Point given, double radius, UniformRandomProvider random) {
        Layout layout = posterior.layout();
        List<Parameter> parameters = posterior.problem().model().parameters();
        double[] position = new double[layout.dimension()];
        posterior.activeCoordinates().forEach(k -> position[k] = random.nextDouble(-radius, radius));
        for (int k = 0; k < parameters.size(); k++) {
            if (!Double.isNaN(given.parameters()[k])) {
                position[layout.parameter(k)] =
                        Bounds.unconstrain(parameters.get(k).prior(), given.parameters()[k]);
            }
        }
        posterior.setDeviatesAndStates(given, position);
        return position;
    }

    @Override
    public void record(double[] position, Chain chain) {
        constrain(position);
        chain.add(parameters, () -> layout.point(parameters, position));
    }

    private void constrain(double[] position) {
        for (int k = 0; k < priors.length; k++) {
            parameters[k] = Bounds.constrain(priors[k], position[layout.parameter(k)]);
        }
    }
}
