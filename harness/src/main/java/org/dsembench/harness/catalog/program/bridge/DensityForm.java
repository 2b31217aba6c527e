package org.dsembench.harness.catalog.program.bridge;

import java.util.Optional;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** Which posterior a client gets: with the latent states integrated out, or with the states as parameters. */
public enum DensityForm {
    MARGINAL,
    JOINT;

    /** Why the model has no such posterior, if so. */
    public Optional<String> refusal(Model model) {
        if (model.hasLimitedResponses()) {
            return Optional.of("ordinal, binary and censored responses are not served to other programs; fit them with "
                    + BuiltInSamplers.recommended());
        }
        return this == JOINT ? Posterior.jointRefusal(model) : Optional.empty();
    }

    public Posterior compile(Problem problem) {
        return this == JOINT ? Posterior.joint(problem) : Posterior.marginal(problem);
    }
}
