package org.dsembench.samplers.density;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ModelSize;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.filter.KalmanRecursion;
import org.dsembench.samplers.compile.filter.shortcut.LaggedProducts;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.limited.ScoreRows;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Response;

/**
 * A problem's posterior, compiled. Make it and {@link #warm()} it in {@code Sampler.prepare}; each chain then takes a
 * {@link #density()} of its own.
 */
public final class Posterior {
    private final CompiledPosterior compiled;

    Posterior(CompiledPosterior compiled) {
        this.compiled = compiled;
    }

    /** The posterior of the parameters and deviates, with the states integrated out by the Kalman filter. A response that gives only an interval adds a coordinate: the normal score of its latent response there. */
    public static Posterior marginal(Problem problem) {
        return CompileTime.exempt(() -> new Posterior(CompiledPosterior.marginal(problem)));
    }

    /**
     * The posterior of the parameters, the deviates and the latent states.
     *
     * @throws IllegalArgumentException if there is a {@link #jointRefusal}
     */
    public static Posterior joint(Problem problem) {
        return CompileTime.exempt(() -> new Posterior(CompiledPosterior.joint(problem)));
    }

    /**
     * The joint posterior, with each latent state's standardised innovation as its coordinate.
     *
     * @throws IllegalArgumentException if there is a {@link #jointRefusal}
     */
    public static Posterior innovations(Problem problem) {
        return CompileTime.exempt(() -> new Posterior(CompiledPosterior.innovations(problem)));
    }

    /**
     * Estimates the heap for a posterior's copy of the data, which its chains share. Incomplete data also need masks.
     */
    public static long dataBytes(Model model, int participants, int occasions, boolean complete) {
        long indicators = model.indicators().length;
        long columns = indicators
                + limitedIndicators(model)
                + model.covariates().stream()
                        .filter(covariate -> covariate.level() != Level.PERSON)
                        .count();
        long sums = LaggedProducts.size(occasions, (int) columns + 1);
        return Double.BYTES
                * Lanes.paddedCount(participants)
                * (occasions * (columns + (complete ? 0 : indicators + 2)) + sums);
    }

    /**
     * Estimates the heap that the filter takes on each thread, which holds the state's moments on every occasion for
     * one block.
     */
    public static long filterBytes(Model model, int participants, int occasions) {
        long states = ModelSize.states(model);
        long moments = states * (states + 3) / 2 + ScoreRows.TAPED_VALUES * limitedIndicators(model);
        return Double.BYTES
                * Math.min(
                        Lanes.paddedCount(participants),
                        (long) KalmanRecursion.blockSize(2 * moments * Lanes.WIDTH) * Lanes.WIDTH)
                * (occasions + 1L)
                * moments;
    }

    /**
     * Estimates the number of coordinates that ordinal, binary and censored responses add to the marginal posterior.
     */
    public static long scores(Model model, int participants, int occasions) {
        return limitedIndicators(model) * Lanes.paddedCount(participants) * occasions;
    }

    /** The number of population parameters and deviates. */
    public static long unknowns(Model model, int participants, int occasions) {
        return Layout.unknowns(model, participants, occasions);
    }

    /** Roughly the coordinates that the latent states add to the joint posterior. */
    public static long states(Model model, int participants, int occasions) {
        return Lanes.paddedCount(participants)
                * occasions
                * Math.max(1, model.variables().size() - model.indicators().length);
    }

    private static long limitedIndicators(Model model) {
        return model.responses().stream().filter(Response::isLimited).count();
    }

    /** The reason why a model's filter is too large to generate, or empty if it is not. */
    public static Optional<String> marginalRefusal(Model model) {
        return ModelSize.filterRefusal(model);
    }

    /**
     * The reason why a model has no joint density, or empty if it has one. An equation without error may fix the states
     * recursively.
     */
    public static Optional<String> jointRefusal(Model model) {
        return Dynamics.jointRefusal(model);
    }

    /** Waits until the generated code runs at full speed, and says whether any of it was new. */
    public boolean warm() {
        return Jit.compile(compiled.kernels());
    }

    public ModelDensity density() {
        return paddedDensity().compact();
    }

    /** The same density with {@link Density#isIdle idle} coordinates, which saves two copies per gradient. */
    public ModelDensity paddedDensity() {
        return new PaddedDensity(compiled);
    }

    /** What each coordinate of {@link #density()} is. */
    public PositionMap map() {
        int[] active = compiled.activeCoordinates().toArray();
        return PositionMap.of(compiled, padded -> Arrays.binarySearch(active, padded));
    }

    /** What each coordinate of {@link #paddedDensity()} is. */
    public PositionMap paddedMap() {
        return PositionMap.of(compiled, padded -> padded);
    }

    /** A point's position in {@link #density()}. Coordinates that the point leaves open are uniform on (−2, 2). */
    public double[] position(Point point, UniformRandomProvider random) {
        double[] padded = PaddedDensity.position(compiled, point, PaddedDensity.START_RADIUS, random);
        return compiled.activeCoordinates().mapToDouble(k -> padded[k]).toArray();
    }

    /**
     * Each participant's log-likelihood, for one chain.
     *
     * @throws IllegalStateException unless this posterior is {@link #marginal}
     */
    public Likelihood likelihood() {
        return new Likelihood(compiled);
    }

    public Problem problem() {
        return compiled.problem();
    }
}
