package org.dsembench.samplers.adaptive;

import java.util.Optional;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;

/** A sampler that learns its coordinates with NUTS, and then samples in them as a subclass chooses. */
abstract class LearningSampler implements Sampler {
    static final double ACCEPTANCE = 0.8;
    static final int DEPTH = 10;

    /** The number of vectors that a chain holds: a window's draws, twice, and the curvatures. */
    private static final long VECTORS = 2L * AdaptiveChain.MAX_KEPT_DRAWS + 150;

    /**
     * The number of vectors that also hold the normal scores of latent responses, for the likelihood, the moves and a
     * fit.
     */
    private static final long SCORE_VECTORS = 12;

    private final Rehearsal rehearsal = new Rehearsal();

    abstract void run(LearntCoordinates.Compiled compiled, Settings settings, Chain chain);

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        return Posterior.filterBytes(model, participants, occasions)
                + Double.BYTES * Layout.unknowns(model, participants, occasions) * VECTORS
                + Double.BYTES * Posterior.scores(model, participants, occasions) * SCORE_VECTORS
                + LearntCoordinates.fitBytes(model, participants);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        LearntCoordinates.Compiled compiled = CompileTime.exempt(() -> new LearntCoordinates.Compiled(problem));
        Nuts.warm(Leapfrog.Flow.HARMONIC);
        rehearsal.ensure(compiled.warm(), this, problem.model(), brief -> chain -> run(compiled, brief, chain));
        return chain -> run(compiled, settings, chain);
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.marginalRefusal(model);
    }
}
