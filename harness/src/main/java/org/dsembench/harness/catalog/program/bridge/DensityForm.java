package org.dsembench.harness.catalog.program.bridge;

import java.util.Optional;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.adaptive.LearntPosterior;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/**
 * Which posterior a client gets: with the latent states integrated out, with the states as parameters, or the first
 * in learnt coordinates.
 */
public enum DensityForm {
    MARGINAL,
    JOINT,
    LEARNT;

    /** Why the model has no such posterior, if so. */
    public Optional<String> refusal(Model model) {
        if (model.hasLimitedResponses()) {
            return Optional.of("ordinal, binary and censored responses are not served to other programs; fit them with "
                    + BuiltInSamplers.recommended());
        }
        return this == JOINT ? Posterior.jointRefusal(model) : Optional.empty();
    }

    public ServedPosterior compile(Problem problem) {
        return switch (this) {
            case MARGINAL -> new ServedPosterior.NonCentred(Posterior.marginal(problem));
            case JOINT -> new ServedPosterior.NonCentred(Posterior.joint(problem));
            case LEARNT -> new ServedPosterior.Learnt(new LearntPosterior(problem));
        };
    }
}
