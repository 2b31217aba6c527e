package example;

import java.util.List;
import java.util.Optional;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.gibbs.GibbsPosterior;
import org.dsembench.samplers.gibbs.Sweep;
import org.dsembench.samplers.gibbs.Trajectories;
import org.dsembench.samplers.model.Model;

/** The paper's Gibbs sampler, with each participant's whole trajectory drawn in one block. */
public final class TrajectoryGibbs implements Sampler {
    @Override
    public String name() {
        return "gibbs-trajectory";
    }

    @Override
    public String description() {
        return "As gibbs, with the states drawn by forward filtering and backward sampling";
    }

    @Override
    public Optional<String> variantOf() {
        return Optional.of("gibbs");
    }

    @Override
    public List<Setting> settings() {
        return Sweep.settings();
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Trajectories.refusal(model);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        GibbsPosterior posterior = GibbsPosterior.singleSite(problem);
        Trajectories trajectories = new Trajectories(posterior);
        trajectories.warm();
        return chain -> {
            Sweep sweep = posterior.sweep(chain);
            sweep.replace(Sweep.STATES, trajectories.update(sweep));
            sweep.sample(settings);
        };
    }
}
