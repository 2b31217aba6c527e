package org.dsembench.samplers.nuts;

import java.util.Optional;
import java.util.Set;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** The paper's NUTS-Joint. */
public sealed class JointNuts extends StanNuts permits InnovationNuts {
    public JointNuts() {
        super(0.95);
    }

    @Override
    public String name() {
        return "nuts-joint";
    }

    @Override
    public String description() {
        return "NUTS on the parameters and the latent states together (the paper's)";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FROM_THE_PAPER);
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.jointRefusal(model);
    }

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        long states =
                Posterior.states(model, participants, occasions) + Posterior.scores(model, participants, occasions);
        return TunedNuts.workingBytes(Posterior.unknowns(model, participants, occasions) + states, settings);
    }

    @Override
    Posterior posterior(Problem problem) {
        return Posterior.joint(problem);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }
}
