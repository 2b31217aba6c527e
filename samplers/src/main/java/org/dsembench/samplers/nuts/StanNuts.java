package org.dsembench.samplers.nuts;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;

/** NUTS with Stan's warm-up, on a density that a subclass chooses. */
abstract class StanNuts implements Sampler {
    /**
     * The number of vectors for the states, the integrators and the metric. Each level of the tree adds two ends and a
     * sum.
     */
    private static final int FIXED_VECTORS = 16;

    private static final int VECTORS_PER_LEVEL = 3;

    private final double defaultAcceptance;
    private final Rehearsal rehearsal = new Rehearsal();

    StanNuts(double defaultAcceptance) {
        this.defaultAcceptance = defaultAcceptance;
    }

    abstract Posterior posterior(Problem problem);

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(1000),
                Setting.draws(1000),
                Setting.adaptDelta(defaultAcceptance),
                Setting.maxTreedepth(10));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Posterior posterior = posterior(problem);
        Nuts.warm(Leapfrog.Flow.FREE);
        rehearsal.ensure(
                posterior.warm(),
                this,
                problem.model(),
                brief -> chain -> run(posterior.paddedDensity(), brief, chain));
        return chain -> run(posterior.paddedDensity(), settings, chain);
    }

    /** The bytes of all the vectors that a chain holds at its greatest depth. */
    static long vectorBytes(long dimension, Settings settings) {
        return Double.BYTES * dimension * (FIXED_VECTORS + VECTORS_PER_LEVEL * (long) settings.get("max_treedepth"));
    }

    static void run(ModelDensity density, Settings settings, Chain chain) {
        DiagonalMetric metric = new DiagonalMetric(density);
        Nuts nuts = new Nuts(density, metric, Leapfrog.Flow.FREE, (int) settings.get("max_treedepth"), chain);
        State state = State.at(density, density.start(chain.random()));
        MetricWindows windows = MetricWindows.of(settings.warmup());
        double target = settings.get("adapt_delta");
        // Stan centres its first adaptation on its nominal step size of 1, not on the one that it finds.
        StepSizeAdaptation adaptation = new StepSizeAdaptation(target, 1);
        double stepSize = nuts.findStepSize(state, 1);
        for (int iteration = 0; iteration < settings.warmup(); iteration++) {
            stepSize = adaptation.learn(nuts.transition(state, stepSize).acceptance());
            if (windows.observes(iteration)) {
                metric.observe(state.position());
            }
            if (windows.closes(iteration)) {
                metric.update();
                stepSize = nuts.findStepSize(state, stepSize);
                adaptation = new StepSizeAdaptation(target, stepSize);
            }
        }
        if (settings.warmup() > 0) {
            stepSize = adaptation.result();
        }
        double adapted = stepSize;
        chain.sample(() -> {
            Transition transition = nuts.transition(state, adapted);
            density.record(state.position(), chain);
            transition.record(chain, state.logDensity());
        });
    }
}
