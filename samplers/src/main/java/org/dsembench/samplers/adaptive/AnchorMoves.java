package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.Objects;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.Knot;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.nuts.State;
import org.jspecify.annotations.Nullable;

/**
 * Moves one chain along a {@link Ridge}, by changing the anchor and with it the coordinates, while the position in them
 * stays as it is. So all parameters and effects move at once, and one move can cross the whole ridge.
 *
 * <p>The move is a slice sampler with shrinkage on the anchor's quantile under the ridge's proposal. Its first try is
 * therefore an independent draw, and it needs no tuning.
 *
 * <p>Several ridges take turns at random. The density has one anchor at a time, which is drawn given the chain's point.
 * With few data the posterior is far from normal even given an anchor, and then coordinates without one take a turn too.
 */
final class AnchorMoves {
    /** After this many tries the interval is too short to matter, and the anchor stays. */
    private static final int MAX_TRIES = 40;

    /**
     * The coordinates that take turns.
     *
     * @param unanchored coordinates in which the density has no anchor, if they are to have a turn too
     */
    record Turns(List<Ridge> ridges, @Nullable Knot unanchored) {}

    private final Turns turns;
    private final LearntCoordinates density;
    private final Chain chain;

    /** The index of the present ridge, or the number of ridges while the density has no anchor. */
    private int turn;

    private Knot knot;

    /** Gives the density the coordinates of a first anchor, in which the chain can then be put at the point. */
    AnchorMoves(Turns turns, Point point, LearntCoordinates density, Chain chain) {
        this.turns = turns;
        this.density = density;
        this.chain = chain;
        knot = ridge().drawGiven(point, chain.random());
        density.use(knot);
    }

    Turns turns() {
        return turns;
    }

    /** Makes one move, and returns the state under the new anchor. Its position differs only if the turn has changed. */
    State update(State state) {
        int ridges = turns.ridges.size();
        int next = chain.random().nextInt(turns.unanchored == null ? ridges : ridges + 1);
        State carried = state;
        if (next != turn) {
            Point point = density.point(state.position());
            turn = next;
            knot = turn < ridges ? ridge().drawGiven(point, chain.random()) : Objects.requireNonNull(turns.unanchored);
            density.use(knot);
            chain.addEvaluations(1);
            carried = State.at(density, density.position(point));
        }
        return turn < ridges ? slice(carried) : carried;
    }

    private Ridge ridge() {
        return turns.ridges.get(turn);
    }

    private State slice(State state) {
        Ridge ridge = ridge();
        double level = logWeight(state, knot) + Math.log(chain.random().nextDouble());
        double current = ridge.probability(knot.anchor());
        double low = 0;
        double high = 1;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            chain.checkDeadline();
            double probability = low + (high - low) * chain.random().nextDouble();
            Knot trial = ridge.at(ridge.quantile(probability));
            density.use(trial);
            chain.addEvaluations(1);
            State moved = State.at(density, state.position());
            if (logWeight(moved, trial) > level && moved.isFinite()) {
                knot = trial;
                return moved;
            } else if (probability < current) {
                low = probability;
            } else {
                high = probability;
            }
        }
        density.use(knot);
        return state;
    }

    /** The joint log density of a position and of its anchor's probability under the proposal. */
    private double logWeight(State state, Knot at) {
        return state.logDensity() + at.logDeterminant() - ridge().logProposalDensity(at.anchor());
    }
}
