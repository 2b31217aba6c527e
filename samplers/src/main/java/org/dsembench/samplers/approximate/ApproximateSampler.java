package org.dsembench.samplers.approximate;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Rehearsal;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.LearntPosterior;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.PartialCentring;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Fits one approximation to the marginal posterior per run, as its warm-up. All chains draw from it.
 *
 * <p>Unless the setting {@code centring} fixes one degree, the fit is made in {@link LearntPosterior learnt coordinates},
 * which centre each participant's effects as far as their data warrant. Under any one degree, the joint density of the effects
 * and their SDs peaks far from the SDs' marginal posterior, and an optimiser follows it there.
 */
abstract class ApproximateSampler implements Sampler {
    /** The iterations that learn the coordinates. They cost far less than either approximation. */
    private static final int LEARNING_ITERATIONS = 100;

    private final Rehearsal rehearsal = new Rehearsal();

    abstract Approximation fit(
            Density target, Supplier<double[]> starts, Settings settings, UniformRandomProvider random);

    /** The vectors of a position's length that the fit holds. */
    abstract double vectors(long dimension, Settings settings);

    @Override
    public boolean approximate() {
        return true;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Posterior.marginalRefusal(model);
    }

    @Override
    public long workingBytes(Model model, int participants, int occasions, Settings settings) {
        long unknowns = Posterior.unknowns(model, participants, occasions);
        return (long) (Double.BYTES * vectors(unknowns, settings) * (double) unknowns)
                + (settings.get("centring") < 0
                        ? LearntPosterior.workingBytes(model, participants, occasions)
                        : Posterior.filterBytes(model, participants, occasions));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        double degree = settings.get("centring");
        Function<Chain, ModelDensity> coordinates;
        boolean newCode;
        if (degree < 0) {
            LearntPosterior posterior = new LearntPosterior(problem);
            newCode = posterior.warm();
            coordinates = work -> posterior.learn(LEARNING_ITERATIONS, work).density();
        } else {
            Posterior posterior = Posterior.marginal(problem);
            PartialCentring centring = new PartialCentring(posterior);
            newCode = centring.warm();
            coordinates = work -> new ScaledPosterior(posterior, centring.density(effect -> degree), work);
        }
        rehearsal.ensure(newCode, this, problem.model(), brief -> new SharedFit(coordinates, brief));
        return new SharedFit(coordinates, settings);
    }

    /** An approximation to a density, which also turns its draws into the model's parameters. */
    private record Fitted(Approximation approximation, ModelDensity density) {}

    private final class SharedFit implements Shared {
        private final Function<Chain, ModelDensity> coordinates;
        private final Settings settings;
        private volatile @Nullable Fitted shared;

        SharedFit(Function<Chain, ModelDensity> coordinates, Settings settings) {
            this.coordinates = coordinates;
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
            double[] position = new double[fitted.density().dimension()];
            chain.sample(() -> {
                fitted.approximation().draw(chain.random(), position);
                // A density serves one thread at a time.
                synchronized (fitted) {
                    fitted.density().record(position, chain);
                }
                fitted.approximation().recordDiagnostics(chain);
            });
        }

        private Fitted fitFor(Chain work) {
            ModelDensity density = coordinates.apply(work);
            Density target = new CountedDensity(density, work);
            return new Fitted(fit(target, () -> density.start(work.random()), settings, work.random()), density);
        }
    }

    /** Heeds a chain's deadline, and counts evaluations with or without a gradient. */
    private record CountedDensity(Density density, Chain chain) implements Density {
        @Override
        public int dimension() {
            return density.dimension();
        }

        @Override
        public double evaluate(double[] position, double[] gradient) {
            count();
            return density.evaluate(position, gradient);
        }

        @Override
        public double evaluateWithoutGradient(double[] position) {
            count();
            return density.evaluateWithoutGradient(position);
        }

        private void count() {
            chain.checkDeadline();
            chain.addEvaluations(1);
        }
    }
}
