package org.dsembench.samplers.gibbs;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.gibbs.conditional.Centring;
import org.dsembench.samplers.gibbs.conditional.GibbsKernels;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.Scheme;
import org.dsembench.samplers.gibbs.update.ScalarFamily;
import org.dsembench.samplers.gibbs.update.SliceUpdate;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.MomentStart;
import org.dsembench.samplers.start.TypicalStart;

/** A Metropolis-within-Gibbs sampler. Its warm-up is JAGS's adaptation phase, and {@code burnin} follows that. */
abstract class SweepSampler implements Sampler {
    /** The largest random shift of the initial values from the data's moments: see {@link MomentStart}. */
    private static final double JITTER = 0.15;

    private final Scheme scheme;
    private final Rehearsal rehearsal = new Rehearsal();

    SweepSampler(Scheme scheme) {
        this.scheme = scheme;
    }

    /** The update of unknowns that cannot be drawn exactly. */
    Update nonConjugateUpdate(
            ScalarFamily scalars, DoubleSupplier priorSd, Settings settings, UniformRandomProvider random) {
        return new SliceUpdate(scalars, random);
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(2000), Setting.draws(20_000), new Setting("burnin", 0, 0, 1e8, true));
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.jointRefusal(model);
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        GibbsKernels kernels = CompileTime.exempt(() -> new GibbsKernels(problem, scheme));
        rehearsal.ensure(
                Jit.compile(kernels.all()), this, problem.model(), brief -> chain -> run(kernels, brief, chain));
        return chain -> run(kernels, settings, chain);
    }

    private void run(GibbsKernels kernels, Settings settings, Chain chain) {
        GibbsMemory memory = new GibbsMemory(kernels, chain.random());
        Centring centring =
                new Centring(kernels.problem().model(), kernels.problem().data(), scheme.form());
        memory.start(centring.toSlots(start(kernels.problem(), chain)));
        Sweep sweep = new Sweep(
                kernels,
                memory,
                (scalars, priorSd) -> nonConjugateUpdate(scalars, priorSd, settings, chain.random()),
                chain.random());
        Supplier<Point> point = () -> kernels.lanes()
                .toOriginalOrder(centring.toDeviates(memory.layout().point(memory.parameters(), memory.position())));
        int adapting = settings.warmup();
        int discarded = adapting + (int) settings.get("burnin");
        for (int done = 0; done < discarded; done++) {
            chain.checkDeadline();
            sweep.run(done < adapting);
            chain.addEvaluations(1);
        }
        chain.sample(() -> {
            sweep.run(false);
            chain.addEvaluations(1);
            chain.add(memory.parameters(), point);
        });
    }

    /**
     * Draws a chain's initial values. Models with thresholds start from the data's moments, since thresholds take small
     * steps and would need thousands of sweeps from typical values.
     */
    private static Point start(Problem problem, Chain chain) {
        return problem.model().hasLimitedResponses()
                ? new MomentStart(
                                problem.model(), problem.data(), problem.start().draw(chain.random()), JITTER, chain)
                        .point()
                : TypicalStart.draw(problem, chain.random());
    }
}
