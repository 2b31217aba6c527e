package org.dsembench.samplers.approximate;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Density;

/**
 * The sampler that draws from {@link MultiPath multi-path Pathfinder}, with CmdStan's defaults. Its {@code warmup}
 * setting limits the iterations of L-BFGS on each path.
 */
public final class Pathfinder extends ApproximateSampler {
    @Override
    public String name() {
        return "pathfinder";
    }

    @Override
    public String description() {
        return "Approximate: normal distributions along L-BFGS paths, with Pareto-smoothed resampling";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(1000),
                Setting.draws(1000),
                new Setting("paths", 4, 1, 1000, true),
                new Setting("history", 5, 1, 1000, true),
                new Setting("elbo_draws", 25, 1, 1e6, true),
                new Setting("path_draws", 1000, 1, 1e6, true),
                Setting.CHOSEN_CENTRING);
    }

    @Override
    double vectors(long dimension, Settings settings) {
        // The vectors are a basis for each path's best distribution and for the current one, the remembered steps, and
        // the line search's own.
        return (settings.get("paths") + 2) * (2 * settings.get("history") + 2) + 12;
    }

    @Override
    Approximation fit(Density target, Supplier<double[]> starts, Settings settings, UniformRandomProvider random) {
        MultiPath.Tuning tuning = new MultiPath.Tuning(
                (int) settings.get("paths"),
                settings.warmup(),
                (int) settings.get("history"),
                (int) settings.get("elbo_draws"),
                (int) settings.get("path_draws"));
        return MultiPath.fit(target, starts, tuning, random);
    }
}
