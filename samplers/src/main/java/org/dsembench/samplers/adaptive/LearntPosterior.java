package org.dsembench.samplers.adaptive;

import java.util.function.BiConsumer;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;
import org.jspecify.annotations.Nullable;

/**
 * The marginal posterior, compiled so that each chain can learn coordinates in which it is nearly standard normal. The
 * learning is done on the chain's clock. This is plain NUTS in those coordinates:
 *
 * <pre>{@code
 * LearntPosterior posterior = new LearntPosterior(problem);
 * posterior.warm();
 * return chain -> TunedNuts.sample(posterior.learn(300, chain).density(), settings, chain);
 * }</pre>
 */
public final class LearntPosterior {
    /** The target acceptance and the greatest tree depth of the NUTS that learns, unless the caller chooses others. */
    public static final double ACCEPTANCE = 0.8;

    public static final int DEPTH = 10;

    /** The number of vectors that a chain holds: a window's draws, twice, and the curvatures. */
    private static final long VECTORS = 2L * Warmup.MAX_KEPT_DRAWS + 150;

    /** The number of vectors that also hold the normal scores of latent responses. */
    private static final long SCORE_VECTORS = 12;

    private final LearntCoordinates.Compiled compiled;

    private final boolean followsRidges;

    public LearntPosterior(Problem problem) {
        this(CompileTime.exempt(() -> new LearntCoordinates.Compiled(problem)), false);
    }

    private LearntPosterior(LearntCoordinates.Compiled compiled, boolean followsRidges) {
        this.compiled = compiled;
        this.followsRidges = followsRidges;
    }

    /**
     * The same posterior, whose chains learn coordinates that change along any ridge of residual variances. A chain's
     * {@link AdaptiveChain#density()} then covers only a short piece of that ridge, so a sampler that uses it must call
     * {@link AdaptiveChain#moveAlongRidge} in every iteration.
     */
    public LearntPosterior followingRidges() {
        return new LearntPosterior(compiled, true);
    }

    /** Estimates the heap that one chain needs. */
    public static long workingBytes(Model model, int participants, int occasions) {
        return Posterior.filterBytes(model, participants, occasions)
                + Double.BYTES * Posterior.unknowns(model, participants, occasions) * VECTORS
                + Double.BYTES * Posterior.scores(model, participants, occasions) * SCORE_VECTORS
                + LearntCoordinates.fitBytes(model, participants);
    }

    /** Waits until the generated code runs at full speed, and says whether any of it was new. */
    public boolean warm() {
        Nuts.warm(Leapfrog.Flow.HARMONIC);
        return compiled.warm();
    }

    /** Finds the posterior and learns its coordinates, in at most this many iterations. About 150 usually suffice. */
    public AdaptiveChain learn(int iterations, Chain chain) {
        return learn(iterations, ACCEPTANCE, DEPTH, chain);
    }

    public AdaptiveChain learn(int iterations, double targetAcceptance, int maximumDepth, Chain chain) {
        return AdaptiveChain.warmedUp(
                new AdaptiveChain.Task(compiled, iterations, targetAcceptance, maximumDepth, followsRidges),
                null,
                chain);
    }

    /**
     * A sampler whose chains share one warm-up, which reads the settings {@code warmup} and, if they are declared,
     * {@code adapt_delta} and {@code max_treedepth}. If nobody calls its {@code setUp}, each chain learns for itself.
     *
     * @param sampling fills a chain, given a sampler that is at the posterior
     */
    public Sampler.Shared shared(Settings settings, BiConsumer<AdaptiveChain, Chain> sampling) {
        return new Sampler.Shared() {
            private volatile @Nullable AdaptiveChain pilot;

            @Override
            public void setUp(Chain work) {
                pilot = learn(settings, work);
            }

            @Override
            public void run(Chain chain) {
                AdaptiveChain learnt = pilot;
                sampling.accept(learnt == null ? learn(settings, chain) : learnt.fork(chain), chain);
            }
        };
    }

    private AdaptiveChain learn(Settings settings, Chain chain) {
        return learn(
                settings.warmup(),
                settings.get("adapt_delta", ACCEPTANCE),
                (int) settings.get("max_treedepth", DEPTH),
                chain);
    }
}
