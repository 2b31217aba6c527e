package org.dsembench.samplers.gibbs.update;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.gibbs.conditional.Conjugacy;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.TimeRidge;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;

/** The exact draw along a {@link TimeRidge}, which shifts a mean and moves its timepoint deviates the other way. */
public final class RidgeUpdate implements Update {
    private final TimeRidge ridge;
    private final Model model;
    private final Prior prior;
    private final double[] parameters;
    private final double[] position;
    private final int[] deviates;
    private final ZigguratSampler.NormalizedGaussian normal;

    public RidgeUpdate(TimeRidge ridge, Problem problem, GibbsMemory memory, UniformRandomProvider random) {
        this.ridge = ridge;
        model = problem.model();
        prior = model.parameters().get(ridge.parameter()).prior();
        parameters = memory.parameters();
        position = memory.position();
        deviates = IntStream.range(0, problem.data().occasions())
                .map(t -> memory.layout().deviate(Level.TIME, ridge.effect(), t))
                .toArray();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    @Override
    public void run(boolean adapting) {
        double scale = ridge.scale(model, parameters);
        double sum = 0;
        for (int deviate : deviates) {
            sum += position[deviate];
        }
        // The move is δ/τ, in the units of the deviates.
        double precision = deviates.length + scale * scale * Conjugacy.priorPrecision(prior);
        double move = (sum + scale * prior.slope(parameters[ridge.parameter()])) / precision
                + normal.sample() / Math.sqrt(precision);
        parameters[ridge.parameter()] += scale * move;
        for (int deviate : deviates) {
            position[deviate] -= move;
        }
    }
}
