package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.util.MathArrays;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;

/**
 * Blocked Metropolis-within-Gibbs with the states integrated out of every update, in the coordinates that
 * {@link AdaptiveNuts} learns. A sweep uses no gradients. The search before the warm-up sweeps does, and so do the iterations of NUTS that are mixed in where the data can hardly tell measurement error from innovations.
 */
public final class BlockedGibbs extends LearningSampler {
    /** The step sizes are tuned in rounds of this many sweeps, until those of a round hardly differ from the last. */
    private static final int ROUND = 40;

    /** The change of a log step size in a round that counts as hardly any. */
    private static final double SETTLED_CHANGE = 0.4;

    /** The Robbins–Monro gain starts as if this many sweeps had been made, which damps the first changes. */
    private static final double GAIN_OFFSET = 10;

    /** Sweeps alone would mix very slowly along a ridge, so there one in this many begins with a Hamiltonian transition. */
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
    void sample(AdaptiveChain nuts, Settings settings, Chain chain) {
        nuts.emphasiseTails();
        ModelDensity density = nuts.paddedDensity();
        double[] position = density.start(chain.random());
        BlockUpdates updates = nuts.blockUpdates(position);
        boolean onRidge = nuts.isOnRidge();
        DoubleConsumer iteration = gain -> {
            chain.checkDeadline();
            if (nuts.moveAlongRidge(position)) {
                updates.refresh();
            }
            if (onRidge && chain.random().nextInt(NUTS_INTERVAL) == 0) {
                nuts.move(position);
                updates.refresh();
            }
            updates.sweep(gain);
            chain.addEvaluations(1);
        };
        double change = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < settings.warmup() && change > SETTLED_CHANGE; ) {
            double[] before = updates.logStepSizes();
            for (int end = Math.min(sweep + ROUND, settings.warmup()); sweep < end; sweep++) {
                iteration.accept(1 / Math.sqrt(sweep + GAIN_OFFSET));
            }
            change = MathArrays.distance(before, updates.logStepSizes()) / Math.sqrt(before.length);
        }
        chain.sample(() -> {
            do {
                iteration.accept(0);
            } while (!nuts.keepsAsDraw(position));
            density.record(position, chain);
        });
    }
}
