package org.dsembench.samplers.nuts;

import java.util.Optional;
import java.util.Set;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.Posterior;

/** The variant of the paper's NUTS-Joint that samples the states' standardised innovations. */
public final class InnovationNuts extends JointNuts {
    @Override
    public String name() {
        return "nuts-innovations";
    }

    @Override
    public String description() {
        return "As nuts-joint, on standardised innovations in place of the states";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of();
    }

    @Override
    public Optional<String> variantOf() {
        return Optional.of(super.name());
    }

    @Override
    Posterior posterior(Problem problem) {
        return Posterior.innovations(problem);
    }

    @Override
    public boolean takesLimitedResponses() {
        return false;
    }
}
