package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.adaptive.coordinates.VarianceRatio;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.Transition;
import org.dsembench.samplers.start.Scales;
import org.jspecify.annotations.Nullable;

/**
 * One chain that has found the posterior, and draws from it in learnt coordinates.
 *
 * <p>{@link LearntPosterior#learn} returns such a chain after its warm-up. It can go on by itself, start other chains, or
 * hand its {@link #density()} to another sampler. This variant of {@code nuts-adaptive} does without the emphasis on
 * the tails:
 *
 * <pre>{@code
 * AdaptiveChain nuts = posterior.learn(settings.warmup(), chain);
 * chain.sample(nuts::draw);
 * }</pre>
 */
public final class AdaptiveChain {
    /**
     * The limit on the emphasis of the tails: the iterations that one draw in the tails may get, and the gradients that
     * they may cost.
     */
    private static final double LARGEST_EMPHASIS = 16;

    private static final double TAIL_GRADIENTS = 200;

    /** Where a residual variance has a larger relative error than this, it forms a ridge with the other variances. */
    private static final double RIDGE_ERROR = 0.25;

    /**
     * What a warm-up is given.
     *
     * @param limit the most iterations that it may make
     * @param followsRidges whether it may make the density conditional on an anchor
     */
    record Task(
            LearntCoordinates.Compiled compiled,
            int limit,
            double targetAcceptance,
            int maximumDepth,
            boolean followsRidges) {}

    private final Task task;
    private final Chain chain;
    private final LearntCoordinates density;
    private final HamiltonianMoves hamiltonian;
    private final CollapsedMoves moves;
    private State state;

    /** The moves along a ridge, if the density is conditional on an anchor. */
    private @Nullable AnchorMoves anchorMoves;

    /** The last window of the warm-up that learnt the coordinates, which may have been another chain's. */
    private Warmup.@Nullable Window lastWindow;

    private int iterationsPerDraw = 1;

    private AdaptiveChain(Task task, Scales scales, Chain chain) {
        this.task = task;
        this.chain = chain;
        density = new LearntCoordinates(task.compiled, scales);
        hamiltonian = new HamiltonianMoves(density, task.targetAcceptance, task.maximumDepth, chain);
        moves = new CollapsedMoves(density, chain);
        state = new State(density.dimension());
    }

    /**
     * Returns a chain that has completed its warm-up, after any {@link Restarts}.
     *
     * @param pilot a chain whose coordinates it takes over as soon as it is where that chain has been
     */
    static AdaptiveChain warmedUp(Task task, @Nullable AdaptiveChain pilot, Chain chain) {
        return Restarts.run(task.compiled.problem(), chain, (start, last) -> {
            AdaptiveChain sampler = new AdaptiveChain(task, start.scales(), chain);
            sampler.moveTo(start.point());
            if (!sampler.state.isFinite()) {
                throw new IllegalStateException(
                        "the posterior density is not finite at the initial values; the process may be explosive there, or an SD may be zero");
            }
            sampler.lastWindow = new Warmup(sampler, pilot).run(task.limit, start, last);
            sampler.iterationsPerDraw = sampler.lastWindow.iterationsPerDraw();
            return sampler;
        });
    }

    /**
     * Starts another chain with this one's coordinates and step size, as in {@code Sampler.Shared}. This chain must not be
     * moving meanwhile, and several threads may then call it.
     *
     * <p>The first chain goes on from this one's position. Every other searches for the posterior from initial values of
     * its own, so that R-hat can show a second mode. If it does not arrive where this one is, it learns its own coordinates.
     */
    public AdaptiveChain fork(Chain other) {
        List<Point> draws = lastWindow().draws();
        if (other.index() > 0 || draws.isEmpty() || density.hasScores()) {
            return warmedUp(task, draws.isEmpty() ? null : this, other);
        }
        AdaptiveChain sampler = new AdaptiveChain(task, density.scales(), other);
        sampler.copyCoordinatesFrom(this, draws.get(draws.size() - 1));
        sampler.copyTuningFrom(this);
        return sampler;
    }

    /** Takes on another chain's coordinates, and puts this chain at a point. */
    void copyCoordinatesFrom(AdaptiveChain pilot, Point current) {
        density.copyFitFrom(pilot.density);
        if (pilot.anchorMoves == null) {
            anchorMoves = null;
            moveTo(current);
        } else {
            follow(pilot.anchorMoves.turns(), current);
        }
    }

    void copyTuningFrom(AdaptiveChain pilot) {
        hamiltonian.copyTuningFrom(pilot.hamiltonian);
        lastWindow = pilot.lastWindow;
        iterationsPerDraw = pilot.iterationsPerDraw;
        setBudgetOfMoves(lastWindow().tuning().gradientsPerIteration());
    }

    Warmup.Window lastWindow() {
        return Objects.requireNonNull(lastWindow);
    }

    /**
     * From now on, multiplies the density by a factor that grows in the tails, so that thin tails are visited more often.
     * Only the positions that the chain {@link #keepsAsDraw} then follow the posterior. A chain that follows a ridge reaches its
     * tail by that means, and is left as it is.
     */
    public void emphasiseTails() {
        Warmup.Window window = lastWindow();
        if (!window.draws().isEmpty() && anchorMoves == null) {
            double affordable = TAIL_GRADIENTS / window.tuning().gradientsPerIteration();
            density.emphasiseTails(window.population(), Math.max(1, Math.min(LARGEST_EMPHASIS, affordable)));
            state = State.at(density, state.position());
        }
    }

