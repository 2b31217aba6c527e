package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.Transition;
import org.dsembench.samplers.start.MomentStart;

/**
 * One chain of NUTS that finds the posterior, learns its coordinates and then draws in them.
 *
 * <p>Warm-up begins with a search: short trajectories, with the coordinates fitted afresh at the latest draw every few
 * iterations, much as in Newton's method. Windows that double in length then fit them to many draws, and a last
 * one only tunes the step size.
 *
 * <p>{@link LearntPosterior#learn} returns such a chain after its warm-up. It can go on by itself, or hand its
 * {@link #density()} to another sampler. This variant of {@code nuts-adaptive} does without the emphasis on the tails:
 *
 * <pre>{@code
 * AdaptiveChain nuts = posterior.learn(settings.warmup(), chain);
 * chain.sample(nuts::draw);
 * }</pre>
 */
public final class AdaptiveChain {
    /** The most draws that a window keeps. */
    static final int MAX_KEPT_DRAWS = 200;

    /** The longest step size. The harmonic flow has a period of 2π, so a longer step could hide a U-turn. */
    private static final double LONGEST_STEP = 1.2;

    /** The shortest step size. Below it, even 1,023 steps would cross only a fraction of the posterior. */
    private static final double SHORTEST_STEP = 2e-4;

    private static final int LONGEST_SEARCH = 100;
    private static final int FIRST_WINDOW = 50;
    private static final int LAST_WINDOW = 150;

    /**
     * A window computes the curvature at every n-th draw, up to a limit, since each time costs one gradient per effect.
     */
    private static final int CURVATURE_INTERVAL = 12;

    private static final int MAX_CURVATURES = 24;
    private static final double FIRST_STEP = 0.25;
    private static final int SEARCH_INTERVAL = 10;
    private static final int SEARCH_DEPTH = 5;

    /**
     * The limit on the {@link TailEmphasis}: the iterations that one draw in the tails may get, and the gradients that
     * they may cost.
     */
    private static final double LARGEST_EMPHASIS = 16;

    private static final double TAIL_GRADIENTS = 200;

    private final LearntCoordinates density;
    private final Nuts nuts;
    private final CollapsedMoves moves;
    private State state;

    /** The draws of warm-up's last window. */
    private List<Point> lastDraws = List.of();

    private double stepSize = FIRST_STEP;

    /** Whether a refined step that could not be reversed has ended the latest trajectory. */
    private boolean cutShort;

    /** The mean number of gradients per iteration in the latest window. */
    private double gradientsPerIteration;

    /**
     * NUTS with the plain leapfrog, for the search. Far from the posterior, a {@link RefiningIntegrator} would
     * subdivide every step.
     */
    private final Nuts searchNuts;

    private final Chain chain;
    private final double target;

    private final MomentStart start;

    private AdaptiveChain(
            LearntCoordinates.Compiled compiled, MomentStart start, double target, int maximumDepth, Chain chain) {
        this.chain = chain;
        this.target = target;
        this.start = start;
        density = new LearntCoordinates(compiled, start.scales());
        DiagonalMetric unit = new DiagonalMetric(density);
        searchNuts = new Nuts(density, unit, Leapfrog.Flow.HARMONIC, SEARCH_DEPTH, chain);
        nuts = new Nuts(
                density,
                unit,
                () -> new RefiningIntegrator(density, unit, chain::checkDeadline, () -> cutShort = true),
                maximumDepth,
                chain);
        moves = new CollapsedMoves(density, chain);
        state = State.at(density, density.position(start.point()));
        if (!state.isFinite()) {
            throw new IllegalStateException(
                    "the posterior density is not finite at the initial values; the process may be explosive there, or an SD may be zero");
        }
    }

    /** Returns a chain that has completed its warm-up, after any {@link Restarts}. */
    static AdaptiveChain warmedUp(
            LearntCoordinates.Compiled compiled, int iterations, double target, int maximumDepth, Chain chain) {
        return Restarts.run(compiled.problem(), chain, (start, last) -> {
            AdaptiveChain sampler = new AdaptiveChain(compiled, start, target, maximumDepth, chain);
            sampler.warmUp(iterations, last);
            return sampler;
        });
    }

    private void warmUp(int iterations, boolean lastAttempt) {
        int searching = Math.min(LONGEST_SEARCH, iterations / 3);
        for (int done = 0; done < searching; done += SEARCH_INTERVAL) {
            refit(List.of(point()), 1);
            window(searchNuts, Math.min(SEARCH_INTERVAL, searching - done));
        }
        refit(List.of(point()), 1);
        int last = Math.min(LAST_WINDOW, iterations / 6);
        for (int left = iterations - searching - last, size = Math.max(1, Math.min(FIRST_WINDOW, last));
                left > 0;
                size *= 2) {
            // The window is extended to the end when the next one would not fit.
            int length = left < 3L * size ? left : size;
            List<Point> draws = window(nuts, length);
            if (!lastAttempt) {
                start.requireNoCollapse(draws);
            }
            refit(draws, Math.min(MAX_CURVATURES, 1 + length / CURVATURE_INTERVAL));
            left -= length;
        }
        lastDraws = window(nuts, last);
        if (!lastAttempt) {
            start.requireNoCollapse(lastDraws);
        }
    }

