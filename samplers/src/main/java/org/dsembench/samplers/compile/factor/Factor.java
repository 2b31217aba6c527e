package org.dsembench.samplers.compile.factor;

import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/**
 * The normal density of one variable on one occasion, given other variables on that or earlier occasions. A factor with
 * a variance of zero is called exact.
 */
public record Factor(int variable, Affine<Node> mean, Node variance) {
    public LaggedVariable cell() {
        return new LaggedVariable(variable, 0);
    }

    /** The variable minus its mean. */
    public Affine<Node> residual() {
        Graph graph = variance.graph();
        return Affine.of(graph, cell()).plus(graph.constant(-1), mean);
    }

    public boolean isExact() {
        return variance.is(0);
    }
}