    /** Decides at random whether a position counts as a draw, so as to undo {@link #emphasiseTails}. */
    public boolean keepsAsDraw(double[] position) {
        return density.keepsAsDraw(position, chain.random());
    }

    /**
     * Makes one iteration, or a few on a hard posterior or in its tails, and records the state as a draw. The recorded
     * steps and divergences cover all the iterations made.
     */
    public void draw() {
        Transition last;
        int steps = 0;
        boolean divergent = false;
        int kept = 0;
        do {
            moveScores(false);
            moveAnchor();
            moves.run(state);
            last = hamiltonian.move(state);
            steps += last.steps();
            divergent |= last.divergent();
            kept += keepsAsDraw(state.position()) ? 1 : 0;
        } while (kept < iterationsPerDraw);
        density.record(state.position(), chain);
        double emphasis = density.logEmphasis(state.position());
        new Transition(
                        last.stepSize(),
                        last.acceptance(),
                        last.depth(),
                        steps,
                        last.energy() + emphasis,
                        divergent,
                        last.atLimit())
                .record(chain, state.logDensity() - emphasis);
    }

    /**
     * Makes one Hamiltonian transition from a position of {@link #paddedDensity()}, and overwrites it with the result.
     * Call {@link Transition#record} after a draw, or the run will show no divergences.
     */
    public Transition move(double[] position) {
        state = State.at(density, position);
        chain.addEvaluations(1);
        Transition transition = hamiltonian.move(state);
        System.arraycopy(state.position(), 0, position, 0, position.length);
        return transition;
    }

    /**
     * Moves along any {@link LearntPosterior#followingRidges ridge that is followed}, and says whether there is one. This
     * changes {@link #paddedDensity()}, and may overwrite the position.
     */
    public boolean moveAlongRidge(double[] position) {
        if (anchorMoves != null) {
            state = State.at(density, position);
            chain.addEvaluations(1);
            moveAnchor();
            System.arraycopy(state.position(), 0, position, 0, position.length);
        }
        return anchorMoves != null;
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

    /** Whether the data can hardly tell the residual variances apart. */
    public boolean isOnRidge() {
        return density.varianceError() > RIDGE_ERROR;
    }

    Chain chain() {
        return chain;
    }

    LearntCoordinates coordinates() {
        return density;
    }

    HamiltonianMoves hamiltonian() {
        return hamiltonian;
    }

    State state() {
        return state;
    }

    Point point() {
        return density.point(state.position());
    }

    /** Makes one iteration of warm-up, around the given Hamiltonian transition. */
    void tune(Consumer<State> transition) {
        moveScores(true);
        moveAnchor();
        transition.accept(state);
        moves.run(state);
    }

    /** Gives the {@link CollapsedMoves} their share of the work, which is none unless NUTS is needed. */
    void setBudgetOfMoves(double gradientsPerIteration) {
        moves.setBudget(hamiltonian.kind() == HamiltonianMoves.Kind.NUTS ? gradientsPerIteration : 0);
    }

    /** Traces any ridges that the draws show, if the task allows it, and says whether the chain now follows any. */
    boolean followRidges(List<Point> draws) {
        List<VarianceRatio> ratios = task.followsRidges ? density.ridgesIn(draws) : List.of();
        if (!ratios.isEmpty()) {
            Point current = draws.get(draws.size() - 1);
            List<Ridge> ridges = ratios.stream()
                    .map(ratio -> new RidgeTracer(density, ratio, chain).trace(current))
                    .toList();
            ridges.forEach(ridge -> chain.raiseEssTarget(ridge.essFactor()));
            follow(new AnchorMoves.Turns(ridges, null), current);
        }
        return !ratios.isEmpty();
    }

    boolean followsRidges() {
        return anchorMoves != null;
    }

    /** Whether the prior lets a ridge that the chain follows end in a plateau. */
    boolean mayHavePlateau() {
        return anchorMoves != null
                && anchorMoves.turns().ridges().stream()
                        .anyMatch(ridge -> !ridge.ratio().plateaus(point()).isEmpty());
    }

    /** Gives coordinates without an anchor, fitted to the draws, a turn beside the ridges that the chain follows. */
    void addUnanchoredTurn(List<Point> draws, int curvatures) {
        Point current = point();
        List<Ridge> ridges = Objects.requireNonNull(anchorMoves).turns().ridges();
        follow(new AnchorMoves.Turns(ridges, density.fitWithoutAnchor(draws, curvatures, chain)), current);
    }

    private void follow(AnchorMoves.Turns turns, Point current) {
        anchorMoves = new AnchorMoves(turns, current, density, chain);
        moveTo(current);
    }

    private void moveAnchor() {
        if (anchorMoves != null) {
            state = anchorMoves.update(state);
        }
    }

    private void moveScores(boolean adapting) {
        if (density.hasScores()) {
            density.moveScores(state.position(), adapting, chain);
            state = State.at(density, state.position());
            chain.addEvaluations(1);
        }
    }

    /** Fits the coordinates to some draws, and puts the chain at a point. */
    void refit(List<Point> draws, int curvatures, Point current) {
        anchorMoves = null;
        density.fit(draws, curvatures, chain);
        moveTo(current);
        hamiltonian.findStepSize(state);
    }

    private void moveTo(Point point) {
        state = State.at(density, density.position(point));
    }
}
