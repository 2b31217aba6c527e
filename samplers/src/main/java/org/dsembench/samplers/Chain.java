package org.dsembench.samplers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Quantity;
import org.jspecify.annotations.Nullable;

/** One chain's random numbers and deadline, and the record of its draws. One thread uses it at a time. */
public final class Chain {
    private final List<Quantity> reported;
    private final int index;
    private final long seed;
    private final UniformRandomProvider random;
    private final BooleanSupplier stop;
    private final int capacity;
    private final int pointInterval;
    private final double[][] draws;
    private final Map<String, double[]> statistics = new LinkedHashMap<>();
    private final List<Point> points = new ArrayList<>();
    private int count;
    private long evaluations;
    private @Nullable Time ownTime;

    /** Seconds that a chain took. */
    public record Time(double wallSeconds, double cpuSeconds) {}

    /**
     * An empty chain.
     *
     * @param index the chain's number within its run, from 0
     * @param keptPoints at most how many whole points to keep, evenly spaced, besides the population draws
     * @param stop turns true when the chain is out of time or no longer wanted; it is asked often
     */
    public Chain(Model model, int index, long seed, int draws, int keptPoints, BooleanSupplier stop) {
        this.reported = model.reported();
        this.index = index;
        this.seed = seed;
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        this.stop = stop;
        this.capacity = draws;
        this.pointInterval = keptPoints == 0 ? 0 : (draws - 1) / keptPoints + 1;
        this.draws = new double[reported.size()][draws];
    }

    public int index() {
        return index;
    }

    /** The seed of {@link #random()}, for samplers that bring their own generator. */
    public long seed() {
        return seed;
    }

    public UniformRandomProvider random() {
        return random;
    }

    /** Throws {@link CancellationException} if the chain must stop. Call it at least once a second. */
    public void checkDeadline() {
        if (stop.getAsBoolean()) {
            throw new CancellationException("chain " + (index + 1) + " was stopped after " + count + " draws");
        }
    }

    /**
     * Records the next draw.
     *
     * @param parameters as in {@link Point#parameters()}
     * @param point makes a fresh copy of the whole draw; it is called only for the points that are kept
     */
    public void add(double[] parameters, Supplier<Point> point) {
        requireRoom();
        for (int q = 0; q < draws.length; q++) {
            draws[q][count] =
                    reported.get(q).value().evaluate(leaf -> parameters[((Expression.ParameterValue) leaf).index()]);
        }
        if (pointInterval > 0 && count % pointInterval == 0) {
            points.add(point.get());
        }
        count++;
    }

    /** Records the next draw of a sampler that knows only the values of {@link Model#reported()}. */
    public void addReported(double[] values) {
        if (values.length < draws.length) {
            throw new IllegalArgumentException(
                    "the sampler recorded " + values.length + " values, but the model reports " + draws.length);
        }
        requireRoom();
        for (int q = 0; q < draws.length; q++) {
            draws[q][count] = values[q];
        }
        count++;
    }

    /** Records a statistic of the latest draw, under ArviZ's name for it, such as {@code diverging} (0 or 1). */
    public void statistic(String name, double value) {
        if (count == 0) {
            throw new IllegalStateException("the sampler recorded '" + name + "' before its first draw");
        }
        double[] values = statistics.get(name);
        if (values == null) {
            values = new double[capacity];
            statistics.put(name, values);
        }
        values[count - 1] = value;
    }

    /** Counts gradients or sweeps, warm-up included. */
    public void addEvaluations(long number) {
        evaluations += number;
    }

    /** Replaces the caller's clock, for a chain that ran in another process and timed itself. */
    public void setOwnTime(Time time) {
        ownTime = time;
    }

    /** The number of draws recorded so far. */
    public int size() {
        return count;
    }

    /** The draws of one element of {@link Model#reported()}, not copied. The first {@link #size()} are filled. */
    public double[] draws(int quantity) {
        return draws[quantity];
    }

    public Map<String, double[]> statistics() {
        return Collections.unmodifiableMap(statistics);
    }

    public List<Point> points() {
        return Collections.unmodifiableList(points);
    }

    public long evaluations() {
        return evaluations;
    }

    public Optional<Time> ownTime() {
        return Optional.ofNullable(ownTime);
    }

    private void requireRoom() {
        if (count == capacity) {
            throw new IllegalStateException("the sampler recorded more than the " + capacity + " draws asked for");
        }
    }
}
