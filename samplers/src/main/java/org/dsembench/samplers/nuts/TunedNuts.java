package org.dsembench.samplers.nuts;

import java.util.List;
import java.util.function.Consumer;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.ModelDensity;

/**
 * One chain of NUTS that has been through Stan's warm-up, which adapts the step size and the metric. A whole sampler on any
 * density is:
 *
 * <pre>{@code
 * public List<Setting> settings() { return TunedNuts.settings(0.8); }
 *
 * public Prepared prepare(Problem problem, Settings settings) {
 *     Posterior posterior = Posterior.marginal(problem);
 *     posterior.warm();
 *     return chain -> TunedNuts.sample(posterior.paddedDensity(), settings, chain);
 * }
 * }</pre>
 */
public final class TunedNuts {
    /** The vectors for the states, the integrators and the metric. Each level of the tree adds two ends and a sum. */
    private static final int FIXED_VECTORS = 16;

    private static final int VECTORS_PER_LEVEL = 3;
    private static final double USUAL_ACCEPTANCE = 0.8;
    private static final int USUAL_DEPTH = 10;

    private final Nuts nuts;
    private final State state;
    private double stepSize;

    /**
     * Warms up from a position, for {@link Settings#warmup()} iterations. It heeds those of the {@link #settings} that the
     * sampler declares, and counts its gradients.
     */
    public TunedNuts(Density density, double[] start, Settings settings, Chain chain) {
        int depth = (int) settings.get("max_treedepth", USUAL_DEPTH);
        state = State.at(density, start);
        if (settings.get(Setting.DENSE.name(), 0) == 1) {
            DenseMetric metric =
                    new DenseMetric(density, chain.model().parameters().size());
            nuts = new Nuts(density, metric, depth, chain);
            warmUp(settings, metric::observe, metric::update);
        } else {
            DiagonalMetric metric = new DiagonalMetric(density);
            nuts = new Nuts(density, metric, Leapfrog.Flow.FREE, depth, chain);
            warmUp(settings, metric::observe, metric::update);
        }
    }

    /** The settings that this class reads, with a default for {@code adapt_delta}. */
    public static List<Setting> settings(double targetAcceptance) {
        return List.of(
                Setting.warmup(1000),
                Setting.draws(1000),
                Setting.adaptDelta(targetAcceptance),
                Setting.maxTreedepth(USUAL_DEPTH),
                Setting.DENSE);
    }

    /** Warms up from the density's own start, and records the chain's draws with the statistics of NUTS. */
    public static void sample(ModelDensity density, Settings settings, Chain chain) {
        TunedNuts sampler = new TunedNuts(density, density.start(chain.random()), settings, chain);
        chain.sample(() -> {
            Transition transition = sampler.transition();
            density.record(sampler.state.position(), chain);
            transition.record(chain, sampler.state.logDensity());
        });
    }

    /** The bytes of all the vectors that a chain holds at its greatest depth. */
    public static long workingBytes(long dimension, Settings settings) {
        long depth = (long) settings.get("max_treedepth", USUAL_DEPTH);
        return Double.BYTES * dimension * (FIXED_VECTORS + VECTORS_PER_LEVEL * depth);
    }

    /** Moves the {@link #state()} by one iteration. */
    public Transition transition() {
        return nuts.transition(state, stepSize);
    }

    /** The chain's current state, which other updates may change between transitions. */
    public State state() {
        return state;
    }

    private void warmUp(Settings settings, Consumer<double[]> observe, Runnable updateMetric) {
        MetricWindows windows = MetricWindows.of(settings.warmup());
        double target = settings.get("adapt_delta", USUAL_ACCEPTANCE);
        // Stan centres its first adaptation on its nominal step size of 1, not on the one that it finds.
        StepSizeAdaptation adaptation = new StepSizeAdaptation(target, 1);
        stepSize = nuts.findStepSize(state, 1);
        for (int iteration = 0; iteration < settings.warmup(); iteration++) {
            stepSize = adaptation.learn(transition().acceptance());
            if (windows.observes(iteration)) {
                observe.accept(state.position());
            }
            if (windows.closes(iteration)) {
                updateMetric.run();
                stepSize = nuts.findStepSize(state, stepSize);
                adaptation = new StepSizeAdaptation(target, stepSize);
            }
        }
        if (settings.warmup() > 0) {
            stepSize = adaptation.result();
        }
    }
}
