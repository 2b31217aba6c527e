package org.dsembench.samplers.adaptive;

import org.dsembench.samplers.Chain;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Leapfrog;
import org.dsembench.samplers.nuts.Nuts;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.nuts.Transition;

/**
 * One chain's Hamiltonian transitions in whitened coordinates, and the tuning of their step size.
 *
 * <p>Under a standard normal density every orbit has the period 2π, and a quarter of it gives an independent draw. NUTS
 * follows half of it or more, which flatters the means and tells nothing new of the tails. So where the coordinates fit, a
 * transition is a quarter turn whose end is accepted or rejected.
 */
final class HamiltonianMoves {
    /** How a transition chooses its trajectory. */
    enum Kind {
        /** Short NUTS without refinement, for use far from the posterior, where every step would be subdivided. */
        SEARCH,
        QUARTER_TURN,
        NUTS
    }

    /** The longest step size. The harmonic flow has a period of 2π, so a longer step could hide a U-turn. */
    private static final double LONGEST_STEP = 1.2;

    /** The shortest step size. Below it, even 1,023 steps would cross only a fraction of the posterior. */
    private static final double SHORTEST_STEP = 2e-4;

    private static final double FIRST_STEP = 0.25;
    private static final int SEARCH_DEPTH = 5;

    /** A turn's angle is uniform between these. It is mostly above π/2, since directions that are not normal turn slowly. */
    private static final double SMALLEST_ANGLE = 1.5;

    private static final double LARGEST_ANGLE = 2.1;

    /** A rejected turn is wholly wasted, so turns aim at this share of the rejections that NUTS aims at. */
    private static final double TURN_REJECTIONS = 0.7;

    /** Quarter turns are used only if they need at most this many gradients. */
    private static final int MAX_GRADIENTS_OF_A_TURN = 24;

    /** Quarter turns are used only if refinement multiplies the gradients by at most this factor. */
    private static final double MAX_REFINEMENT = 1.3;

    private final Chain chain;
    private final double targetAcceptance;
    private final Nuts search;
    private final Nuts nuts;
    private final Nuts turn;

    private Kind kind = Kind.SEARCH;
    private double stepSize = FIRST_STEP;
    private int gradientsOfTurn;

    /** Whether a refined step that could not be reversed has ended the latest trajectory. */
    private boolean cutShort;

    HamiltonianMoves(Density density, double targetAcceptance, int maximumDepth, Chain chain) {
        this.chain = chain;
        this.targetAcceptance = targetAcceptance;
        DiagonalMetric unit = new DiagonalMetric(density);
        Runnable irreversible = () -> cutShort = true;
        search = new Nuts(density, unit, Leapfrog.Flow.HARMONIC, SEARCH_DEPTH, chain);
        nuts = new Nuts(
                density,
                unit,
                () -> new RefiningIntegrator(density, unit, () -> 1, chain::checkDeadline, irreversible),
                maximumDepth,
                chain);
        // NUTS with a depth of one takes a single step, and accepts it by Metropolis's rule.
        turn = new Nuts(
                density,
                unit,
                () -> new RefiningIntegrator(density, unit, () -> gradientsOfTurn, chain::checkDeadline, irreversible),
                1,
                chain);
    }

    Kind kind() {
        return kind;
    }

    void use(Kind newKind) {
        kind = newKind;
    }

    void copyTuningFrom(HamiltonianMoves other) {
        kind = other.kind;
        stepSize = other.stepSize;
    }

    /** Finds a first step size for coordinates that have just been fitted. Only the search lets it grow, since one step's acceptance is a lenient test. */
    void findStepSize(State state) {
        stepSize = search.findStepSize(state, stepSize, kind == Kind.SEARCH ? LONGEST_STEP : stepSize);
    }

    /** Moves the state to the next draw. */
    Transition move(State state) {
        return move(state, stepSize);
    }

    private Transition move(State state, double step) {
        cutShort = false;
        if (kind != Kind.QUARTER_TURN) {
            return (kind == Kind.SEARCH ? search : nuts).transition(state, step);
        }
        double angle = chain.random().nextDouble(SMALLEST_ANGLE, LARGEST_ANGLE);
        gradientsOfTurn = (int) Math.max(2, Math.min(MAX_GRADIENTS_OF_A_TURN, Math.round(angle / step)));
        Transition made = turn.transition(state, angle);
        return new Transition(step, made.acceptance(), 1, gradientsOfTurn, made.energy(), made.divergent(), false);
    }

    /** Begins a window of iterations that tune the step size. */
    Tuner tuner() {
        return new Tuner();
    }

    /** Tunes the log step size by Robbins–Monro. Dual averaging would spend most of so short a window on exploring. */
    final class Tuner {
        private double logStep = Math.log(stepSize);
        private double averageLogStep = logStep;
        private int iterations;
        private long gradients;
        private long steps;
        private double time;

        void move(State state) {
            long before = chain.evaluations();
            Transition transition = HamiltonianMoves.this.move(state, Math.exp(logStep));
            iterations++;
            gradients += chain.evaluations() - before;
            steps += transition.steps();
            time += transition.steps() * transition.stepSize();
            // Subdividing keeps the acceptance high at any step size. So a trajectory that it cut short counts as
            // rejected, and so does a turn that needed it.
            boolean refinedTurn = kind == Kind.QUARTER_TURN && chain.evaluations() - before > transition.steps();
            double acceptance = cutShort || refinedTurn ? 0 : transition.acceptance();
            double target = kind == Kind.QUARTER_TURN ? 1 - TURN_REJECTIONS * (1 - targetAcceptance) : targetAcceptance;
            logStep += 2 * (acceptance - target) / Math.sqrt(iterations + 2.0);
            logStep = Math.min(Math.log(LONGEST_STEP), logStep);
            if (kind == Kind.QUARTER_TURN) {
                logStep = Math.max(Math.log(SMALLEST_ANGLE / MAX_GRADIENTS_OF_A_TURN), logStep);
            } else if (kind == Kind.NUTS && logStep < Math.log(SHORTEST_STEP)) {
                throw new IllegalStateException(
                        "the step size fell towards zero, as it does where the likelihood has no maximum;"
                                + " look for a person who never varies, or for an item that follows exactly from others");
            }
            averageLogStep += 2 * (logStep - averageLogStep) / (iterations + 1);
            stepSize = Math.exp(averageLogStep);
        }

        double gradientsPerIteration() {
            return (double) gradients / Math.max(1, iterations);
        }

        /** The mean duration of a trajectory, in which an orbit takes 2π. */
        double duration() {
            return time / Math.max(1, iterations);
        }

        /** Whether the window's steps were long, seldom refined and turned back within an orbit, as near a standard normal. */
        boolean suitsQuarterTurns() {
            return stepSize > LARGEST_ANGLE / MAX_GRADIENTS_OF_A_TURN
                    && gradients <= MAX_REFINEMENT * steps
                    && duration() < 2 * Math.PI;
        }
    }
}
