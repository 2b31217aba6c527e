package org.dsembench.samplers.compile.filter.step;

import java.util.List;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/**
 * The check that a covariance matrix still has its digits. If the state's variances have grown by some factor during a
 * gap, the variance of one cell given another is a difference of numbers that are so much larger than itself. A point
 * that fails the check is evaluated again with {@link RegressionStep}s.
 */
public final class VarianceGrowth {
    /** Growth by this factor leaves an error of about 1e-10 in the log-likelihood. */
    private static final double MAX_GROWTH = 1e6;

    private VarianceGrowth() {}

    /** Whether the check is needed after a long gap. A state of one cell has an update in which nothing cancels. */
    public static boolean needsCheck(Dynamics dynamics) {
        int cells = dynamics.variables().stream()
                .filter(variable -> !dynamics.isLeaf(variable))
                .mapToInt(variable -> Math.max(1, dynamics.maximumLag(variable)))
                .sum();
        return cells > 1 && dynamics.formulas().limited().isEmpty();
    }

    /**
     * One if the variances have grown too much, and otherwise zero.
     *
     * @param fromKnownState the same variances after one step from a state that is known
     */
    public static Node isExcessive(Graph graph, List<Node> variances, List<Node> fromKnownState) {
        Node growth = graph.sum(
                variances.size(),
                k -> fromKnownState.get(k).is(0)
                        ? graph.zero()
                        : variances.get(k).over(fromKnownState.get(k)));
        return graph.constant(MAX_GROWTH).select(growth, graph.one(), graph.zero());
    }
}
