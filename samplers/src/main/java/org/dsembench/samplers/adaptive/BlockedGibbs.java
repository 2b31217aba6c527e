package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;

/**
 * Blocked Metropolis-within-Gibbs with the states integrated out of every update, in the coordinates that
 * {@link AdaptiveNuts} learns. A sweep uses no gradients. The search before the warm-up sweeps does, and so do the iterations of NUTS that are mixed in where the data can hardly tell measurement error from innovations.
 */
public final class BlockedGibbs extends LearningSampler {
    /** The largest number of NUTS iterations that find the posterior and fit the coordinates. */
    private static final int MAX_SEARCH_ITERATIONS = 300;

    /** The Robbins–Monro gain starts as if this many sweeps had been made, which damps the first changes. */
    private static final double GAIN_OFFSET = 10;

    /**
     * Where a residual variance has a larger relative error than this, it forms a ridge with the other variances, along
     * which sweeps alone would mix very slowly.
     */
    private static final double RIDGE_ERROR = 0.25;

    /** On such a ridge one sweep in this many, chosen at random, begins with an iteration of NUTS. */
    private static final int NUTS_INTERVAL = 4;

    @Override
    public String name() {
        return "gibbs-blocked";
    }

    @Override
    public String description() {
        return "Blocked Metropolis-within-Gibbs with the states integrated out and the centring learnt";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.MARGINAL);
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(500), Setting.draws(10_000));
    }

    @Override
    void run(LearntPosterior posterior, Settings settings, Chain chain) {
        AdaptiveChain nuts = posterior.learn(Math.min(MAX_SEARCH_ITERATIONS, settings.warmup()), chain);
        nuts.emphasiseTails();
        ModelDensity density = nuts.paddedDensity();
        double[] position = density.start(chain.random());
        BlockUpdates updates = nuts.blockUpdates(position);
        boolean onRidge = nuts.varianceError() > RIDGE_ERROR;
        DoubleConsumer iteration = gain -> {
            chain.checkDeadline();
            if (onRidge && chain.random().nextInt(NUTS_INTERVAL) == 0) {
                nuts.move(position);
                updates.refresh();
            }
            updates.sweep(gain);
            chain.addEvaluations(1);
        };
        for (int sweep = 0; sweep < settings.warmup(); sweep++) {
            iteration.accept(1 / Math.sqrt(sweep + GAIN_OFFSET));
        }
        chain.sample(() -> {
            do {
                iteration.accept(0);
            } while (!nuts.keepsAsDraw(position));
            density.record(position, chain);
        });
    }
}
