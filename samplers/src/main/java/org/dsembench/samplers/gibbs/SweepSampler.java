package org.dsembench.samplers.gibbs;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** A Metropolis-within-Gibbs sampler that runs the standard {@link Sweep} of a {@link GibbsPosterior}. */
abstract class SweepSampler implements Sampler {
    private final Function<Problem, GibbsPosterior> compiler;
    private final Rehearsal rehearsal = new Rehearsal();

    SweepSampler(Function<Problem, GibbsPosterior> compiler) {
        this.compiler = compiler;
    }

    Sweep sweep(GibbsPosterior posterior, Settings settings, Chain chain) {
        return posterior.sweep(chain);
    }

    @Override
    public List<Setting> settings() {
        return Sweep.settings();
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.jointRefusal(model);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        GibbsPosterior posterior = compiler.apply(problem);
        Function<Settings, Prepared> chains =
                chosen -> chain -> sweep(posterior, chosen, chain).sample(chosen);
        rehearsal.ensure(posterior.warm(), this, problem.model(), chains);
        return chains.apply(settings);
    }
}
