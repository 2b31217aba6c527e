package org.dsembench.samplers.adaptive;

import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;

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
    private static final long VECTORS = 2L * AdaptiveChain.MAX_KEPT_DRAWS + 150;

    /** The number of vectors that also hold the normal scores of latent responses. */
    private static final long SCORE_VECTORS = 12;

    private final LearntCoordinates.Compiled compiled;

    public LearntPosterior(Problem problem) {
        compiled = CompileTime.exempt(() -> new LearntCoordinates.Compiled(problem));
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

    /** Finds the posterior and learns its coordinates with so many iterations of NUTS. A few hundred usually suffice. */
    public AdaptiveChain learn(int iterations, Chain chain) {
        return learn(iterations, ACCEPTANCE, DEPTH, chain);
    }

    public AdaptiveChain learn(int iterations, double targetAcceptance, int maximumDepth, Chain chain) {
        return AdaptiveChain.warmedUp(compiled, iterations, targetAcceptance, maximumDepth, chain);
    }
}
