package org.dsembench.harness.tools.check;

import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.StepSizeAdaptation;

/** NUTS on the marginal posterior, with one fault planted. */
public abstract class PlantedFault implements Sampler {
    static final Sampler SOUND = Samplers.installed().get("nuts-kalman");

    @Override
    public String description() {
        return "Wrong on purpose";
    }

    @Override
    public List<Setting> settings() {
        return SOUND.settings();
    }

    /** Samples the logarithm of each positive parameter as if it were the parameter. */
    public static final class DroppedJacobian extends PlantedFault {
        @Override
        public String name() {
            return "dropped-jacobian";
        }

        @Override
        public Prepared prepare(Problem problem, Settings settings) {
            Posterior posterior = Posterior.marginal(problem);
            Nuts.warm(Leapfrog.Flow.FREE);
            posterior.warm();
            return chain -> {
                ModelDensity right = posterior.paddedDensity();
                Density wrong = withoutJacobian(right, problem.model());
                Nuts nuts = new Nuts(wrong, new DiagonalMetric(wrong), Leapfrog.Flow.FREE, 6, chain);
                State state = State.at(wrong, right.start(chain.random()));
                StepSizeAdaptation adaptation = new StepSizeAdaptation(0.8, 0.1);
                double stepSize = 0.1;
                for (int iteration = 0; iteration < settings.warmup(); iteration++) {
                    stepSize = adaptation.learn(nuts.transition(state, stepSize).acceptance());
                }
                for (int draw = 0; draw < settings.draws(); draw++) {
                    nuts.transition(state, adaptation.result());
                    right.record(state.position(), chain);
                }
            };
        }

        private static Density withoutJacobian(Density right, Model model) {
            int[] active = IntStream.range(0, right.dimension())
                    .filter(k -> !right.isIdle(k))
                    .toArray();
            int[] logarithms = IntStream.range(0, model.parameters().size())
                    .filter(k -> model.parameters().get(k).prior().lower() == 0)
                    .map(k -> active[k])
                    .toArray();
            return new Density() {
                @Override
                public int dimension() {
                    return right.dimension();
                }

                @Override
                public boolean isIdle(int coordinate) {
                    return right.isIdle(coordinate);
                }

                @Override
                public double evaluate(double[] position, double[] gradient) {
                    double value = right.evaluate(position, gradient);
                    for (int k : logarithms) {
                        value -= position[k];
                        gradient[k] -= 1;
                    }
                    return value;
                }
            };
        }
    }

    /** Doubles the SD of one prior, that of phi. */
    public static final class DoubledPrior extends PlantedFault {
        @Override
        public String name() {
            return "doubled-prior";
        }

        @Override
        public Prepared prepare(Problem problem, Settings settings) {
            Model wrong = problem.model()
                    .withParameters(problem.model().parameters().stream()
                            .map(parameter -> parameter.name().equals("phi")
                                            && parameter.prior() instanceof Prior.Normal normal
                                    ? new Parameter(
                                            "phi",
                                            new Prior.Normal(
                                                    normal.mean(), 2 * normal.sd(), normal.lower(), normal.upper()))
                                    : parameter)
                            .toList());
            return SOUND.prepare(new Problem(wrong, problem.data(), problem.start(), 1), settings);
        }
    }

    /** One chain of four stays where it is for its last quarter. */
    public static final class Sticking extends PlantedFault {
        @Override
        public String name() {
            return "sticking";
        }

        @Override
        public Prepared prepare(Problem problem, Settings settings) {
            Prepared sound = SOUND.prepare(problem, settings);
            return chain -> {
                Chain inner = new Chain(problem.model(), chain.index(), chain.seed(), settings.draws(), 0, () -> false);
                sound.run(inner);
                for (int draw = 0; draw < settings.draws(); draw++) {
                    int from = chain.index() == 2 ? Math.min(draw, settings.draws() * 3 / 4) : draw;
                    chain.addReported(
                            IntStream.range(0, problem.model().reported().size())
                                    .mapToDouble(q -> inner.draws(q)[from])
                                    .toArray());
                }
            };
        }
    }
}
