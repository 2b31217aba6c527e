package org.dsembench.samplers.nuts;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.PartialCentring;
import org.dsembench.samplers.density.Posterior;

/** NUTS with Stan's warm-up, on a density that a subclass chooses. */
abstract class StanNuts implements Sampler {
    private final double defaultAcceptance;
    private final Rehearsal rehearsal = new Rehearsal();

    StanNuts(double defaultAcceptance) {
        this.defaultAcceptance = defaultAcceptance;
    }

    abstract Posterior posterior(Problem problem);

    @Override
    public List<Setting> settings() {
        return Stream.concat(TunedNuts.settings(defaultAcceptance).stream(), Stream.of(Setting.CENTRING))
                .toList();
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Posterior posterior = posterior(problem);
        Nuts.warm(Leapfrog.Flow.FREE);
        boolean newCode = posterior.warm();
        Supplier<ModelDensity> densities = posterior::paddedDensity;
        double degree = settings.get(Setting.CENTRING.name());
        if (degree > 0) {
            PartialCentring centring = new PartialCentring(posterior);
            newCode |= centring.warm();
            densities = () -> centring.paddedDensity(effect -> degree);
        }
        Supplier<ModelDensity> chosen = densities;
        rehearsal.ensure(
                newCode, this, problem.model(), brief -> chain -> TunedNuts.sample(chosen.get(), brief, chain));
        return chain -> TunedNuts.sample(chosen.get(), settings, chain);
    }
}
