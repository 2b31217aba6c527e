package org.dsembench.samplers.compile.filter.step;

import java.util.List;
import java.util.Map;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Node;

/** One occasion of a filter, as formulas of the state that it starts from. */
public interface Step {
    /** The state that the next occasion starts from. */
    Map<Moment, Node> carried();

    /** The occasion's part of −2 log L, without the logarithms of the {@link #variances}. */
    Node deviance();

    /** The variances of the one-step prediction errors. */
    List<Node> variances();

    /** The latent response of each ordinal, binary or censored variable. */
    default Map<Integer, Node> latentResponses() {
        return Map.of();
    }

    /** The two ways in which a filter can hold its state. */
    enum Form {
        /** Means and covariances, as {@link FilterStep} takes them. */
        COVARIANCES,
        /** A chain of regressions, as {@link RegressionStep} takes it. */
        REGRESSIONS;

        /** The step of a regime, on the loop's current row. */
        public Step step(Dynamics dynamics, int regime, boolean afterLongGap, Map<Moment, Node> start) {
            return this == COVARIANCES
                    ? new FilterStep(dynamics, regime, afterLongGap, start)
                    : new RegressionStep(dynamics, regime, start);
        }
    }
}
