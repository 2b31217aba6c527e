package org.dsembench.samplers.adaptive;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.nuts.Transition;

/** NUTS on the marginal posterior, in coordinates that it learns, with the harmonic flow between kicks. */
public final class AdaptiveNuts implements Sampler {
    static final double ACCEPTANCE = 0.8;
    static final int DEPTH = 10;

    private final Rehearsal rehearsal = new Rehearsal();

    @Override
    public String name() {
        return "nuts-adaptive";
    }

    @Override
    public String description() {
        return "NUTS-Kalman in coordinates learnt during warm-up, where the posterior is nearly standard normal";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(1000), Setting.draws(4000), Setting.adaptDelta(ACCEPTANCE), Setting.maxTreedepth(DEPTH));
    }

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        return Blueprint.workingBytes(model, participants, occasions);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Blueprint blueprint = Blueprint.of(problem);
        rehearsal.ensure(blueprint.warm(), this, problem.model(), brief -> chain -> run(blueprint, brief, chain));
        return chain -> run(blueprint, settings, chain);
    }

    static void run(Blueprint blueprint, Settings settings, Chain chain) {
        GeometryWarmup warmup =
                new GeometryWarmup(blueprint, settings.get("adapt_delta"), (int) settings.get("max_treedepth"), chain);
        warmup.run(settings.warmup());
        WhitenedDensity density = warmup.density;
        for (int draw = 0; draw < settings.draws(); draw++) {
            Transition transition = warmup.nuts.transition(warmup.state, warmup.stepSize);
            density.inner.record(density.toInner(warmup.state.position()), chain);
            transition.record(chain, warmup.state.logDensity());
            warmup.moves.run(warmup.state);
        }
    }
}
