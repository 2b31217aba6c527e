package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Set;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;

/**
 * NUTS on the marginal posterior, in coordinates that it learns during warm-up, with the
 * {@link Leapfrog.Flow#HARMONIC harmonic} integrator.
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
                Setting.warmup(1000), Setting.draws(4000), Setting.adaptDelta(ACCEPTANCE), Setting.maxTreedepth(DEPTH));
    }

    @Override
    void run(LearntCoordinates.Compiled compiled, Settings settings, Chain chain) {
        AdaptiveChain sampler = AdaptiveChain.warmedUp(
                compiled, settings.warmup(), settings.get("adapt_delta"), (int) settings.get("max_treedepth"), chain);
        chain.sample(sampler::draw);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }
}