    /**
     * From now on, multiplies the density by a factor that grows in the tails, so that thin tails are visited more often.
     * Only the positions that the chain {@link #keepsAsDraw} then follow the posterior.
     */
    public void emphasiseTails() {
        if (!lastDraws.isEmpty()) {
            density.emphasiseTails(
                    lastDraws, Math.max(1, Math.min(LARGEST_EMPHASIS, TAIL_GRADIENTS / gradientsPerIteration)));
            state = State.at(density, state.position());
            lastDraws = List.of();
        }
    }

    /** Decides at random whether a position counts as a draw, so as to undo {@link #emphasiseTails}. */
    public boolean keepsAsDraw(double[] position) {
        return density.keepsAsDraw(position, chain.random());
    }

    /**
     * Iterates until a state is kept, and records it as a draw. Outside the tails the first state is kept. The recorded
     * steps and divergences cover all the iterations made.
     */
    public void draw() {
        Transition last;
        int steps = 0;
        boolean divergent = false;
        do {
            moveScores(false);
            moves.run(state);
            last = nuts.transition(state, stepSize);
            steps += last.steps();
            divergent |= last.divergent();
        } while (!keepsAsDraw(state.position()));
        density.record(state.position(), chain);
        double emphasis = density.logEmphasis(state.position());
        new Transition(
                        stepSize,
                        last.acceptance(),
                        last.depth(),
                        steps,
                        last.energy() + emphasis,
                        divergent,
                        last.atLimit())
                .record(chain, state.logDensity() - emphasis);
    }

    /**
     * Makes one iteration of NUTS from a position of {@link #paddedDensity()}, and overwrites it with the result.
     * Call {@link Transition#record} after a draw, or the run will show no divergences.
     */
    public Transition move(double[] position) {
        state = State.at(density, position);
        chain.addEvaluations(1);
        Transition transition = nuts.transition(state, stepSize);
        System.arraycopy(state.position(), 0, position, 0, position.length);
        return transition;
    }

    /** The posterior in the learnt coordinates, where it is nearly standard normal. Its first start is this chain's position. */
    public ModelDensity density() {
        return paddedDensity().compact();
    }

    /** The same density with idle coordinates, which saves two copies per gradient. */
    public ModelDensity paddedDensity() {
        chain.model().requireNormalResponses("the density in learnt coordinates");
        return new LearntDensity(density, state.position().clone());
    }

    /** The Metropolis updates of {@code gibbs-blocked}, which change a position of {@link #paddedDensity()} in place. */
    public BlockUpdates blockUpdates(double[] position) {
        return new BlockUpdates(density, position, chain.random());
    }

    /** The largest relative error of a residual variance. Where it is large, the variances form a ridge. */
    public double varianceError() {
        return density.varianceError();
    }

    private void moveScores(boolean adapting) {
        if (density.hasScores()) {
            density.moveScores(state.position(), adapting, chain);
            state = State.at(density, state.position());
            chain.addEvaluations(1);
        }
    }

    private Point point() {
        return density.point(state.position());
    }

    private void refit(List<Point> draws, int curvatures) {
        if (draws.isEmpty()) {
            return;
        }
        Point current = point();
        density.fit(draws, curvatures, chain);
        state = State.at(density, density.position(current));
        stepSize = searchNuts.findStepSize(state, stepSize, LONGEST_STEP);
    }

    /** Runs a window of iterations while tuning the step size, and returns some of their draws, evenly spaced. */
    private List<Point> window(Nuts sampler, int iterations) {
        List<Point> draws = new ArrayList<>();
        int interval = (iterations - 1) / MAX_KEPT_DRAWS + 1;
        double logStep = Math.log(stepSize);
        double average = logStep;
        double gradients = 0;
        for (int iteration = 1; iteration <= iterations; iteration++) {
            moveScores(true);
            long before = chain.evaluations();
            cutShort = false;
            Transition transition = sampler.transition(state, Math.exp(logStep));
            gradients += chain.evaluations() - before;
            moves.run(state);
            // Subdividing keeps the acceptance high at any step size, so a trajectory that it cut short counts as
            // rejected.
            double acceptance = cutShort ? 0 : transition.acceptance();
            // This is a Robbins–Monro update of the log step size. Dual averaging would spend most of so short a
            // window on exploring.
            logStep =
                    Math.min(Math.log(LONGEST_STEP), logStep + 2 * (acceptance - target) / Math.sqrt(iteration + 2.0));
            if (sampler != searchNuts && logStep < Math.log(SHORTEST_STEP)) {
                throw new IllegalStateException(
                        "the step size fell towards zero, as it does where the likelihood has no maximum;"
                                + " look for a person who never varies, or for an item that follows exactly from others");
            }
            average += 2 * (logStep - average) / (iteration + 1);
            if (iteration % interval == 0) {
                draws.add(point());
            }
        }
        stepSize = Math.exp(average);

        gradientsPerIteration = gradients / Math.max(1, iterations);
        moves.setBudget(sampler == searchNuts ? 0 : gradientsPerIteration);
        return draws;
    }
}
