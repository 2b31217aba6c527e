package example;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.MetricWindows;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.StepSizeAdaptation;

/** Hamiltonian Monte Carlo with a random number of leapfrog steps, made from the parts of NUTS. */
public final class StaticHmc implements Sampler {
    private final Rehearsal rehearsal = new Rehearsal();

    @Override
    public String name() {
        return "static-hmc";
    }

    @Override
    public String description() {
        return "HMC without the U-turn rule, on the marginal posterior";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(1000), Setting.draws(1000), new Setting("max_steps", 32, 1, 10_000, true));
    }

    /** Not timed: generates the density's code and lets the JIT compiler finish. */
    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Posterior posterior = Posterior.marginal(problem);
        Function<Settings, Prepared> chains = given -> chain -> run(posterior.paddedDensity(), given, chain);
        Leapfrog.warm(Leapfrog.Flow.FREE);
        rehearsal.ensure(posterior.warm(), this, problem.model(), chains);
        return chains.apply(settings);
    }

    private static void run(ModelDensity density, Settings settings, Chain chain) {
        var normal = ZigguratSampler.NormalizedGaussian.of(chain.random());
        var metric = new DiagonalMetric(density);
        var leapfrog = new Leapfrog(density, metric, Leapfrog.Flow.FREE);
        var windows = MetricWindows.of(settings.warmup());
        double stepSize = 0.1;
        var adaptation = new StepSizeAdaptation(0.8, stepSize);
        State state = State.at(density, density.start(chain.random()));
        State proposal = State.at(density, state.position());
        double[] momentum = new double[density.dimension()];
        for (int iteration = 0; iteration < settings.warmup() + settings.draws(); iteration++) {
            chain.checkDeadline();
            double before = metric.drawMomentum(normal, momentum) - state.logDensity();
            double after = before;
            leapfrog.launch(state, momentum, stepSize);
            int steps = 1 + chain.random().nextInt((int) settings.get("max_steps"));
            for (int step = 0; step < steps; step++) {
                after = leapfrog.step(proposal, momentum);
            }
            chain.addEvaluations(steps);
            double acceptance = Math.min(1, Math.exp(before - after));
            if (chain.random().nextDouble() < acceptance) {
                state.swap(proposal);
            }
            if (iteration >= settings.warmup()) {
                density.record(state.position(), chain);
                chain.statistic("diverging", after - before > 1000 ? 1 : 0);
                continue;
            }
            stepSize = adaptation.learn(acceptance);
            if (windows.observes(iteration)) {
                metric.observe(state.position());
            }
            if (windows.closes(iteration)) {
                metric.update();
                adaptation = new StepSizeAdaptation(0.8, stepSize);
            }
            if (iteration == settings.warmup() - 1) {
                stepSize = adaptation.result();
            }
        }
    }
}
