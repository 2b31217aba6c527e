package org.dsembench.samplers.gibbs.update;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.compile.layout.Bounds;

/**
 * Random-walk Metropolis steps, on the logarithm or logit of a bounded unknown. Each unknown's proposal starts with a
 * variance of 0.1, and is tuned while adapting (Asparouhov, Hamaker and Muthén 2018, Appendix B).
 *
 * <p>Their proposal is then fixed. Under a prior that lets an effect's SD come near zero it would reject nearly
 * everything there, and the chain would stick. So a proposal's precision is its tuned part plus one that follows that
 * SD.
 */
public final class MetropolisUpdate implements Update {
    /**
     * The target acceptance rate. It is within Asparouhov et al.'s range of 0.25 to 0.5, and near the optimum for one
     * dimension, 0.44.
     */
    private static final double TARGET_ACCEPTANCE = 0.4;

    /** The proposal's SD that has this acceptance on a standard normal target. */
    private static final double BEST_SD = 2 / Math.tan(TARGET_ACCEPTANCE * Math.PI / 2);

    private static final double FIRST_VARIANCE = 0.1;

    /**
     * In sweep n, a step changes a proposal's log SD by up to n to this power. That decays slowly enough to cross many
     * orders of magnitude.
     */
    private static final double DECAY = -0.6;

    private final ScalarFamily scalars;
    private final DoubleSupplier priorSd;
    private final int steps;
    private final boolean bounded;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;
    private final double[] precision;
    private final double[] current;
    private final double[] logDensities;
    private int sweeps;

    /** @param priorSd the current SD of effects around their location; infinite for other unknowns */
    public MetropolisUpdate(ScalarFamily scalars, DoubleSupplier priorSd, int steps, UniformRandomProvider random) {
        this.priorSd = priorSd;
        this.scalars = scalars;
        this.steps = steps;
        bounded = Double.isFinite(scalars.prior.lower()) || Double.isFinite(scalars.prior.upper());
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
        precision = new double[scalars.count()];
        Arrays.fill(precision, 1 / FIRST_VARIANCE);
        current = new double[precision.length];
        logDensities = new double[precision.length];
    }

    @Override
    public void run(boolean adapting) {
        scalars.evaluate();
        for (int k = 0; k < precision.length; k++) {
            current[k] = scalars.get(k);
            logDensities[k] = logDensity(k);
            if (!Double.isFinite(logDensities[k])) {
                throw Update.nonFiniteDensity();
            }
        }
        double gain = adapting ? Math.pow(++sweeps, DECAY) : 0;
        double widening = Math.exp(-2 * gain * (1 - TARGET_ACCEPTANCE));
        double narrowing = Math.exp(2 * gain * TARGET_ACCEPTANCE);
        double precisionFromPrior = Math.pow(BEST_SD * priorSd.getAsDouble(), -2);
        for (int step = 0; step < steps; step++) {
            for (int k = 0; k < precision.length; k++) {
                double noise = normal.sample() / Math.sqrt(precision[k] + precisionFromPrior);
                scalars.set(
                        k,
                        bounded
                                ? Bounds.constrain(scalars.prior, Bounds.unconstrain(scalars.prior, current[k]) + noise)
                                : current[k] + noise);
            }
            scalars.evaluate();
            for (int k = 0; k < precision.length; k++) {
                double proposed = logDensity(k);
                // This is written without branches, which the processor could not predict.
                boolean accepted = proposed > logDensities[k] - exponential.sample();
                current[k] = accepted ? scalars.get(k) : current[k];
                logDensities[k] = accepted ? proposed : logDensities[k];
                precision[k] *= accepted ? widening : narrowing;
                scalars.set(k, current[k]);
            }
        }
    }

    private double logDensity(int k) {
        double value = scalars.get(k);
        double logPrior = bounded
                ? Bounds.logDensity(scalars.prior, Bounds.unconstrain(scalars.prior, value), value)
                : scalars.prior.logDensity(value);
        return logPrior - 0.5 * scalars.deviance(k);
    }
}
