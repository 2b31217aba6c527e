package org.dsembench.samplers.adaptive;

import java.util.Optional;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** A sampler that learns its coordinates once for all chains, and then samples in them as a subclass chooses. */
abstract class LearningSampler implements Sampler {
    private final Rehearsal rehearsal = new Rehearsal();

    /** Fills a chain, given a sampler that is at the posterior. */
    abstract void sample(AdaptiveChain learnt, Settings settings, Chain chain);

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        return LearntPosterior.workingBytes(model, participants, occasions);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        LearntPosterior posterior = new LearntPosterior(problem).followingRidges();
        rehearsal.ensure(posterior.warm(), this, problem.model(), brief -> bind(posterior, brief));
        return bind(posterior, settings);
    }

    private Shared bind(LearntPosterior posterior, Settings settings) {
        return posterior.shared(settings, (learnt, chain) -> sample(learnt, settings, chain));
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.marginalRefusal(model);
    }
}
