package org.dsembench.samplers.gibbs;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.gibbs.conditional.Scheme;
import org.dsembench.samplers.gibbs.update.MetropolisUpdate;
import org.dsembench.samplers.gibbs.update.ScalarFamily;
import org.dsembench.samplers.gibbs.update.Update;

/** Our reading of the algorithm of Asparouhov, Hamaker and Muthén (2018), as the paper's Online Resource 2 describes it. */
public final class CentredGibbs extends SweepSampler {
    /** A step costs little beside the states. Of 1, 2 and 4, this gave as much ESS per second on ar1, and the most on factor-ar1. */
    private static final int STEPS = 4;

    public CentredGibbs() {
        super(Scheme.CENTRED);
    }

    @Override
    public String name() {
        return "gibbs-centred";
    }

    @Override
    public String description() {
        return "Centred Gibbs with conjugate blocks and random-walk steps, after Asparouhov et al. (2018)";
    }

    @Override
    public Optional<String> variantOf() {
        return Optional.of("gibbs");
    }

    @Override
    public List<Setting> settings() {
        return Stream.concat(super.settings().stream(), Stream.of(new Setting("steps", STEPS, 1, 1000, true)))
                .toList();
    }

    @Override
    Update nonConjugateUpdate(
            ScalarFamily scalars, DoubleSupplier priorSd, Settings settings, UniformRandomProvider random) {
        return new MetropolisUpdate(scalars, priorSd, (int) settings.get("steps"), random);
    }
}
