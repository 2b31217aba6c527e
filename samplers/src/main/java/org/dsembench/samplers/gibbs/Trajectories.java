package org.dsembench.samplers.gibbs;

import java.util.Optional;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.compile.ModelSize;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.gibbs.conditional.Caches;
import org.dsembench.samplers.gibbs.conditional.TrajectoryKernels;
import org.dsembench.samplers.gibbs.conditional.TrajectoryMemory;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Model;

/**
 * Exact draws of each participant's whole trajectory, which is all their latent states and missing responses, by forward
 * filtering and backward sampling (Carter and Kohn 1994; Frühwirth-Schnatter 1994). The latent responses of ordinal, binary
 * and censored items are not jointly normal, so they are first drawn one by one, and the trajectory is drawn given them.
 *
 * <pre>{@code
 * GibbsPosterior posterior = GibbsPosterior.singleSite(problem);
 * Trajectories trajectories = new Trajectories(posterior);
 * trajectories.warm();
 * return chain -> {
 *     Sweep sweep = posterior.sweep(chain);
 *     sweep.replace(Sweep.STATES, trajectories.update(sweep));
 *     sweep.sample(settings);
 * };
 * }</pre>
 */
public final class Trajectories {
    private final GibbsPosterior posterior;
    private final TrajectoryKernels kernels;

    /**
     * Generates the code, which chains can share.
     *
     * @throws IllegalArgumentException if there is a {@link #refusal}
     */
    public Trajectories(GibbsPosterior posterior) {
        this.posterior = posterior;
        kernels = CompileTime.exempt(() -> {
            refusal(posterior.kernels.problem().model()).ifPresent(reason -> {
                throw new IllegalArgumentException("this model's trajectories cannot be drawn: " + reason);
            });
            return new TrajectoryKernels(posterior.kernels);
        });
    }

    /** The reason why a sweep cannot draw this model's trajectories, or empty if it can. */
    public static Optional<String> refusal(Model model) {
        return ModelSize.filterRefusal(model).or(() -> Posterior.jointRefusal(model));
    }

    /** Waits until this code and the posterior's run at full speed, and says whether any of it was new. */
    public boolean warm() {
        boolean isNew = Jit.compile(kernels.all());
        return posterior.warm() || isNew;
    }

    /** The update that draws the trajectories of one chain of this posterior. */
    public Update update(Sweep sweep) {
        if (!sweep.unknowns.kernels.equals(posterior.kernels)) {
            throw new IllegalArgumentException("the sweep and the trajectories must come from the same GibbsPosterior");
        }
        TrajectoryMemory memory = new TrajectoryMemory(kernels, sweep.unknowns.memory, sweep.chain.random());
        Caches caches = sweep.unknowns.caches;
        boolean hasLatentResponses = posterior.kernels.problem().model().hasLimitedResponses();
        return adapting -> {
            if (hasLatentResponses) {
                caches.drawStates();
            }
            memory.draw();
            caches.statesChanged();
        };
    }
}
