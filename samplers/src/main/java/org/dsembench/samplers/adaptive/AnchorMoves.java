package org.dsembench.samplers.adaptive;

import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.Knot;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.nuts.State;

/**
 * Moves one chain along a {@link Ridge}, by changing the anchor and with it the coordinates, while the position in them
 * stays as it is. So all parameters and effects move at once, and one move can cross the whole ridge.
 *
 * <p>The move is a slice sampler with shrinkage on the anchor's quantile under the ridge's proposal. Its first try is
 * therefore an independent draw, and it needs no tuning.
 */
final class AnchorMoves {
    /** After this many tries the interval is too short to matter, and the anchor stays. */
    private static final int MAX_TRIES = 40;

    private final Ridge ridge;
    private final LearntCoordinates density;
    private final Chain chain;
    private Knot knot;

    /** Gives the density the coordinates of a first anchor. */
    AnchorMoves(Ridge ridge, double anchor, LearntCoordinates density, Chain chain) {
        this.ridge = ridge;
        this.density = density;
        this.chain = chain;
        knot = ridge.at(anchor);
        density.use(knot);
    }

    Ridge ridge() {
        return ridge;
    }

    /** Makes one move, and returns the state under the new anchor. */
    State update(State state) {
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
        return state.logDensity() + at.logDeterminant() - ridge.logProposalDensity(at.anchor());
    }
}
