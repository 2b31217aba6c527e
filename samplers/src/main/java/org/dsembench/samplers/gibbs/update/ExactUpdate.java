package org.dsembench.samplers.gibbs.update;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.model.Prior;

/** A draw from a normal full conditional. The deviance is then a parabola, which three evaluations determine. */
public final class ExactUpdate implements Update {
    private final ScalarFamily scalars;
    private final Prior prior;
    /** The distance between the evaluations: the prior's SD, if it has one. */
    private final double step;

    private final TruncatedNormal normal;
    private final double[] start;
    private final double[] atStart;
    private final double[] above;

    public ExactUpdate(ScalarFamily scalars, UniformRandomProvider random) {
        this.scalars = scalars;
        prior = scalars.prior;
        step = prior instanceof Prior.Normal proper ? proper.sd() : 1;
        normal = new TruncatedNormal(random);
        start = new double[scalars.count()];
        atStart = new double[scalars.count()];
        above = new double[scalars.count()];
    }

    @Override
    public void run(boolean adapting) {
        scalars.evaluate();
        for (int k = 0; k < start.length; k++) {
            start[k] = scalars.get(k);
            atStart[k] = scalars.deviance(k);
            scalars.set(k, start[k] + step);
        }
        scalars.evaluate();
        for (int k = 0; k < start.length; k++) {
            above[k] = scalars.deviance(k);
            scalars.set(k, start[k] - step);
        }
        scalars.evaluate();
        double perStep = 1 / step;
        double priorPrecision = prior instanceof Prior.Normal ? 1 : 0;
        double priorMean = prior instanceof Prior.Normal proper ? proper.mean() : 0;
        for (int k = 0; k < start.length; k++) {
            // The precision and the gradient are in units of the step, around the current value.
            double precision = priorPrecision + 0.5 * Math.abs(above[k] + scalars.deviance(k) - 2 * atStart[k]);
            double gradient =
                    0.25 * (scalars.deviance(k) - above[k]) + priorPrecision * (priorMean - start[k]) * perStep;
            double variance = 1 / precision;
            double mean = start[k] + step * gradient * variance;
            if (!Double.isFinite(mean)) {
                throw Update.nonFiniteDensity();
            }
            scalars.set(k, normal.sample(mean, step * Math.sqrt(variance), prior.lower(), prior.upper()));
        }
    }
}
