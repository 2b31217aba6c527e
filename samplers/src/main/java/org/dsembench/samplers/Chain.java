package org.dsembench.samplers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Quantity;
import org.jspecify.annotations.Nullable;

/** One chain's random numbers and deadline, and the record of its draws. One thread uses it at a time. */
public final class Chain {
    /**
     * The {@link #statistic} that gives a draw's importance weight, as a logarithm and up to a constant of the chain's
     * own. A sampler that records it for one draw records it for all.
     */
    public static final String LOG_WEIGHT = "log_weight";

    private final Model model;
    private final List<Quantity> reported;
    private final int index;
    private final long seed;
    private final UniformRandomProvider random;
    private final BooleanSupplier stop;
    private final IntConsumer progress;
    private final int keptPoints;
    private final double[][] draws;
    private final Map<String, double[]> statistics = new LinkedHashMap<>();
    private final List<Point> points = new ArrayList<>();
    private int capacity;
    private int pointInterval;
    private int count;
    private boolean warmedUp;
    private @Nullable Runnable iteration;
    private long evaluations;
    private double essFactor = 1;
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
        this(model, index, seed, draws, keptPoints, stop, size -> {});
    }

    /**
     * An empty chain that reports its progress.
     *
     * @param progress is called with 0 when warm-up ends, and then with the number of draws after each draw
     */
    public Chain(
            Model model, int index, long seed, int draws, int keptPoints, BooleanSupplier stop, IntConsumer progress) {
        this.model = model;
        this.progress = progress;
        this.keptPoints = keptPoints;
        this.reported = model.reported();
        this.index = index;
        this.seed = seed;
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        this.stop = stop;
        this.capacity = draws;
        this.pointInterval = keptPoints == 0 ? 0 : (draws - 1) / keptPoints + 1;
        this.draws = new double[reported.size()][draws];
    }

    public Model model() {
        return model;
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

    /** Marks the time and evaluations so far as warm-up. If a sampler does not call this, its first draw does. */
    public void endWarmup() {
        if (!warmedUp) {
            warmedUp = true;
            progress.accept(0);
        }
    }

    /**
     * Ends warm-up and repeats an iteration, which records a draw, until the chain is full. A sampler that ends with
     * this call can be {@link #advance advanced}. Any other is run again from its start when more draws are wanted.
     */
    public void sample(Runnable nextDraw) {
        iteration = nextDraw;
        endWarmup();
        while (count < capacity) {
            checkDeadline();
            nextDraw.run();
        }
    }

    /** Whether the sampler has handed its iteration to {@link #sample}. */
    public boolean canAdvance() {
        return iteration != null;
    }

    /**
     * Continues sampling until the chain has {@code total} draws. They equal those of a chain that had that length from
     * the start.
     */
    public void advance(int total) {
        if (iteration == null || total < capacity) {
            throw new IllegalStateException("the chain cannot go on to " + total
                    + " draws; it can only grow, and only if its sampler ended with Chain.sample");
        }
        capacity = total;
        Arrays.setAll(draws, q -> Arrays.copyOf(draws[q], total));
        statistics.replaceAll((name, values) -> Arrays.copyOf(values, total));
        sample(iteration);
    }

    /**
     * Makes this empty chain keep the point of every draw at first, and fewer as it grows. It then has enough points
     * wherever it is stopped, but may end with only half as many as it could keep.
     */
    public void keepEarlyPoints() {
        pointInterval = Math.min(1, pointInterval);
    }

    /**
     * A full chain with a copy of the first {@code length} draws.
     *
     * @param newPointInterval a multiple of {@link #pointInterval()}
     */
    public Chain first(int length, int newPointInterval) {
        Chain copy = withoutPoints(length, values -> Arrays.copyOf(values, length));
        copy.pointInterval = newPointInterval;
        copy.points.addAll(pointsEvery(newPointInterval, length));
        return copy;
    }

    /**
     * Returns a copy of this full chain with its {@link #LOG_WEIGHT weighted} draws resampled, or this chain if it has
     * no weights.
     */
    public Chain resampled() {
        double[] logWeights = statistics.get(LOG_WEIGHT);
        if (logWeights == null) {
            return this;
        }
        int[] sources = SystematicResampling.resample(logWeights);
        Chain copy = withoutPoints(count, values -> SystematicResampling.pick(values, sources));
        copy.statistics.remove(LOG_WEIGHT);
        double[] pointLogWeights = IntStream.range(0, points.size())
                .mapToDouble(i -> logWeights[i * pointInterval])
                .toArray();
        if (Arrays.stream(pointLogWeights).anyMatch(Double::isFinite)) {
            Arrays.stream(SystematicResampling.resample(pointLogWeights))
                    .mapToObj(points::get)
                    .forEach(copy.points::add);
        }
        return copy;
    }

    /**
     * Records the next draw.
     *
     * @param parameters the population parameters, in the order of {@link Point#parameters()}
     * @param point makes a fresh copy of the whole draw; it is called only for the points that are kept
     */
    public void add(double[] parameters, Supplier<Point> point) {
        beginDraw();
        for (int q = 0; q < draws.length; q++) {
            draws[q][count] =
                    reported.get(q).value().evaluate(leaf -> parameters[((Expression.ParameterValue) leaf).index()]);
        }
        if (pointInterval > 0 && count % pointInterval == 0) {
            points.add(point.get());
            if (points.size() > keptPoints) {
                List<Point> fewer = pointsEvery(2 * pointInterval, count + 1);
                points.clear();
                points.addAll(fewer);
                pointInterval *= 2;
            }
        }
        progress.accept(++count);
    }

    /** Records the next draw of a sampler that knows only the values of {@link Model#reported()}. */
    public void addReported(double[] values) {
        if (values.length < draws.length) {
            throw new IllegalArgumentException(
                    "the sampler recorded " + values.length + " values, but the model reports " + draws.length);
        }
        beginDraw();
        for (int q = 0; q < draws.length; q++) {
            draws[q][count] = values[q];
        }
        progress.accept(++count);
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

    /**
     * Says that the posterior has a ridge that may hide a tail, so that a fit of the default length needs {@code factor}
     * times the usual ESS. It may be called at any time, also on the chain of {@link Sampler.Shared shared work}. The
     * largest factor of a run counts.
     */
    public void raiseEssTarget(double factor) {
        if (!(factor >= 1 && Double.isFinite(factor))) {
            throw new IllegalArgumentException("expected a finite factor of at least 1 on the ESS, not " + factor);
        }
        essFactor = Math.max(essFactor, factor);
    }

    /** The largest factor given to {@link #raiseEssTarget}, or else 1. */
    public double essFactor() {
        return essFactor;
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

    /**
     * The number of draws between two kept points: point i of {@link #points()} belongs to draw i ×
     * {@code pointInterval()}.
     */
    public int pointInterval() {
        return pointInterval;
    }

    public long evaluations() {
        return evaluations;
    }

    public Optional<Time> ownTime() {
        return Optional.ofNullable(ownTime);
    }

    /** A full chain with a selection of {@code length} of this one's draws and statistics, and no points yet. */
    private Chain withoutPoints(int length, UnaryOperator<double[]> selection) {
        Chain copy = new Chain(model, index, seed, length, 0, stop);
        copy.count = length;
        copy.pointInterval = pointInterval;
        copy.evaluations = evaluations;
        Arrays.setAll(copy.draws, q -> selection.apply(draws[q]));
        statistics.forEach((name, values) -> copy.statistics.put(name, selection.apply(values)));
        return copy;
    }

    /** The kept points of those of the first {@code length} draws whose index is a multiple of the interval. */
    private List<Point> pointsEvery(int interval, int length) {
        return IntStream.range(0, points.size())
                .filter(i -> i * pointInterval < length && i * pointInterval % interval == 0)
                .mapToObj(points::get)
                .toList();
    }

    private void beginDraw() {
        endWarmup();
        if (count == capacity) {
            throw new IllegalStateException("the sampler recorded more than the " + capacity + " draws asked for");
        }
    }
}
