package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.util.MathArrays;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.MomentStart;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The warm-up in which a chain finds the posterior and learns its coordinates. It ends when it is done, or at a limit.
 *
 * <p>It begins with a search: short trajectories, with the coordinates fitted afresh at the latest draw every few
 * iterations, much as in Newton's method, until the density stops rising. Windows that double in length then fit the
 * coordinates to many draws, until one holds enough effective draws. A last window only tunes the step size.
 *
 * <p>A chain that has a pilot skips the rest as soon as it is where the pilot has been, and takes over its coordinates.
 */
final class Warmup {
    private static final Logger LOG = LoggerFactory.getLogger(Warmup.class);

    /** The most draws that a window keeps. */
    static final int MAX_KEPT_DRAWS = 200;

    private static final int LONGEST_SEARCH = 100;
    private static final int SEARCH_INTERVAL = 6;

    /** The search has arrived only if its trajectories last this long, or they could not have climbed far. */
    private static final double MIN_DURATION = 1.5;

    private static final int FIRST_WINDOW = 25;

    /** The first window uses NUTS, which explores better, unless this many dimensions make it cost several times more. */
    private static final int MANY_DIMENSIONS = 5000;

    /** The coordinates have settled when a window has this many effective draws of every population coordinate. */
    private static final double SETTLED_ESS = 20;

    /** On a ridge it needs this many, because the ESS looks best before the far end has been found. */
    private static final double SETTLED_ESS_ON_A_RIDGE = 100;

    /** The last window is half as long as the one before, within these limits. */
    private static final int SHORTEST_LAST_WINDOW = 40;

    private static final int LONGEST_LAST_WINDOW = 150;

    /** If a turn needs more gradients than this although an anchor confines it, a longer window tests the mixing. */
    private static final double GRADIENTS_NEAR_NORMAL = 4;

    /** A draw gets enough iterations for the ESS to be this share of the draws, up to a limit. */
    private static final double WANTED_ESS_SHARE = 0.2;

    private static final int MAX_ITERATIONS_PER_DRAW = 4;

    /** A fit takes the curvature at every n-th draw, up to a limit. */
    private static final int CURVATURE_INTERVAL = 12;

    private static final int MAX_CURVATURES = 24;

    /** A chain joins the pilot within this many SDs of its log density, and this far beyond its greatest distance. */
    private static final double MARGIN = 3.5;

    /** After joining, a chain iterates for as long as this many effective draws take. */
    private static final double BURN_IN_ESS = 4;

    /** With latent responses it iterates at least this often, since it tunes their moves for itself. */
    private static final int BURN_IN_WITH_SCORES = 60;

    /**
     * What a window of iterations found.
     *
     * @param draws some of its draws, evenly spaced
     * @param logDensities the log density after each iteration
     * @param population the population's coordinates after each iteration
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Window(List<Point> draws, double[] logDensities, double[][] population, HamiltonianMoves.Tuner tuning) {
        int length() {
            return logDensities.length;
        }

        /**
         * The smallest ESS of a population coordinate, but at least one. It is n(1 − ρ)/(1 + ρ) for the autocorrelation ρ at
         * lag one.
         */
        double minEss() {
            double largest = 0;
            for (int k = 0; length() > 1 && k < population[0].length; k++) {
                Variance variance = new Variance();
                double jumps = 0;
                for (int i = 0; i < length(); i++) {
                    variance.increment(population[i][k]);
                    jumps += i == 0 ? 0 : Math.pow(population[i][k] - population[i - 1][k], 2);
                }
                largest = Math.max(largest, jumps == 0 ? 1 : 1 - jumps / (2 * (length() - 1) * variance.getResult()));
            }
            return Math.max(1, length() * (1 - largest) / (1 + largest));
        }

