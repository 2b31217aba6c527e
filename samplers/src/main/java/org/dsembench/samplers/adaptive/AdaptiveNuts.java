package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Set;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/**
 * NUTS on the marginal posterior, in coordinates that it learns during warm-up, with the
 * harmonic integrator.
 */
public final class AdaptiveNuts extends LearningSampler {
    @Override
    public String name() {
        return "nuts-adaptive";
    }

    @Override
    public String description() {
        return "NUTS-Kalman in coordinates learnt during warm-up, where the posterior is nearly standard normal";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.MARGINAL, Trait.RECOMMENDED);
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(1000),
                Setting.draws(4000),
                Setting.adaptDelta(LearntPosterior.ACCEPTANCE),
                Setting.maxTreedepth(LearntPosterior.DEPTH));
    }

    @Override
    void sample(AdaptiveChain learnt, Settings settings, Chain chain) {
        learnt.emphasiseTails();
        chain.sample(learnt::draw);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }
}
