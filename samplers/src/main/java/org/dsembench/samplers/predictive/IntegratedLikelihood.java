package org.dsembench.samplers.predictive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.jvm.Jit;

/**
 * Each participant's likelihood L at each draw of the population parameters, with their effects and states integrated out.
 * The filter integrates the states exactly. The effects are integrated by importance sampling, with mirrored pairs of
 * points around a {@link DeviateProposal}.
 *
 * @param logValues log L by chain, and then at the index draw × participants + participant
 * @param variance the Monte Carlo variance of one such value, on average
 */
@SuppressWarnings("ArrayRecordComponent")
public record IntegratedLikelihood(double[][] logValues, double variance) {
    /** Which function of the likelihood is estimated without bias. */
    public enum Unbiased {
        /** L itself, as in ordinary importance sampling. */
        LIKELIHOOD,
        /**
         * 1/L, which leaving a participant out averages. The reciprocal of an ordinary estimate is too large by its
         * relative variance, and that bias adds up over the participants. It vanishes if one of the points comes from the
         * effects' exact conditional distribution (Andrieu, Doucet and Holenstein 2010). That point is carried along the
         * chain, and renewed by resampling before and during each integral.
         *
         * <p>It stays unbiased if the weights' sum is divided by that of the weights which the same points have for a
         * standard normal density, as in the estimator of Gelfand and Dey (1994). Most of the noise then cancels.
         */
        RECIPROCAL
    }

    /**
     * Integrates at {@code draws[chain][draw][parameter]}, which are in the order of the model's parameters. The
     * chains are taken in parallel, and the result depends on the seed alone.
     */
    public static IntegratedLikelihood of(Problem problem, double[][][] draws, Unbiased unbiased, long seed) {
        problem.model().requireNormalResponses("an integrated likelihood");
        if (!problem.model().timeEffects().isEmpty()) {
            throw new IllegalArgumentException("effects of timepoints make the participants dependent");
        }
        CompiledPosterior posterior = CompiledPosterior.marginal(problem);
        Jit.compile(posterior.kernels());
        UniformRandomProvider seeds = RandomSource.XO_SHI_RO_256_PP.create(seed);
        long[] chainSeeds = seeds.longs(draws.length).toArray();
        double[][] values = new double[draws.length][];
        double[] variances = new double[draws.length];
        IntStream.range(0, draws.length).parallel().forEach(chain -> {
            ChainIntegrator integrator =
                    new ChainIntegrator(posterior, unbiased, RandomSource.XO_SHI_RO_256_PP.create(chainSeeds[chain]));
            values[chain] = integrator.integrate(draws[chain]);
            variances[chain] = integrator.meanVariance();
        });
        return new IntegratedLikelihood(values, Arrays.stream(variances).sum() / draws.length);
    }

    /** Whether every likelihood is positive and finite. */
    public boolean isFinite() {
        return Arrays.stream(logValues).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    }
}
