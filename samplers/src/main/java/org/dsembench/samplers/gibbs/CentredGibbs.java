package org.dsembench.samplers.gibbs;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/**
 * Our interpretation of the algorithm of Asparouhov, Hamaker and Muthén (2018), as the paper's Online Resource 2
 * describes it.
 */
public final class CentredGibbs extends SweepSampler {
    /**
     * The default number of random-walk steps per sweep. Against 1 and 2 steps, 4 gave as much ESS per second on ar1
     * and more on factor-ar1, since a step costs little beside drawing the states.
     */
    private static final int STEPS = 4;

    public CentredGibbs() {
        super(GibbsPosterior::centred);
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
    Sweep sweep(GibbsPosterior posterior, Settings settings, Chain chain) {
        return posterior.randomWalkSweep((int) settings.get("steps"), chain);
    }
}
