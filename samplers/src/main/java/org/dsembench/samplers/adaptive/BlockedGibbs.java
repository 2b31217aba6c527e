package org.dsembench.samplers.adaptive;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Model;

/**
 * Blocked Metropolis-within-Gibbs with the states integrated out of every update, in the coordinates that
 * {@link AdaptiveNuts} learns. A sweep uses no gradients; only the search that precedes the warm-up sweeps does.
 */
public final class BlockedGibbs implements Sampler {
    /** The iterations of NUTS that find the posterior and fit the coordinates, at most. */
    private static final int SEARCH = 300;

    private final Rehearsal rehearsal = new Rehearsal();

    @Override
    public String name() {
        return "gibbs-blocked";
    }

    @Override
    public String description() {
        return "Blocked Metropolis-within-Gibbs with the states integrated out and the centring learnt";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(500), Setting.draws(10_000));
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
        GeometryWarmup geometry = new GeometryWarmup(blueprint, AdaptiveNuts.ACCEPTANCE, AdaptiveNuts.DEPTH, chain);
        geometry.run(Math.min(SEARCH, settings.warmup()));
        WhitenedDensity density = geometry.density;
        double[] position = geometry.state.position();
        BlockUpdates updates = new BlockUpdates(density, position, chain.random());
        for (int sweep = -settings.warmup(); sweep < settings.draws(); sweep++) {
            chain.checkDeadline();
            updates.sweep(sweep < 0 ? 1 / Math.sqrt(sweep + settings.warmup() + 10.0) : 0);
            chain.addEvaluations(1);
            if (sweep >= 0) {
                density.inner.record(density.toInner(position), chain);
            }
        }
    }
}
