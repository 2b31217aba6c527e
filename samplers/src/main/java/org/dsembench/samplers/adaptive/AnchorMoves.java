package org.dsembench.samplers.adaptive;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.Knot;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.nuts.State;

/**
 * Moves one chain along a {@link Ridge}, by changing the anchor and with it the coordinates, while the position in them
 * stays as it is. So all parameters and effects move at once, and one move can cross the whole ridge.
 *
 * <p>The move is a slice sampler with shrinkage on the anchor's quantile under the ridge's proposal. Its first try is
 * therefore an independent draw, and it needs no tuning.
 *
 * <p>Several ridges take turns at random. The density has one anchor at a time, which is drawn given the chain's point.
 */
final class AnchorMoves {
    /** After this many tries the interval is too short to matter, and the anchor stays. */
    private static final int MAX_TRIES = 40;

    private final List<Ridge> ridges;
    private final LearntCoordinates density;
    private final Chain chain;
    private Ridge ridge;
    private Knot knot;

    /** Gives the density the coordinates of a first anchor, in which the chain can then be put at the point. */
    AnchorMoves(List<Ridge> ridges, Point point, LearntCoordinates density, Chain chain) {
        this.ridges = ridges;
        this.density = density;
        this.chain = chain;
        ridge = ridges.get(0);
        knot = ridge.drawGiven(point, chain.random());
        density.use(knot);
    }

    List<Ridge> ridges() {
        return ridges;
    }

    /** Makes one move, and returns the state under the new anchor. Its position differs only if the ridge does. */
    State update(State state) {
        Ridge next = ridges.get(chain.random().nextInt(ridges.size()));
        if (next == ridge) {
            return slice(state);
        }
        Point point = density.point(state.position());
        ridge = next;
        knot = ridge.drawGiven(point, chain.random());
        density.use(knot);
        chain.addEvaluations(1);
        return slice(State.at(density, density.position(point)));
    }

    private State slice(State state) {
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
