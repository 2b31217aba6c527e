package org.dsembench.samplers.approximate;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/** Fits one approximation to the marginal posterior per run, as its warm-up. All chains draw from it. */
abstract class ApproximateSampler implements Sampler {
    private final Rehearsal rehearsal = new Rehearsal();

    abstract Approximation fit(
            Density target, Supplier<double[]> starts, Settings settings, UniformRandomProvider random);

    @Override
    public boolean approximate() {
        return true;
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Posterior posterior = Posterior.marginal(problem);
        rehearsal.ensure(posterior.warm(), this, problem.model(), brief -> new SharedFit(posterior, brief));
        return new SharedFit(posterior, settings);
    }

    /** An approximation to a {@link ScaledPosterior} with these scales. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Fitted(Approximation approximation, double[] scales) {}

    private final class SharedFit implements Shared {
        private final Posterior posterior;
        private final Settings settings;
        private volatile @Nullable Fitted shared;

        SharedFit(Posterior posterior, Settings settings) {
            this.posterior = posterior;
            this.settings = settings;
        }

        @Override
        public void setUp(Chain work) {
            shared = fitFor(work);
        }

        /** A chain that is run without {@link #setUp} makes a fit of its own. */
        @Override
        public void run(Chain chain) {
            Fitted fitted = Objects.requireNonNullElseGet(shared, () -> fitFor(chain));
            ScaledPosterior target = new ScaledPosterior(posterior, fitted.scales(), chain);
            double[] position = new double[target.dimension()];
            chain.sample(() -> {
                fitted.approximation().draw(chain.random(), position);
                target.record(position);
                fitted.approximation().recordDiagnostics(chain);
            });
        }

        private Fitted fitFor(Chain work) {
            double[] scales = ScaledPosterior.scales(posterior.problem(), work);
            ScaledPosterior target = new ScaledPosterior(posterior, scales, work);
            return new Fitted(fit(target, target::start, settings, work.random()), scales);
        }
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.marginalRefusal(model);
    }
}
