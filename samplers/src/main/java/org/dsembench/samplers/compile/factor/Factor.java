package org.dsembench.samplers.compile.factor;

import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/** The normal density of one variable on one occasion, given other cells. A variance of zero makes it exact. */
public record Factor(int variable, Affine<Node> mean, Node variance) {
    public LaggedVariable cell() {
        return new LaggedVariable(variable, 0);
    }

    /** The variable less its mean. */
    public Affine<Node> residual() {
        Graph graph = variance.graph();
        return Affine.of(graph, cell()).plus(graph.constant(-1), mean);
    }

    public boolean isExact() {
        return variance.is(0);
    }
}
