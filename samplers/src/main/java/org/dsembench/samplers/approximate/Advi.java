package org.dsembench.samplers.approximate;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Density;

/**
 * The sampler that draws from an {@link VariationalFit ADVI} fit. Its {@code warmup} setting limits the steps of
 * gradient ascent.
 */
public final class Advi extends ApproximateSampler {
    /**
     * The number of arrays in memory: the variational parameters, their gradient and its mean square, and two averages.
     */
    private static final int COPIES = 5;

    @Override
    public String name() {
        return "advi";
    }

    @Override
    public String description() {
        return "Approximate: variational inference with a mean-field or full-rank normal distribution";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(10_000),
                Setting.draws(1000),
                new Setting("full_rank", 0, 0, 1, true),
                new Setting("tolerance", 0.1, 0, 10, false),
                new Setting("eta", 0, 0, 1000, false),
                new Setting("gradient_draws", 1, 1, 1e4, true),
                Setting.CHOSEN_CENTRING);
    }

    @Override
    double vectors(long dimension, Settings settings) {
        return COPIES * (1 + (double) VariationalNormal.size(dimension, settings.get("full_rank") == 1) / dimension);
    }

    @Override
    Approximation fit(Density target, Supplier<double[]> starts, Settings settings, UniformRandomProvider random) {
        VariationalFit.Tuning tuning = new VariationalFit.Tuning(
                settings.warmup(), settings.get("tolerance"), settings.get("full_rank") == 1, settings.get("eta"), (int)
                        settings.get("gradient_draws"));
        return VariationalFit.of(target, starts.get(), tuning, random);
    }
}
