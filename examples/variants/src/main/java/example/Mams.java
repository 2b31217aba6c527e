package example;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.UnitSphereSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.LearntPosterior;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.StepSizeAdaptation;

/** The Metropolis-adjusted microcanonical sampler (Robnik, Cohn-Gordon and Seljak 2025), in the learnt coordinates. */
public final class Mams implements Sampler {
    @Override
    public String name() {
        return "mams";
    }

    @Override
    public String description() {
        return "Microcanonical dynamics with a Metropolis step, in the coordinates of nuts-adaptive";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(600), Setting.draws(4000), Setting.adaptDelta(0.9));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        LearntPosterior posterior = new LearntPosterior(problem);
        posterior.warm();
        return chain -> {
            // Half of warm-up learns the coordinates, and half tunes the step size.
            ModelDensity density = posterior.learn(settings.warmup() / 2, chain).density();
            State state = State.at(density, density.start(chain.random()));
            StepSizeAdaptation adaptation = new StepSizeAdaptation(settings.get("adapt_delta"), 1);
            double step = 1;
            for (int i = settings.warmup() / 2; i < settings.warmup(); i++) {
                chain.checkDeadline();
                step = adaptation.learn(move(density, state, step, chain));
            }
            double adapted = settings.warmup() > 0 ? adaptation.result() : step;
            chain.sample(() -> {
                move(density, state, adapted, chain);
                density.record(state.position(), chain);
            });
        };
    }

    /** Follows one trajectory at unit speed, accepts its end or not, and returns the chance of acceptance. */
    private static double move(ModelDensity density, State state, double step, Chain chain) {
        double[] direction = UnitSphereSampler.of(chain.random(), density.dimension()).sample();
        // Under a standard normal density the orbit has the radius √d. The mean length is a quarter of a turn.
        double length = Math.PI * Math.sqrt(direction.length) * chain.random().nextDouble();
        int steps = (int) Math.min(1000, Math.ceil(length / step));
        State end = state;
        double kinetic = 0;
        for (int i = 0; i < steps; i++) {
            kinetic += turn(direction, end.gradient(), step / 2);
            double[] position = end.position().clone();
            Arrays.setAll(position, k -> position[k] + step * direction[k]);
            end = State.at(density, position);
            kinetic += turn(direction, end.gradient(), step / 2);
        }
        chain.addEvaluations(steps);
        double logRatio = end.logDensity() - state.logDensity() - kinetic;
        double acceptance = Double.isFinite(logRatio) ? Math.min(1, Math.exp(logRatio)) : 0;
        if (chain.random().nextDouble() < acceptance) {
            state.swap(end);
        }
        return acceptance;
    }

    /** Turns the direction towards the gradient for a time, and returns the change in kinetic energy. */
    private static double turn(double[] direction, double[] gradient, double time) {
        double norm = Math.sqrt(dot(gradient, gradient));
        double along = dot(direction, gradient) / norm;
        double delta = time * norm / (direction.length - 1);
        double divisor = Math.cosh(delta) + along * Math.sinh(delta);
        double push = (Math.sinh(delta) + along * (Math.cosh(delta) - 1)) / norm;
        Arrays.setAll(direction, k -> (direction[k] + push * gradient[k]) / divisor);
        return (direction.length - 1) * Math.log(divisor);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
