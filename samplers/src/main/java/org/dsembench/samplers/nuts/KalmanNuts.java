package org.dsembench.samplers.nuts;

import java.util.Optional;
import java.util.Set;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** The paper's NUTS-Kalman. */
public final class KalmanNuts extends StanNuts {
    public KalmanNuts() {
        super(0.8);
    }

    @Override
    public String name() {
        return "nuts-kalman";
    }

    @Override
    public String description() {
        return "NUTS with the latent states integrated out by a Kalman filter (the paper's)";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FROM_THE_PAPER, Trait.MARGINAL);
    }

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        return Posterior.filterBytes(model, participants, occasions)
                + TunedNuts.workingBytes(
                        Posterior.unknowns(model, participants, occasions)
                                + Posterior.scores(model, participants, occasions),
                        settings);
    }

    @Override
    Posterior posterior(Problem problem) {
        return Posterior.marginal(problem);
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.marginalRefusal(model);
    }

    @Override
    public boolean takesLimitedResponses() {
        return true;
    }
}