        /**
         * How many iterations a draw should get, so that a fixed number of draws is not far less precise on a hard posterior.
         * It goes by the parameters' own ESS, which unlike the coordinates' shows the movement along a ridge.
         */
        int iterationsPerDraw() {
            if (length() < LONGEST_LAST_WINDOW) {
                return 1;
            }
            double ess = IntStream.range(0, draws.get(0).parameters().length)
                    .mapToObj(k -> draws.stream()
                            .mapToDouble(draw -> draw.parameters()[k])
                            .toArray())
                    .mapToDouble(values -> Summary.of(new double[][] {values}).essBulk())
                    .min()
                    .orElse(length());
            return ess > 0 ? (int) Math.min(MAX_ITERATIONS_PER_DRAW, Math.ceil(WANTED_ESS_SHARE * length() / ess)) : 1;
        }

        /** Whether a state is like the window's in its log density, and in the population's distance from its centre. */
        boolean covers(double logDensity, double[] itsPopulation) {
            double farthest = Arrays.stream(population)
                    .mapToDouble(MathArrays::safeNorm)
                    .max()
                    .orElse(0);
            return MathArrays.safeNorm(itsPopulation) < farthest + MARGIN
                    && Math.abs(logDensity - StatUtils.mean(logDensities))
                            < MARGIN * Math.sqrt(StatUtils.variance(logDensities));
        }
    }

    private final AdaptiveChain sampler;
    private final @Nullable AdaptiveChain pilot;
    private final LearntCoordinates density;
    private final HamiltonianMoves hamiltonian;

    /** The iterations that may still be made. */
    private int iterationsLeft;

    /** Whether the chain has taken over the pilot's coordinates. */
    private boolean joined;

    Warmup(AdaptiveChain sampler, @Nullable AdaptiveChain pilot) {
        this.sampler = sampler;
        this.pilot = pilot;
        density = sampler.coordinates();
        hamiltonian = sampler.hamiltonian();
    }

    /**
     * Warms the chain up in at most {@code limit} iterations, and returns the last window in its coordinates.
     *
     * @param lastAttempt whether to go on although an SD has collapsed
     */
    Window run(int limit, MomentStart start, boolean lastAttempt) {
        iterationsLeft = limit;
        Consumer<Window> check = window -> start.requireNoCollapse(lastAttempt ? List.of() : window.draws);
        search(limit - Math.min(LONGEST_SEARCH, limit / 3));
        hamiltonian.use(
                density.dimension() > MANY_DIMENSIONS
                        ? HamiltonianMoves.Kind.QUARTER_TURN
                        : HamiltonianMoves.Kind.NUTS);
        int reserved = Math.min(LONGEST_LAST_WINDOW, limit / 6);
        int size = FIRST_WINDOW;
        for (boolean settled = false; !settled && !joined && iterationsLeft > reserved; size *= 2) {
            // The window is extended to the end when the next one would not fit.
            Window window = window(iterationsLeft - reserved < 3L * size ? iterationsLeft - reserved : size);
            check.accept(window);
            joinOrFit(window.draws, curvatures(window));
            hamiltonian.use(
                    window.tuning.suitsQuarterTurns()
                            ? HamiltonianMoves.Kind.QUARTER_TURN
                            : HamiltonianMoves.Kind.NUTS);
            double enough = sampler.isOnRidge() ? SETTLED_ESS_ON_A_RIDGE : SETTLED_ESS;
            settled = size > FIRST_WINDOW && window.minEss() >= enough;
            if (!joined && sampler.followRidges(window.draws)) {
                hamiltonian.use(HamiltonianMoves.Kind.QUARTER_TURN);
                settled = true;
            }
        }
        if (joined) {
            return burnIn(Objects.requireNonNull(pilot));
        }
        Window last = finish(
                Math.min(iterationsLeft, Math.max(SHORTEST_LAST_WINDOW, Math.min(LONGEST_LAST_WINDOW, size / 4))));
        check.accept(last);
        return last;
    }

    /** Tunes the step size in a window of the given length, and in further ones if it shows that other moves are needed. */
    private Window finish(int length) {
        Window last = window(length);
        if (sampler.followsRidges()
                && last.tuning.gradientsPerIteration() > GRADIENTS_NEAR_NORMAL
                && iterationsLeft >= MAX_KEPT_DRAWS + LONGEST_LAST_WINDOW) {
            last = window(MAX_KEPT_DRAWS);
            if (last.iterationsPerDraw() > 1 && !sampler.mayHavePlateau()) {
                sampler.addUnanchoredTurn(last.draws, curvatures(last));
                last = window(LONGEST_LAST_WINDOW);
            }
        }
        if (hamiltonian.kind() == HamiltonianMoves.Kind.QUARTER_TURN
                && !last.tuning.suitsQuarterTurns()
                && iterationsLeft >= length) {
            hamiltonian.use(HamiltonianMoves.Kind.NUTS);
            last = window(length);
        }
        return last;
    }

    /** Searches for the posterior, but not beyond the point where only {@code reserved} iterations are left. */
    private void search(int reserved) {
        Point first = sampler.point();
        if (pilot != null) {
            sampler.copyCoordinatesFrom(pilot, first);
        }
        if (pilot != null && sampler.state().isFinite()) {
            hamiltonian.findStepSize(sampler.state());
        } else {
            sampler.refit(List.of(first), 1, first);
        }
        boolean arrived = false;
        for (int round = 0; !arrived && !joined && iterationsLeft > reserved; round++) {
            double before = sampler.state().logDensity();
            Window window = window(Math.min(SEARCH_INTERVAL, iterationsLeft - reserved));
            // Under a standard normal density, the log densities of two draws differ with an SD of √dimension.
            arrived = round > 0
                    && window.tuning.duration() > MIN_DURATION
                    && Math.abs(sampler.state().logDensity() - before) < 2 * Math.sqrt(density.dimension());
            joinOrFit(List.of(sampler.point()), 1);
        }
    }

    /** At how many of a window's draws to take the curvature. They cost about half as much as the window at most. */
    private int curvatures(Window window) {
        double affordable = window.length() * window.tuning.gradientsPerIteration() / density.gradientsPerCurvature();
        return 1 + (int) Math.min(affordable / 2, Math.min(MAX_CURVATURES, window.length() / CURVATURE_INTERVAL));
    }

    /** Takes over the pilot's coordinates if the chain is where the pilot has been, and otherwise fits its own. */
    private void joinOrFit(List<Point> draws, int curvatures) {
        Point current = sampler.point();
        if (pilot != null) {
            sampler.copyCoordinatesFrom(pilot, current);
            joined = pilot.lastWindow().covers(sampler.state().logDensity(), population());
        }
        if (!joined) {
            sampler.refit(draws, curvatures, current);
        }
    }

    /** Iterates with the pilot's tuning until the chain has forgotten where it joined. */
    private Window burnIn(AdaptiveChain from) {
        sampler.copyTuningFrom(from);
        Window window = from.lastWindow();
        double iterations = Math.max(
                density.hasScores() ? BURN_IN_WITH_SCORES : 0, BURN_IN_ESS * window.length() / window.minEss());
        for (int i = 0; i < Math.min(iterations, iterationsLeft); i++) {
            sampler.tune(hamiltonian::move);
        }
        return window;
    }

    private double[] population() {
        return Arrays.stream(density.populationCoordinates())
                .mapToDouble(k -> sampler.state().position()[k])
                .toArray();
    }

    private Window window(int iterations) {
        iterationsLeft -= iterations;
        Window window =
                new Window(new ArrayList<>(), new double[iterations], new double[iterations][], hamiltonian.tuner());
        int interval = (iterations - 1) / MAX_KEPT_DRAWS + 1;
        for (int i = 0; i < iterations; i++) {
            sampler.tune(window.tuning::move);
            window.logDensities[i] = sampler.state().logDensity();
            window.population[i] = population();
            if ((i + 1) % interval == 0) {
                window.draws.add(sampler.point());
            }
        }
        sampler.setBudgetOfMoves(window.tuning.gradientsPerIteration());
        LOG.atDebug().log(() -> "Warm-up of chain %d: %d iterations of %s at %.1f gradients each, with an ESS of %.0f"
                .formatted(
                        sampler.chain().index() + 1,
                        iterations,
                        hamiltonian.kind(),
                        window.tuning.gradientsPerIteration(),
                        window.minEss()));
        return window;
    }
}
