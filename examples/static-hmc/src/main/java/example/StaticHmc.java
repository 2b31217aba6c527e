package example;

import java.util.List;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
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
    private static final double TARGET_ACCEPTANCE = 0.8;

    /** The error in the energy at which Stan calls a trajectory divergent. */
    private static final double DIVERGENCE = 1000;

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

    /** Generates the density's code and lets the JIT compiler finish, neither of which is timed. */
    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        Posterior posterior = Posterior.marginal(problem);
        posterior.warm();
        Leapfrog.warm(Leapfrog.Flow.FREE);
        return chain -> run(posterior.paddedDensity(), settings, chain);
    }

    private static void run(ModelDensity density, Settings settings, Chain chain) {
        var metric = new DiagonalMetric(density);
        var trajectories = new Trajectories(density, metric, (int) settings.get("max_steps"), chain);
        var windows = MetricWindows.of(settings.warmup());
        State state = State.at(density, density.start(chain.random()));
        double stepSize = 0.1;
        var adaptation = new StepSizeAdaptation(TARGET_ACCEPTANCE, stepSize);
        for (int iteration = 0; iteration < settings.warmup(); iteration++) {
            chain.checkDeadline();
            stepSize = adaptation.learn(Math.min(1, Math.exp(-trajectories.move(state, stepSize))));
            if (windows.observes(iteration)) {
                metric.observe(state.position());
            }
            if (windows.closes(iteration)) {
                metric.update();
                adaptation = new StepSizeAdaptation(TARGET_ACCEPTANCE, stepSize);
            }
        }
        double adapted = settings.warmup() > 0 ? adaptation.result() : stepSize;
        chain.sample(() -> {
            double energyError = trajectories.move(state, adapted);
            density.record(state.position(), chain);
            chain.statistic("diverging", energyError > DIVERGENCE ? 1 : 0);
        });
    }

    /** One chain's proposals. */
    private static final class Trajectories {
        private final DiagonalMetric metric;
        private final Leapfrog leapfrog;
        private final int maxSteps;
        private final Chain chain;
        private final ZigguratSampler.NormalizedGaussian normal;
        private final State proposal;
        private final double[] momentum;

        Trajectories(ModelDensity density, DiagonalMetric metric, int maxSteps, Chain chain) {
            this.metric = metric;
            this.maxSteps = maxSteps;
            this.chain = chain;
            leapfrog = new Leapfrog(density, metric, Leapfrog.Flow.FREE);
            normal = ZigguratSampler.NormalizedGaussian.of(chain.random());
            proposal = State.at(density, density.start(chain.random()));
            momentum = new double[density.dimension()];
        }

        /** Follows one trajectory, moves the state to its end or not, and returns the error in the energy. */
        double move(State state, double stepSize) {
            double before = metric.drawMomentum(normal, momentum) - state.logDensity();
            double after = before;
            leapfrog.launch(state, momentum, stepSize);
            int steps = 1 + chain.random().nextInt(maxSteps);
            for (int step = 0; step < steps; step++) {
                after = leapfrog.step(proposal, momentum);
            }
            chain.addEvaluations(steps);
            if (chain.random().nextDouble() < Math.exp(before - after)) {
                state.swap(proposal);
            }
            return after - before;
        }
    }
}
